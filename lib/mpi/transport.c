#include "mpi/transport.h"

#include "base/numeric.h"

#include <limits.h>

typedef struct mpi_team {
  sph_team team;
  MPI_Comm communicator;
  MPI_Datatype meeting_type;
  MPI_Op combine;
  int pending;
  MPI_Request requests[SPH_MOST_TRANSFERS];
} mpi_team;

static bool mpi_is_running(void) {
  int started = 0;
  int ended = 0;
  return MPI_Initialized(&started) == MPI_SUCCESS && MPI_Finalized(&ended) == MPI_SUCCESS &&
         started && !ended;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the signature is MPI's */
static void combine_meetings(void *from, void *into, int *count, MPI_Datatype *type) {
  (void)type;
  for (int i = 0; i < *count; i++) {
    const sph_meeting a = ((const sph_meeting *)from)[i];
    sph_meeting *const b = (sph_meeting *)into + i;
    *b = (sph_meeting){sph_min(a.first_failed, b->first_failed), a.failures + b->failures,
                       a.sum + b->sum, fmax(a.largest, b->largest)};
  }
}

static bool meet(sph_team *team, sph_meeting *meeting) {
  const mpi_team *const own = (mpi_team *)team;
  return mpi_is_running() && MPI_Allreduce(MPI_IN_PLACE, meeting, 1, own->meeting_type,
                                           own->combine, own->communicator) == MPI_SUCCESS;
}

static bool reduce(sph_team *team, bool sums, int64_t count, double *values) {
  return count <= INT_MAX &&
         MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, sums ? MPI_SUM : MPI_MAX,
                       ((mpi_team *)team)->communicator) == MPI_SUCCESS;
}

static bool broadcast(sph_team *team, int root, sph_failure *failure) {
  return MPI_Bcast(failure, sizeof *failure, MPI_BYTE, root, ((mpi_team *)team)->communicator) ==
         MPI_SUCCESS;
}

static bool start(sph_team *team, bool sends, int rank, int tag, int64_t count, double *values) {
  mpi_team *const own = (mpi_team *)team;
  if (count > INT_MAX || own->pending == SPH_MOST_TRANSFERS)
    return false;
  MPI_Request *const request = &own->requests[own->pending++];
  return (sends ? MPI_Isend(values, (int)count, MPI_DOUBLE, rank, tag, own->communicator, request)
                : MPI_Irecv(values, (int)count, MPI_DOUBLE, rank, tag, own->communicator,
                            request)) == MPI_SUCCESS;
}

static bool finish(sph_team *team, bool waits) {
  mpi_team *const own = (mpi_team *)team;
  MPI_Status statuses[SPH_MOST_TRANSFERS];
  int done = 1;
  const int code = waits ? MPI_Waitall(own->pending, own->requests, statuses)
                         : MPI_Testall(own->pending, own->requests, &done, statuses);
  own->pending = done ? 0 : own->pending;
  return code == MPI_SUCCESS;
}

static bool matches(const sph_team *team, const sph_team *other) {
  int result = MPI_UNEQUAL;
  return mpi_is_running() &&
         MPI_Comm_compare(((const mpi_team *)team)->communicator,
                          ((const mpi_team *)other)->communicator, &result) == MPI_SUCCESS &&
         (result == MPI_IDENT || result == MPI_CONGRUENT);
}

static void free_handles(mpi_team *own) {
  if (own->combine != MPI_OP_NULL)
    (void)MPI_Op_free(&own->combine);
  if (own->meeting_type != MPI_DATATYPE_NULL)
    (void)MPI_Type_free(&own->meeting_type);
  if (own->communicator != MPI_COMM_NULL)
    (void)MPI_Comm_free(&own->communicator);
}

static void destroy(sph_team *team) {
  if (mpi_is_running())
    free_handles((mpi_team *)team);
  sph_free(team);
}

static bool create_handles(MPI_Comm communicator, mpi_team *own) {
  return MPI_Comm_dup(communicator, &own->communicator) == MPI_SUCCESS &&
         MPI_Comm_rank(own->communicator, &own->team.rank) == MPI_SUCCESS &&
         MPI_Comm_size(own->communicator, &own->team.size) == MPI_SUCCESS &&
         MPI_Type_contiguous(sizeof(sph_meeting) / sizeof(double), MPI_DOUBLE,
                             &own->meeting_type) == MPI_SUCCESS &&
         MPI_Type_commit(&own->meeting_type) == MPI_SUCCESS &&
         MPI_Op_create(combine_meetings, 1, &own->combine) == MPI_SUCCESS;
}

sapphire_status sph_team_create(MPI_Comm communicator, sph_team **team) {
  static const sph_transport transport = {meet, reduce, broadcast, start, finish, matches, destroy};
  *team = NULL;
  if (!mpi_is_running())
    return SPH_FAIL(SAPPHIRE_ERROR_MPI,
                    "MPI is not running; call this between MPI_Init and MPI_Finalize");
  int joins_groups = 0;
  SPH_REQUIRE(
      communicator != MPI_COMM_NULL &&
          MPI_Comm_test_inter(communicator, &joins_groups) == MPI_SUCCESS && !joins_groups,
      "communicator is MPI_COMM_NULL or an inter-communicator; pass one such as MPI_COMM_WORLD");
  /* It starts on the stack, so that even a failure to allocate it is collective. */
  mpi_team own = {.team.transport = &transport,
                  .communicator = MPI_COMM_NULL,
                  .meeting_type = MPI_DATATYPE_NULL,
                  .combine = MPI_OP_NULL};
  own.team.broken = !create_handles(communicator, &own);
  mpi_team *kept = NULL;
  const sapphire_status status = sph_team_conclude(&own.team, SPH_ALLOCATE(kept, 1));
  if (status != SAPPHIRE_OK || !kept || own.team.size == 1) {
    free_handles(&own);
    sph_free(kept);
    return status;
  }
  *kept = own;
  *team = &kept->team;
  return SAPPHIRE_OK;
}
