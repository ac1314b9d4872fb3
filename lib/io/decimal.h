/* Numbers with a decimal point, whatever the host's locale. The locale's own mark is swapped in the
 * text, since not every system can change the locale of one thread. */
#pragma once

enum { SPH_LONGEST_DECIMAL = 512 };

typedef struct sph_decimal {
  char text[48];
} sph_decimal;

/* With 17 digits, so that it reads back as the same number. */
sph_decimal sph_decimal_of(double value);

/* The number that starts the text and has at most SPH_LONGEST_DECIMAL characters, or else 0. */
double sph_decimal_read(const char *text);
