/* A failure on one rank is everyone's, and nothing hangs. */
#include "failure/runs.h"
#include "ranks.h"
#include "support/files.h"

#include <stdio.h>
#include <sys/stat.h>

static sapphire_status spread(sapphire_mesh *mesh) {
  return sapphire_mesh_set_communicator(mesh, MPI_COMM_WORLD);
}

static bool anywhere(bool fact) {
  int any = fact;
  MPI_Allreduce(MPI_IN_PLACE, &any, 1, MPI_INT, MPI_LOR, MPI_COMM_WORLD);
  return any;
}

static bool takes_turn(int64_t turn) {
  return turn % rank_count() == own_rank();
}

static const fault_ranks ranks = {spread, anywhere, takes_turn};

/* Ranks that share cores are slow, so they try fewer faults. FAULT_STRIDE=1 tries them all. */
static int64_t stride_for(int64_t on_two_ranks) {
  const char *const given = getenv("FAULT_STRIDE");
  return given ? strtol(given, NULL, 10) : rank_count() > 2 ? 3 * on_two_ranks + 2 : on_two_ranks;
}

START_TEST(an_allocation_fails_on_one_rank)
{
  const int64_t stride = stride_for(15);
  ck_assert_int_ge(fail_in_turn(shared_runs[_i], &ranks, SAPPHIRE_ERROR_MEMORY, stride),
                   140 / stride);
}
END_TEST

/* Only the first run looks ahead, which takes thousands of calls. */
START_TEST(a_callback_fails_on_one_rank)
{
  const int64_t stride = _i == 0 ? stride_for(11) : 1;
  ck_assert_int_ge(fail_in_turn(shared_runs[_i], &ranks, SAPPHIRE_ERROR_CALLBACK, stride), 1);
}
END_TEST

static void assert_one_message(void) {
  char first[1024];
  (void)snprintf(first, sizeof first, "%s", sapphire_last_error());
  MPI_Bcast(first, sizeof first, MPI_CHAR, 0, MPI_COMM_WORLD);
  ck_assert_str_eq(sapphire_last_error(), first);
}

static int count_and_cancel(double t, double step, void *user) {
  const double particles = rig_particles(user);
  return own_rank() == rank_count() - 1 && particles > 0.02;
}

START_TEST(one_rank_cancels_or_cannot_write)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 8, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_vector(&r, SAPPHIRE_FIELD_SOURCE, 1 / (4 * M_PI), 0, 0);
  rig_discretise(&r, 1, 1);
  OK(rig_spread(&r));
  rig_start(&r, NULL, NULL, 0);
  OK(sapphire_integrator_set_step(r.integrator, 0.008));
  OK(sapphire_integrator_set_progress(r.integrator, count_and_cancel, &r));
  FAILS(sapphire_integrator_advance(r.integrator, 1), SAPPHIRE_CANCELLED, "t = 0.024");
  assert_one_message();
  RELATIVE(rig_particles(&r), 0.024, 1e-12);
  char blocked[64] = "flow_0000.vtu";
  if (rank_count() > 1)
    (void)snprintf(blocked, sizeof blocked, "flow_0000_%d.vtu", rank_count() - 1);
  ck_assert(own_rank() > 0 || mkdir(blocked, 0777) == 0);
  sapphire_series *series = NULL;
  OK(sapphire_series_create("flow", &series));
  FAILS(sapphire_series_write(series, r.state), SAPPHIRE_ERROR_FILE, "flow_0000");
  assert_one_message();
  ck_assert(!anywhere(file_exists("flow.pvd")) && (own_rank() > 0 || remove(blocked) == 0));
  OK(sapphire_series_write(series, r.state));
  ck_assert(file_exists("flow.pvd"));
  sapphire_series_destroy(series);
  rig_end(&r);
}
END_TEST

RANKS_MAIN({one_rank_cancels_or_cannot_write, 1}, {an_allocation_fails_on_one_rank, SHARED_RUNS},
           {a_callback_fails_on_one_rank, SHARED_RUNS})
