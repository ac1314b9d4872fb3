/* Analysis, files and transfer. */
#include "ranks.h"
#include "space/state.h"
#include "support/files.h"
#include "support/sample_state.h"

#include <stdio.h>

static rig spread_sample(int dimensions, bool has_momentum) {
  rig r = sample_rig(dimensions, has_momentum);
  sapphire_state *const serial = r.state;
  sapphire_integrator_destroy(r.integrator);
  sapphire_ode_destroy(r.ode);
  OK(rig_spread(&r));
  rig_start(&r, NULL, NULL, 0);
  OK(sapphire_state_transfer(r.state, serial));
  NEAR(distance_from_serial(r.state, serial), 0, 1e-13);
  OK(sapphire_state_project(r.state, sample_distribution, has_momentum ? &r : NULL,
                            SAPPHIRE_COEFFICIENTS));
  sapphire_state_destroy(serial);
  return r;
}

enum { READINGS = 9 + 9 + 5 };

static void take_readings(const rig *r, const double x[3], double readings[READINGS]) {
  int64_t unknowns = 0;
  OK(sapphire_state_get_coefficients(r->state, x, 2.5, readings));
  OK(sapphire_state_get_moment(r->state, SAPPHIRE_MOMENT_PRESSURE_TENSOR, x, 0, INFINITY,
                               readings + 9));
  OK(sapphire_state_reconstruct(r->state, x, 2.5, (double[3]){1, 2, 3}, readings + 18));
  OK(sapphire_state_get_norm(r->state, SAPPHIRE_NORM_L2, readings + 19));
  OK(sapphire_state_get_norm(r->state, SAPPHIRE_NORM_MAX, readings + 20));
  OK(sapphire_dg_get_unknowns(r->dg, &unknowns));
  readings[21] = rig_particles(r);
  readings[22] = (double)unknowns;
}

START_TEST(every_rank_reads_the_serial_values)
{
  rig spread = spread_sample(1 + _i / 2, _i % 2), serial = sample_rig(1 + _i / 2, _i % 2);
  for (int point = 0; point <= 9; point++) { /* on the edges, where boxes meet */
    const double x[3] = {point / 3.0, point % 3 / 2.0, 0.1 * point};
    double readings[2][READINGS];
    take_readings(&spread, x, readings[0]);
    take_readings(&serial, x, readings[1]);
    for (int i = 0; i < READINGS; i++)
      RELATIVE(readings[0][i], readings[1][i], 1e-13);
  }
  REFUSED(sapphire_state_get_coefficients(spread.state, (double[3]){3.1}, 2, (double[9]){0}),
          "outside the mesh");
  rig_end(&spread);
  rig_end(&serial);
}
END_TEST

static rig other_mesh(int dimensions) {
  rig r = rig_begin();
  OK(sapphire_mesh_add_graded_axis(r.mesh, SAPPHIRE_AXIS_X, 13, -0.5, 2.8, 2.5, 0.02));
  for (int a = 1; a < dimensions; a++)
    rig_axis(&r, a, 7, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 4, 1, 4, SAPPHIRE_BOUNDARY_CONTINUOUS);
  rig_discretise(&r, 3, 1);
  return r;
}

START_TEST(a_state_moves_between_meshes_and_ranks)
{
  rig sources[2] = {spread_sample(_i + 1, true), sample_rig(_i + 1, true)};
  rig targets[3] = {other_mesh(_i + 1), other_mesh(_i + 1), other_mesh(_i + 1)};
  OK(rig_spread(&targets[0]));
  for (int i = 0; i < 3; i++) {
    rig_start(&targets[i], NULL, NULL, 0);
    OK(sapphire_state_transfer(targets[i].state, sources[i / 2].state));
  }
  for (int i = 0; i < 2; i++) {
    NEAR(distance_from_serial(targets[i].state, targets[2].state), 0, 1e-14);
    rig_end(&sources[i]);
    rig_end(&targets[i]);
  }
  rig_end(&targets[2]);
}
END_TEST

