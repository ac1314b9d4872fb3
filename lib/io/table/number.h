/* Numbers as programs and people write them. */
#pragma once

#include "io/table/text.h"

#include <sapphire/table.h>

typedef struct sph_number {
  double value;
  sapphire_decimal_mark mark; /* that it was read with; AUTO if the mark makes no difference */
  bool doubtful;              /* the mark might also group thousands, as in 1,234 */
  bool grouped;               /* it has the other mark between its thousands, as in 1,234.5 */
} sph_number;

/* Whether the text is a number with either mark. NaN and infinity are. */
bool sph_is_number(sph_span text);

/* Returns false if the text is not a number. */
bool sph_read_number(sph_span text, sapphire_decimal_mark mark, sph_number *number);
