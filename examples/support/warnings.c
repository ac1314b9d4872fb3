#include "warnings.h"

#include <math.h>
#include <string.h>

static const char axis_names[] = "xyzp";

static void print_place(const example *e, const double where[4]) {
  const char *separator = " near ";
  for (int a = 0; a < 4; a++)
    if (a < e->dimensions || (a == SAPPHIRE_AXIS_P && e->has_momentum)) {
      fprintf(stderr, "%s%c = %.3g", separator, axis_names[a], where[a]);
      separator = ", ";
    }
}

static void warn_of_face(const example *e, const sapphire_indicators *indicators, int axis,
                         int side, double supply, double limit) {
  double rate = 0;
  double where[4];
  check(sapphire_indicators_get_outflow(indicators, (sapphire_axis)axis, (sapphire_side)side, &rate,
                                        where));
  if (rate <= limit * supply)
    return;
  fprintf(stderr, "%s: warning: %.2g%% of the particles leave through the %s %c face, most",
          e->name, 100 * rate / supply, side ? "upper" : "lower", axis_names[axis]);
  print_place(e, where);
  fprintf(stderr, "; unless they should, move that face outwards\n");
}

/* Losses count against the injection, or without one against all particles over the run's time.
 * A power law always carries some out through the top of the momentum axis. */
static void warn_of_losses(const example *e, const sapphire_indicators *indicators) {
  double particles = 0;
  double injection = 0;
  double absorbed = 0;
  double t = 0;
  check(sapphire_indicators_get_budget(indicators, SAPPHIRE_BUDGET_PARTICLES, &particles));
  check(sapphire_indicators_get_budget(indicators, SAPPHIRE_BUDGET_INJECTION, &injection));
  check(sapphire_indicators_get_budget(indicators, SAPPHIRE_BUDGET_ABSORPTION, &absorbed));
  check(sapphire_state_get_time(e->state, &t));
  const double supply = fmax(injection, t > 0 ? particles / t : 0);
  if (supply <= 0)
    return;
  for (int side = 0; side < 2; side++)
    warn_of_face(e, indicators, SAPPHIRE_AXIS_P, side, supply, 0.1);
  if (absorbed > 0.01 * supply)
    fprintf(stderr,
            "%s: warning: %.2g%% of the particles leave through spatial faces with zero inflow; "
            "unless they should, make the domain longer\n",
            e->name, 100 * absorbed / supply);
}

void example_warn(const example *e) {
  sapphire_indicators *indicators = NULL;
  check(sapphire_indicators_create(e->state, &indicators));
  for (int which = 0; which <= SAPPHIRE_INDICATOR_ESCAPE; which++) {
    const sapphire_status status =
        sapphire_indicators_check(indicators, (sapphire_indicator)which, 0);
    if (status == SAPPHIRE_ERROR_CONVERGENCE) /* the message's colon follows the call's name */
      fprintf(stderr, "%s: warning%s\n", e->name, strchr(sapphire_last_error(), ':'));
    else
      check(status);
  }
  warn_of_losses(e, indicators);
  sapphire_indicators_destroy(indicators);
}
