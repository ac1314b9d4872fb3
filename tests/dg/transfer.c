#include "support/random_problem.h"
#include "support/sample_state.h"

/* The same box, with other cells, degree, lmax, scaling and kind of momentum axis. */
static rig other_rig(const rig *original, generator *g) {
  rig r = rig_begin();
  for (int axis = 0; axis <= SAPPHIRE_AXIS_P; axis++) {
    int64_t cells = 0;
    double edges[32];
    OK(sapphire_mesh_get_cells(original->mesh, (sapphire_axis)axis, &cells));
    if (cells == 0)
      continue;
    OK(sapphire_mesh_get_edges(original->mesh, (sapphire_axis)axis, edges));
    const int kind = axis + (axis == SAPPHIRE_AXIS_P ? random_integer(g, 0, 1) : 0);
    rig_axis(&r, kind, random_integer(g, 1, 9), edges[0], edges[cells],
             SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  }
  const int lmax = random_integer(g, 0, 4);
  rig_discretise(&r, lmax, random_integer(g, 0, 3));
  return r;
}

START_TEST(a_transfer_keeps_the_particles)
{
  random_problem problem;
  generator g = {(uint64_t)_i};
  rig from = random_rig(&problem, 5000 + _i);
  random_start(&from, &problem);
  rig to = other_rig(&from, &g);
  OK(sapphire_dg_set_scaling(to.dg, problem.momentum_axis ? 1.5 : 0));
  rig_start(&to, NULL, NULL, 0);
  OK(sapphire_state_transfer(to.state, from.state));
  NEAR(rig_particles(&to), rig_particles(&from), 1e-12 * (1 + fabs(rig_particles(&from))));
  rig_end(&from);
  rig_end(&to);
}
END_TEST

START_TEST(a_transfer_keeps_what_both_meshes_can_hold)
{
  rig from = sample_rig(3, true);
  rig to = rig_begin();
  for (int a = 0; a < 3; a++)
    rig_axis(&to, a, 4 - a, 0, a ? 1 : 2.9, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_axis(&to, SAPPHIRE_AXIS_P, 2, 1.2, 4, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_discretise(&to, 3, 3);
  OK(sapphire_dg_set_scaling(to.dg, 3));
  rig_start(&to, NULL, NULL, 0);
  OK(sapphire_state_transfer(to.state, from.state));
  NEAR(rig_error(&to, sample_distribution, &from, 0), 0, 1e-12);
  double t = 0;
  OK(sapphire_state_get_time(to.state, &t));
  NEAR(t, 0.25, 0);
  rig flat = sample_rig(2, true);
  REFUSED(sapphire_state_transfer(flat.state, from.state),
          "only one of the two meshes has a z axis");
  rig_end(&flat);
  rig_end(&from);
  rig_end(&to);
}
END_TEST

TEST_MAIN("transfer", {a_transfer_keeps_the_particles, 35},
          {a_transfer_keeps_what_both_meshes_can_hold, 1})
