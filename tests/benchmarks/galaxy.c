/* The steady spectrum of protons in a box of the Galaxy, with a twisted field and a wind.
 * Usage: galaxy [cells per side, 64 by default] [cells in momentum, 12 by default] */
#include "measure.h"

/* Lengths are in gyroradii of a proton with p = mc in 3 microgauss, so 4 kpc is 1.2e10. */
static const double side = 1.2e10, wind = 1e-4;

typedef struct outcome {
  int cells, slabs;
  int64_t unknowns, iterations, estimate;
  double seconds, f[2]; /* near the middle, at p = 30 and 300 */
} outcome;

static int field(double t, const double x[3], double p, double *b, void *user) {
  const double k = 2 * M_PI / side;
  b[0] = 1 + 0.6 * sin(k * x[1]);
  b[1] = 0.4 + 0.8 * sin(k * x[2]);
  b[2] = 0.4 + 0.3 * cos(k * x[0]);
  return 0;
}

/* A mean free path of 1 pc at p = mc, which grows as the cube root of p. */
static int scattering(double t, const double x[3], double p, double *nu, void *user) {
  *nu = p / sqrt(1 + p * p) / (3e6 * cbrt(p));
  return 0;
}

static int velocity(double t, const double x[3], double p, double *u, void *user) {
  for (int a = 0; a < 3; a++)
    u[a] = wind * x[a] / side;
  return 0;
}

static int disc(double t, const double x[3], double p, double *s, void *user) {
  *s = exp(-(10 * (x[0] * x[0] + x[1] * x[1]) + 100 * x[2] * x[2]) / (side * side)) * pow(p, -4.3);
  return 0;
}

static void solve(void *result) {
  const unsigned flags = SAPPHIRE_STEADY | SAPPHIRE_THREAD_SAFE;
  outcome *const o = result;
  const double start = seconds_now();
  rig r = rig_begin();
  for (int a = 0; a < 3; a++)
    rig_axis(&r, a, o->cells, -side / 2, side / 2, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, o->slabs, 1, 1e4, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_MAGNETIC, field, NULL, flags);
  rig_field(&r, SAPPHIRE_FIELD_SCATTERING, scattering, NULL, flags);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, velocity, NULL, flags);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, disc, NULL, flags | SAPPHIRE_ISOTROPIC);
  rig_discretise(&r, 1, 1);
  OK(sapphire_dg_set_scaling(r.dg, 4.5));
  OK(sapphire_dg_estimate_memory(r.dg, SAPPHIRE_TASK_STEADY, 0, &o->estimate));
  OK(sapphire_dg_get_unknowns(r.dg, &o->unknowns));
  OK(sapphire_state_create(r.dg, &r.state));
  OK(sapphire_state_solve_steady(r.state, 1e-4, &o->iterations));
  o->seconds = seconds_now() - start;
  for (int i = 0; i < 2; i++)
    o->f[i] = rig_coefficient(&r, 0.01 * side, 0.01 * side, i ? 300 : 30, 0);
  rig_end(&r);
}

/* Diffusive escape steepens the source's index by a third, and the wind takes a little off that. */
int main(int argc, char **argv) {
  outcome o = {.cells = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 64,
               .slabs = argc > 2 ? (int)strtol(argv[2], NULL, 10) : 12};
  const double megabytes = megabytes_apart(solve, &o, sizeof o);
  const double index = log10(o.f[1] / o.f[0]);
  printf("| Cells | Unknowns | Iterations | Time | Memory | Estimate | Index |\n");
  printf("| --- | --- | --- | --- | --- | --- | --- |\n");
  printf("| %d³ × %d | %.3g M | %d | %.3g s | %.0f MB | %.0f MB | %.3f |\n", o.cells, o.slabs,
         (double)o.unknowns / 1e6, (int)o.iterations, o.seconds, megabytes,
         (double)o.estimate / 1e6, index);
  return fabs(index + 4.3 + 1.0 / 3) < 0.05 ? EXIT_SUCCESS : EXIT_FAILURE;
}
