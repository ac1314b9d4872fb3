/* Every MPI call of the library. As a module it can use nothing else of the library's. */
#include "mpi/transport.h"

#include "base/numeric.h"

#include <string.h>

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
  const sph_mpi_team *const own = (sph_mpi_team *)team;
  return mpi_is_running() && MPI_Allreduce(MPI_IN_PLACE, meeting, 1, own->meeting_type,
                                           own->combine, own->communicator) == MPI_SUCCESS;
}

static int piece_length(const sph_mpi_team *own, int64_t left, size_t size) {
  return (int)sph_imin(left, own->piece_bytes / (int64_t)size);
}

static bool reduce(sph_team *team, bool sums, int64_t count, double *values) {
  const sph_mpi_team *const own = (sph_mpi_team *)team;
  for (int64_t done = 0; done < count;) {
    const int length = piece_length(own, count - done, sizeof *values);
    if (MPI_Allreduce(MPI_IN_PLACE, values + done, length, MPI_DOUBLE, sums ? MPI_SUM : MPI_MAX,
                      own->communicator) != MPI_SUCCESS)
      return false;
    done += length;
  }
  return true;
}

static bool broadcast(sph_team *team, int root, int64_t bytes, void *data) {
  const sph_mpi_team *const own = (sph_mpi_team *)team;
  for (int64_t done = 0; done < bytes;) {
    const int length = piece_length(own, bytes - done, 1);
    if (MPI_Bcast((char *)data + done, length, MPI_BYTE, root, own->communicator) != MPI_SUCCESS)
      return false;
    done += length;
  }
  return true;
}

/* The pieces share a tag; MPI matches them in the order in which they start. */
static bool start(sph_team *team, bool sends, int rank, int tag, int64_t count, double *values) {
  sph_mpi_team *const own = (sph_mpi_team *)team;
  for (int64_t done = 0; done < count;) {
    if (own->pending == SPH_MOST_PIECES)
      return false;
    const int length = piece_length(own, count - done, sizeof *values);
    double *const piece = values + done;
    MPI_Request *const request = &own->requests[own->pending++];
    if ((sends ? MPI_Isend(piece, length, MPI_DOUBLE, rank, tag, own->communicator, request)
               : MPI_Irecv(piece, length, MPI_DOUBLE, rank, tag, own->communicator, request)) !=
        MPI_SUCCESS)
      return false;
    done += length;
  }
  return true;
}

static bool finish(sph_team *team, bool waits) {
  sph_mpi_team *const own = (sph_mpi_team *)team;
  for (int done = 1; own->pending > 0 && done; own->pending -= done) {
    MPI_Request *const last = &own->requests[own->pending - 1];
    MPI_Status status;
    if ((waits ? MPI_Wait(last, &status) : MPI_Test(last, &done, &status)) != MPI_SUCCESS)
      return false;
    done = done != 0;
  }
  return true;
}

static bool matches(const sph_team *team, const sph_team *other) {
  int result = MPI_UNEQUAL;
  return mpi_is_running() &&
         MPI_Comm_compare(((const sph_mpi_team *)team)->communicator,
                          ((const sph_mpi_team *)other)->communicator, &result) == MPI_SUCCESS &&
         (result == MPI_IDENT || result == MPI_CONGRUENT);
}

static void close_team(sph_team *team) {
  sph_mpi_team *const own = (sph_mpi_team *)team;
  if (!mpi_is_running())
    return;
  if (own->combine != MPI_OP_NULL)
    (void)MPI_Op_free(&own->combine);
  if (own->meeting_type != MPI_DATATYPE_NULL)
    (void)MPI_Type_free(&own->meeting_type);
  if (own->communicator != MPI_COMM_NULL)
    (void)MPI_Comm_free(&own->communicator);
}

static bool create_handles(MPI_Comm communicator, sph_mpi_team *own) {
  return MPI_Comm_dup(communicator, &own->communicator) == MPI_SUCCESS &&
         MPI_Comm_rank(own->communicator, &own->team.rank) == MPI_SUCCESS &&
         MPI_Comm_size(own->communicator, &own->team.size) == MPI_SUCCESS &&
         MPI_Type_contiguous(sizeof(sph_meeting) / sizeof(double), MPI_DOUBLE,
                             &own->meeting_type) == MPI_SUCCESS &&
         MPI_Type_commit(&own->meeting_type) == MPI_SUCCESS &&
         MPI_Op_create(combine_meetings, 1, &own->combine) == MPI_SUCCESS;
}

static bool open_team(MPI_Comm communicator, sph_mpi_team *own) {
  static const sph_transport transport = {meet,   reduce,  broadcast, start,
                                          finish, matches, close_team};
  int joins_groups = 0;
  if (communicator == MPI_COMM_NULL ||
      MPI_Comm_test_inter(communicator, &joins_groups) != MPI_SUCCESS || joins_groups)
    return false;
  *own = (sph_mpi_team){.team.transport = &transport,
                        .communicator = MPI_COMM_NULL,
                        .meeting_type = MPI_DATATYPE_NULL,
                        .combine = MPI_OP_NULL,
                        .piece_bytes = 1 << 30};
  own->team.broken = !create_handles(communicator, own);
  return true;
}

/* This call takes no handle and needs no MPI_Init, so it is safe in any MPI. The buffer must suit
 * that MPI's limit, not ours; MPICH's is 8192. */
static void describe(char description[SPH_MPI_DESCRIPTION]) {
  char text[16384 + MPI_MAX_LIBRARY_VERSION_STRING] = "";
  int length = 0;
  (void)MPI_Get_library_version(text, &length);
  memcpy(description, text, SPH_MPI_DESCRIPTION - 1);
  description[SPH_MPI_DESCRIPTION - 1] = '\0';
}

SPH_MODULE_TABLE const sph_mpi_module sph_mpi_table = {describe, mpi_is_running, open_team};
