/* Long messages, the bytes that checkpoints move, the files of earlier runs, and a foreign MPI. */
#include "mpi/join.h"
#include "mpi/transport.h"
#include "ranks.h"
#include "space/state.h"
#include "support/files.h"

#include <stdio.h>
#include <sys/stat.h>

/* These two stand between the library and MPI, through MPI's profiling interface. */
static const char *pretended_version;
static int longest_message;

int MPI_Get_library_version(char *version, int *length) {
  if (!pretended_version)
    return PMPI_Get_library_version(version, length);
  *length = sprintf(version, "%s", pretended_version);
  return MPI_SUCCESS;
}

int MPI_Isend(const void *values, int count, MPI_Datatype type, int rank, int tag,
              MPI_Comm communicator, MPI_Request *request) {
  longest_message = count > longest_message ? count : longest_message;
  return PMPI_Isend(values, count, type, rank, tag, communicator, request);
}

START_TEST(another_mpi_is_named)
{
  rig r = rig_begin();
#ifdef OPEN_MPI
  pretended_version = "MPICH Version:\t4.0.2\nMPICH Release date: today";
  const char *const words =
      "uses \"MPICH Version: 4.0.2\", but libsapphire was built with Open MPI";
#else
  pretended_version = "Open MPI v4.1.4, package: Debian";
  const char *const words = "uses \"Open MPI v4.1.4\", but libsapphire was built with";
#endif
  FAILS(sapphire_mesh_set_communicator(r.mesh, MPI_COMM_WORLD), SAPPHIRE_ERROR_MPI, words);
  pretended_version = "An MPI that is not known";
  OK(sapphire_mesh_set_communicator(r.mesh, MPI_COMM_WORLD));
  pretended_version = NULL;
  rig_end(&r);
}
END_TEST

static void assert_ramp(int64_t count, const double *values, double start, double slope) {
  int64_t right = 0;
  while (right < count && values[right] == start + slope * (double)right)
    right++;
  ck_assert_int_eq(right, count);
}

static void exchange_ramps(sph_team *team, int64_t count) {
  const int size = rank_count(), before = (own_rank() + size - 1) % size;
  double *const own = new_array(count), *const received = new_array(count);
  for (int64_t i = 0; i < count; i++)
    own[i] = (double)(own_rank() + i);
  sph_team_receive(team, before, 0, count, received);
  sph_team_send(team, (own_rank() + 1) % size, 0, count, own);
  sph_team_poll(team);
  sph_team_wait(team);
  assert_ramp(count, received, before, 1);
  OK(sph_team_broadcast(team, count, received));
  assert_ramp(count, received, size - 1, 1);
  sph_team_sum_each(team, count, own);
  assert_ramp(count, own, size * (size - 1) / 2.0, size);
  OK(sph_team_meet(team));
  free(own);
  free(received);
}

/* The variable LONG_MESSAGE=300000000 tries the true pieces, with 5 GB per rank. */
START_TEST(long_messages_travel_in_pieces)
{
  sph_team *team = NULL;
  OK(sph_team_create(MPI_COMM_WORLD, &team));
  if (!team)
    return;
  const char *const length = getenv("LONG_MESSAGE");
  if (length)
    exchange_ramps(team, strtoll(length, NULL, 10));
  ck_assert_int_lt(longest_message, 1 << 28);
  ((sph_mpi_team *)team)->piece_bytes = 8 * 1000;
  longest_message = 0;
  const int64_t counts[] = {0, 1, 999, 1000, 1001, 3000, 54321};
  for (int i = 0; i < COUNT(counts); i++)
    exchange_ramps(team, counts[i]);
  ck_assert_int_eq(longest_message, 1000);
  sph_team_release(team);
}
END_TEST

static int ripple(double t, const double x[3], double p, double *f, void *user) {
  *f = 2 + sin(17 * x[0] + 29 * x[1] + 5 * x[2]) / p;
  return 0;
}

