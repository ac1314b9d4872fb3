/* The multigrid solver gives the serial solution, in about as many iterations. */
#include "ranks.h"
#include "solve/boxes.h"

START_TEST(iterations_hardly_depend_on_the_ranks)
{
  twisted_box box = {3, 12 + _i, _i ? 1e4 : 2, _i ? 100 : 1};
  rig pair[2];
  int64_t iterations[2];
  for (int i = 0; i < 2; i++)
    pair[i] = _i < 2 ? twisted_rig(&box) : shear_rig(_i - 1, _i == 2 ? 19 : 6, 12);
  OK(rig_spread(&pair[0]));
  for (int i = 0; i < 2; i++)
    iterations[i] = solve_steadily(&pair[i]);
  NEAR(distance_from_serial(pair[0].state, pair[1].state), 0, 3e-8);
  ck_assert_int_gt(iterations[1], 4);
  RELATIVE((double)iterations[0], (double)iterations[1], 0.2);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

RANKS_MAIN({iterations_hardly_depend_on_the_ranks, 4})