static void assert_same_files(const char *first, const char *second) {
  long sizes[2];
  char *const texts[2] = {read_whole(first, &sizes[0]), read_whole(second, &sizes[1])};
  ck_assert(sizes[0] > 100 && sizes[0] == sizes[1] &&
            memcmp(texts[0], texts[1], (size_t)sizes[0]) == 0);
  free(texts[0]);
  free(texts[1]);
}

static void write_text(const rig *r, const char *const names[3]) {
  const double x[3] = {2.9, 0.3};
  sapphire_probes *probes = NULL;
  OK(sapphire_probes_create(names[0], &probes));
  OK(sapphire_probes_add(probes, "far", x, 2));
  OK(sapphire_probes_add(probes, "near", (double[3]){0.1, 0.9}, 3));
  OK(sapphire_probes_write(probes, r->state));
  sapphire_probes_destroy(probes);
  OK(sapphire_state_write_line(r->state, names[1], SAPPHIRE_AXIS_X, x, 2));
  OK(sapphire_state_write_directions(r->state, names[2], x, 2, 3));
}

START_TEST(text_files_are_written_once)
{
  const char *const names[2][3] = {{"a", "b", "c"}, {"d", "e", "f"}};
  rig spread = spread_sample(2, true), serial = sample_rig(2, true);
  write_text(&spread, names[0]);
  if (own_rank() == rank_count() - 1) {
    write_text(&serial, names[1]);
    for (int i = 0; i < 3; i++)
      assert_same_files(names[0][i], names[1][i]);
  }
  FAILS(sapphire_state_write_line(spread.state, "none/b", SAPPHIRE_AXIS_X, (double[3]){0}, 2),
        SAPPHIRE_ERROR_FILE, "none/b");
  rig_end(&spread);
  rig_end(&serial);
}
END_TEST

#ifdef WITH_HDF5
/* The file is written by all ranks, and read by one, by all, and by two groups. */
START_TEST(a_checkpoint_resumes_on_any_number_of_ranks)
{
  rig spread = spread_sample(_i + 1, true), serial = sample_rig(_i + 1, true);
  double extra = 0;
  OK(sapphire_integrator_advance(spread.integrator, 0.27));
  OK(sapphire_state_save(spread.state, "state.h5", 1, (double[]){7 + own_rank()}));
  OK(sapphire_state_load(serial.state, "state.h5", 1, &extra));
  NEAR(distance_from_serial(spread.state, serial.state), 0, 0);
  OK(sapphire_integrator_advance(spread.integrator, 0.28));
  OK(sapphire_state_load(spread.state, "state.h5", 1, &extra));
  NEAR(distance_from_serial(spread.state, serial.state), 0, 0);
  ck_assert(extra == 7 && spread.state->solution.time == 0.27);
  MPI_Comm group;
  sapphire_state *opened = NULL;
  MPI_Comm_split(MPI_COMM_WORLD, own_rank() == 0, 0, &group);
  OK(sapphire_state_open_parallel("state.h5", group, &opened));
  FAILS(sapphire_state_open_parallel("none.h5", group, &(sapphire_state *){NULL}),
        SAPPHIRE_ERROR_FILE, "none.h5");
  MPI_Comm_free(&group);
  NEAR(distance_from_serial(opened, serial.state), 0, 0);
  ck_assert((opened->dg->grid.cells < serial.dg->grid.cells) ==
            (own_rank() > 0 && rank_count() > 2));
  FAILS(sapphire_state_save(spread.state, "none/state.h5", 0, NULL), SAPPHIRE_ERROR_FILE,
        "none/state.h5");
  sapphire_state_destroy(opened);
  rig_end(&spread);
  rig_end(&serial);
}
END_TEST
#define CHECKPOINT_TESTS                                                                           \
  , {                                                                                              \
    a_checkpoint_resumes_on_any_number_of_ranks, 3                                                 \
  }
#else
#define CHECKPOINT_TESTS
#endif

RANKS_MAIN({every_rank_reads_the_serial_values, 6}, {a_state_moves_between_meshes_and_ranks, 3},
           {text_files_are_written_once, 1} CHECKPOINT_TESTS)