static rig rippled(const int cells[3], int momenta, bool spread) {
  rig r = rig_begin();
  for (int a = 0; a < 3 && cells[a]; a++)
    rig_axis(&r, a, cells[a], 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_axis(&r, SAPPHIRE_AXIS_P, momenta, 1, 2, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_discretise(&r, 1, 1);
  if (spread)
    OK(rig_spread(&r));
  rig_start(&r, ripple, NULL, SAPPHIRE_ISOTROPIC);
  return r;
}

START_TEST(a_rerun_on_other_ranks_leaves_no_stale_pieces)
{
  rig spread = rippled((int[3]){8}, 1, true), serial = rippled((int[3]){8}, 1, false);
  sapphire_series *series = NULL;
  OK(sapphire_series_create("s", &series));
  for (int t = 0; t < 2; t++) {
    OK(sapphire_state_set_time(spread.state, t));
    OK(sapphire_series_write(series, spread.state));
  }
  if (own_rank() == 0) {
    OK(sapphire_series_write(series, serial.state));
    ck_assert_int_eq(count_files("s_*"), 1);
  }
  OK(sapphire_state_set_time(spread.state, 0));
  OK(sapphire_series_write(series, spread.state));
  ck_assert_int_eq(count_files("s_*"), rank_count() + (rank_count() > 1));
  sapphire_series_destroy(series);
  rig_end(&spread);
  rig_end(&serial);
}
END_TEST

#ifdef WITH_HDF5
/* What all ranks have read and written so far, by Linux's count; elsewhere 0. */
static double bytes_moved(void) {
  double bytes[2] = {0};
  FILE *const counts = fopen("/proc/self/io", "r");
  if (counts) {
    ck_assert_int_eq(fscanf(counts, "rchar: %lf wchar: %lf", &bytes[0], &bytes[1]), 2);
    ck_assert_int_eq(fclose(counts), 0);
  }
  bytes[0] += bytes[1];
  MPI_Allreduce(MPI_IN_PLACE, bytes, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  return bytes[0];
}

/* The chunks divide p, z, y and x in turn, and all but the first unevenly. */
START_TEST(a_checkpoint_passes_the_disk_once)
{
  const int cells[4][3] = {{256}, {21, 20, 41}, {150, 223}, {40001}}, momenta[] = {256, 1, 1, 1};
  rig spread = rippled(cells[_i], momenta[_i], true),
      serial = rippled(cells[_i], momenta[_i], false);
  enum { EXTRA = 100000 };
  double *const extra = new_array(EXTRA);
  extra[EXTRA - 1] = 7 + own_rank();
  const double at_start = bytes_moved();
  OK(sapphire_state_save(spread.state, "big.h5", EXTRA, extra));
  const double saved = bytes_moved();
  memset(spread.state->solution.values, 0, (size_t)spread.state->solution.size * sizeof(double));
  OK(sapphire_state_load(spread.state, "big.h5", EXTRA, extra));
  const double loaded = bytes_moved();
  struct stat file;
  ck_assert(stat("big.h5", &file) == 0 && extra[EXTRA - 1] == 7);
  ck_assert_double_le(saved - at_start, 1.1 * (double)file.st_size);
  ck_assert_double_le(loaded - saved,
                      1.1 * (double)file.st_size + 16.0 * cells[_i][0] * rank_count());
  NEAR(distance_from_serial(spread.state, serial.state), 0, 1e-15);
  OK(sapphire_state_load(serial.state, "big.h5", 0, NULL));
  NEAR(distance_from_serial(spread.state, serial.state), 0, 0);
  free(extra);
  rig_end(&spread);
  rig_end(&serial);
}
END_TEST
#define CHECKPOINT_TESTS                                                                           \
  , {                                                                                              \
    a_checkpoint_passes_the_disk_once, 4                                                           \
  }
#else
#define CHECKPOINT_TESTS
#endif

RANKS_MAIN({another_mpi_is_named, 1}, {long_messages_travel_in_pieces, 1},
           {a_rerun_on_other_ranks_leaves_no_stale_pieces, 1} CHECKPOINT_TESTS)
