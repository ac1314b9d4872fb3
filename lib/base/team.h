/* The ranks that share a problem. A NULL team is a single process, for which all of this is free.
 *
 * Ranks communicate only after a meeting at which all were healthy, with nothing that can fail in
 * between. A rank that fails returns up to the end of the public call, and brings its failure to
 * one last meeting there. The others learn of it at whichever meeting is their next. From then
 * until the call ends they communicate no more: reductions give local values, and meetings that
 * failure. */
#pragma once

#include "base/memory.h"

typedef struct sph_team sph_team;

/* Each member is combined over the ranks in its own way. */
typedef struct sph_meeting {
  double first_failed;  /* the least rank */
  double failures, sum; /* summed */
  double largest;
} sph_meeting;

enum { SPH_MOST_TRANSFERS = 12 }; /* that may be under way at once */

/* Each returns false if the transport failed. Counts may be of any size. */
typedef struct sph_transport {
  bool (*meet)(sph_team *team, sph_meeting *meeting);
  bool (*reduce)(sph_team *team, bool sums, int64_t count, double *values);
  bool (*broadcast)(sph_team *team, int root, int64_t bytes, void *data);
  bool (*start)(sph_team *team, bool sends, int rank, int tag, int64_t count, double *values);
  bool (*finish)(sph_team *team, bool waits);
  bool (*matches)(const sph_team *team, const sph_team *other);
  void (*close)(sph_team *team); /* frees all but the team itself */
} sph_transport;

/* This rank's totals, for the benchmarks. */
typedef struct sph_traffic {
  int64_t reductions, messages, numbers;
} sph_traffic;

struct sph_team {
  sph_references references;
  const sph_transport *transport;
  int rank, size;
  bool broken;
  sph_failure failure; /* that all ranks know of */
  sph_traffic traffic;
};

sph_team *sph_team_retain(sph_team *team);
void sph_team_release(sph_team *team);

static inline int sph_team_rank(const sph_team *team) {
  return team ? team->rank : 0;
}

static inline int sph_team_size(const sph_team *team) {
  return team ? team->size : 1;
}

/* Forgets a failure that all ranks know of. */
static inline void sph_team_resume(sph_team *team) {
  if (team)
    team->failure.status = SAPPHIRE_OK;
}

/* The first failure that any rank brings to this meeting, with its message. */
sapphire_status sph_team_share_status(sph_team *team, sapphire_status status);

/* Makes one status, and its message, everyone's. A failure never turns into success. */
static inline sapphire_status sph_team_conclude(sph_team *team, sapphire_status status) {
  const sapphire_status shared = team ? sph_team_share_status(team, status) : SAPPHIRE_OK;
  return shared != SAPPHIRE_OK ? shared : status;
}

/* The body of a collective public function. */
#define SPH_TOGETHER(team, call) (sph_team_resume(team), sph_team_conclude((team), (call)))

static inline sapphire_status sph_team_meet(sph_team *team) {
  return sph_team_conclude(team, SAPPHIRE_OK);
}

/* What the latest meeting found. */
static inline sapphire_status sph_team_status(const sph_team *team) {
  return team ? sph_failure_raise(&team->failure) : SAPPHIRE_OK;
}

/* Reductions include their meeting. */
double sph_team_sum(sph_team *team, double value);
double sph_team_max(sph_team *team, double value);
void sph_team_sum_each(sph_team *team, int64_t count, double *values);
void sph_team_max_each(sph_team *team, int64_t count, double *values);

static inline bool sph_team_any(sph_team *team, bool fact) {
  return sph_team_max(team, fact) > 0;
}

/* Leaves each fact true if it is so on any rank. */
sapphire_status sph_team_any_each(sph_team *team, int64_t count, bool *facts);

/* Gives all ranks the first one's values. It includes its meeting. */
sapphire_status sph_team_broadcast(sph_team *team, int64_t count, double *values);

/* Transfers follow a meeting, and end with sph_team_wait(). Both sides give the same count. */
void sph_team_send(sph_team *team, int rank, int tag, int64_t count, const double *values);
void sph_team_receive(sph_team *team, int rank, int tag, int64_t count, double *values);
void sph_team_wait(sph_team *team);

/* Lets transfers move on. */
void sph_team_poll(sph_team *team);
