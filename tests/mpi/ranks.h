/* Tests that all ranks run in step. Each holds a problem on all ranks against the same on one. */
#pragma once

#include "support/testing.h"

#include <sapphire/mpi.h>

int own_rank(void);
int rank_count(void);

/* Runs in a scratch directory that the ranks share. The first failure ends all of them. */
int run_on_ranks(const test_entry *tests, int count);

#define RANKS_MAIN(...)                                                                            \
  int main(void) {                                                                                 \
    const test_entry tests[] = {__VA_ARGS__};                                                      \
    return run_on_ranks(tests, COUNT(tests));                                                      \
  }

/* Replaces the rig's discretisation, which has no state yet, by one on all ranks. */
sapphire_status rig_spread(rig *r);

/* The largest difference between the stored values, over the largest of them. */
double distance_from_serial(const sapphire_state *spread, const sapphire_state *serial);
