/* The limiter and pinned injection, across the ranks' faces. */
#include "dg/rough.h"
#include "ranks.h"

static rig rough_rig(rough *problem, bool spread) {
  rig r = rig_begin();
  rough_install(&r, problem);
  if (spread)
    OK(rig_spread(&r));
  rig_start(&r, NULL, NULL, 0);
  return r;
}

static int partly_negative(double t, const double x[3], double p, double *f, void *user) {
  *f = 0.5 + rough_wave(user, x, p, 0);
  return 0;
}

START_TEST(the_limiter_gives_the_serial_state)
{
  rough problem = rough_draw(&(generator){(uint64_t)_i + 100});
  rig rigs[2] = {rough_rig(&problem, false), rough_rig(&problem, true)};
  for (int i = 0; i < 2; i++) {
    OK(sapphire_state_project(rigs[i].state, partly_negative, &problem, SAPPHIRE_ISOTROPIC));
    OK(sapphire_state_limit(rigs[i].state));
  }
  NEAR(distance_from_serial(rigs[1].state, rigs[0].state), 0, 1e-12);
  for (int i = 0; i < 2; i++)
    rig_end(&rigs[i]);
}
END_TEST

START_TEST(pinned_injection_has_the_exact_rate)
{
  generator g = {(uint64_t)_i + 200};
  rough problem = rough_draw(&g);
  rig r = rough_rig(&problem, true);
  const double rate = rough_inject(&r, &problem, &g);
  rig_take_rate(&r, SAPPHIRE_PART_WHOLE, 0);
  RELATIVE(rig_particles(&r), rate, 1e-13);
  OK(sapphire_state_limit(r.state));
  RELATIVE(rig_particles(&r), rate, 1e-13);
  rig_end(&r);
}
END_TEST

RANKS_MAIN({the_limiter_gives_the_serial_state, 12}, {pinned_injection_has_the_exact_rate, 40})
