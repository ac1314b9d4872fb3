/* One indicator of a rig's state. */
#pragma once

#include "support/testing.h"

typedef struct reading {
  double value, where[4], injection;
  sapphire_status status; /* of its check at the default tolerance */
} reading;

static inline reading read_indicator(const rig *r, sapphire_indicator which) {
  sapphire_indicators *indicators = NULL;
  reading result;
  OK(sapphire_indicators_create(r->state, &indicators));
  OK(sapphire_indicators_get(indicators, which, &result.value, result.where));
  OK(sapphire_indicators_get_budget(indicators, SAPPHIRE_BUDGET_INJECTION, &result.injection));
  result.status = sapphire_indicators_check(indicators, which, 0);
  sapphire_indicators_destroy(indicators);
  return result;
}
