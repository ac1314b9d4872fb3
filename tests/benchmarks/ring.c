/* The figures of docs/thick-cells.md for diffusion along circular field lines. */
#include "dg/ring.h"

#include <stdio.h>

static void smooth_patch(int degree, int power, int cells) {
  rig r = ring_rig(cells, degree, 1, true);
  const ring_result result = ring_run(&r, cells, power);
  printf("degree %d, sin^%d, %3d^2 cells: error %.2e, leakage %.2e\n", degree, power, cells,
         result.error, result.leakage);
  rig_end(&r);
}

static bool is_in_ring(double x, double y) {
  return fabs(hypot(x, y) - 0.6) < 0.1;
}

static int sector(double t, const double x[3], double p, double *f, void *user) {
  *f = 2 * (is_in_ring(x[0], x[1]) && fabs(atan2(x[1], x[0])) < SPH_PI / 12);
  return 0;
}

/* Sharma and Hammett's problem, against its final state in the middle of each cell. */
static void sharp_patch(int degree, int cells) {
  rig r = ring_rig(cells, degree, 1, true);
  OK(sapphire_state_project(r.state, sector, NULL, SAPPHIRE_ISOTROPIC));
  ring_advance(&r, 2, 50);
  double sums[2] = {0};
  for (int i = 0; i < cells; i++)
    for (int j = 0; j < cells; j++) {
      const double x = (2 * i + 1.0) / cells - 1;
      const double y = (2 * j + 1.0) / cells - 1;
      const double error = rig_coefficient(&r, x, y, 0, 0) / SPH_SQRT_4PI - is_in_ring(x, y) / 6.0;
      sums[0] += fabs(error) / (cells * cells);
      sums[1] += error * error / (cells * cells);
    }
  printf("degree %d, sector, %3d^2 cells: L1 %.4f, L2 %.4f\n", degree, cells, sums[0],
         sqrt(sums[1]));
  rig_end(&r);
}

START_TEST(ring)
{
  const int degree = _i + 1;
  for (int cells = degree == 1 ? 32 : 16; cells <= (degree == 1 ? 64 : 32); cells *= 2) {
    smooth_patch(degree, 4, cells);
    smooth_patch(degree, 10, cells);
    if (cells >= 32)
      sharp_patch(degree, cells);
  }
  (void)fflush(stdout);
}
END_TEST

TEST_MAIN("ring", {ring, 3})
