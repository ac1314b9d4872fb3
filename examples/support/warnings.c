#include "warnings.h"

#include <math.h>

static const char axis_names[] = "xyzp";

static const struct {
  sapphire_indicator indicator;
  double limit;
  const char *finding, *mend;
} alarms[] = {{SAPPHIRE_INDICATOR_CELLS_X, 0.01, "the cells along x leave a relative error of",
               "use more cells there, or a higher degree"},
              {SAPPHIRE_INDICATOR_CELLS_Y, 0.01, "the cells along y leave a relative error of",
               "use more cells there, or a higher degree"},
              {SAPPHIRE_INDICATOR_CELLS_Z, 0.01, "the cells along z leave a relative error of",
               "use more cells there, or a higher degree"},
              {SAPPHIRE_INDICATOR_CELLS_P, 0.01, "the cells along p leave a relative error of",
               "use more cells there, a higher degree, or a scaling that flattens the spectrum"},
              {SAPPHIRE_INDICATOR_TOP_L, 0.1,
               "the harmonics with l = lmax have a relative amplitude of", "raise lmax"},
              {SAPPHIRE_INDICATOR_NEGATIVE_MEAN, 0.02, "the mean of f is negative by a relative",
               "use more cells there, or shorter steps"},
              {SAPPHIRE_INDICATOR_NEGATIVE_F, 0.1, "f is negative in some directions by a relative",
               "raise lmax, unless the cells are at fault"},
              {SAPPHIRE_INDICATOR_SHOCK_PECLET, 0.3,
               "the shock's thickness steepens the spectrum: in diffusion lengths it is",
               "make the shock and its cells thinner, or inject at a higher momentum"}};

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
  for (size_t i = 0; i < sizeof alarms / sizeof *alarms; i++) {
    double value = 0;
    double where[4];
    check(sapphire_indicators_get(indicators, alarms[i].indicator, &value, where));
    if (value <= alarms[i].limit)
      continue;
    fprintf(stderr, "%s: warning: %s %.2g", e->name, alarms[i].finding, value);
    print_place(e, where);
    fprintf(stderr, "; %s\n", alarms[i].mend);
  }
  warn_of_losses(e, indicators);
  sapphire_indicators_destroy(indicators);
}
