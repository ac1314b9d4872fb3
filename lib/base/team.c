/* Meetings, reductions and transfers, on top of any transport. */
#include "base/team.h"

#include "base/numeric.h"

#include <stdio.h>
#include <string.h>

sph_team *sph_team_retain(sph_team *team) {
  if (team)
    sph_retain(&team->references);
  return team;
}

void sph_team_release(sph_team *team) {
  if (!team || !sph_release(&team->references))
    return;
  team->transport->close(team);
  sph_free(team);
}

static void share_failure(sph_team *team, const sph_meeting *meeting) {
  const int first = (int)meeting->first_failed;
  team->broken |= !team->transport->broadcast(team, first, sizeof team->failure, &team->failure);
  const size_t length = strlen(team->failure.text);
  if (meeting->failures < team->size)
    (void)snprintf(team->failure.text + length, sizeof team->failure.text - length, " (on rank %d)",
                   first);
}

/* Returns whether all ranks are healthy. */
static bool hold_meeting(sph_team *team, sapphire_status status, sph_meeting *meeting) {
  if (team->failure.status != SAPPHIRE_OK)
    return false;
  sph_failure_keep(&team->failure, status, 0);
  meeting->first_failed = status == SAPPHIRE_OK ? team->size : team->rank;
  meeting->failures = status != SAPPHIRE_OK;
  team->traffic.reductions++;
  team->broken = team->broken || !team->transport->meet(team, meeting);
  if (!team->broken && meeting->failures > 0)
    share_failure(team, meeting);
  if (team->broken)
    sph_failure_keep(&team->failure,
                     SPH_FAIL(SAPPHIRE_ERROR_MPI, "MPI failed or has been finalised; restart from "
                                                  "a checkpoint, or call MPI_Finalize later"),
                     -1);
  return team->failure.status == SAPPHIRE_OK;
}

sapphire_status sph_team_share_status(sph_team *team, sapphire_status status) {
  (void)hold_meeting(team, status, &(sph_meeting){0});
  return sph_team_status(team);
}

double sph_team_sum(sph_team *team, double value) {
  sph_meeting meeting = {.sum = value};
  return team && hold_meeting(team, SAPPHIRE_OK, &meeting) ? meeting.sum : value;
}

double sph_team_max(sph_team *team, double value) {
  sph_meeting meeting = {.largest = value};
  return team && hold_meeting(team, SAPPHIRE_OK, &meeting) ? meeting.largest : value;
}

static void reduce(sph_team *team, bool sums, int64_t count, double *values) {
  if (count == 1) {
    *values = (sums ? sph_team_sum : sph_team_max)(team, *values);
  } else if (team && hold_meeting(team, SAPPHIRE_OK, &(sph_meeting){0})) {
    team->traffic.reductions++;
    team->broken |= !team->transport->reduce(team, sums, count, values);
  }
}

void sph_team_sum_each(sph_team *team, int64_t count, double *values) {
  reduce(team, true, count, values);
}

void sph_team_max_each(sph_team *team, int64_t count, double *values) {
  reduce(team, false, count, values);
}

sapphire_status sph_team_any_each(sph_team *team, int64_t count, bool *facts) {
  enum { AT_ONCE = 1024 };
  double numbers[AT_ONCE];
  for (int64_t first = 0; team && first < count; first += AT_ONCE) {
    const int64_t length = sph_imin(AT_ONCE, count - first);
    for (int64_t i = 0; i < length; i++)
      numbers[i] = facts[first + i];
    sph_team_max_each(team, length, numbers);
    for (int64_t i = 0; i < length; i++)
      facts[first + i] = numbers[i] > 0;
  }
  return sph_team_status(team);
}

sapphire_status sph_team_broadcast(sph_team *team, int64_t count, double *values) {
  SPH_TRY(sph_team_meet(team));
  if (team)
    team->broken |= !team->transport->broadcast(team, 0, count * (int64_t)sizeof *values, values);
  return sph_team_meet(team);
}

void sph_team_send(sph_team *team, int rank, int tag, int64_t count, const double *values) {
  team->traffic.messages++;
  team->traffic.numbers += count;
  team->broken |= !team->transport->start(team, true, rank, tag, count, (double *)values);
}

void sph_team_receive(sph_team *team, int rank, int tag, int64_t count, double *values) {
  team->broken |= !team->transport->start(team, false, rank, tag, count, values);
}

void sph_team_wait(sph_team *team) {
  team->broken |= !team->transport->finish(team, true);
}

void sph_team_poll(sph_team *team) {
  team->broken |= !team->transport->finish(team, false);
}
