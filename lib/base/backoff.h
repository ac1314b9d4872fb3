/* Decides when parallel regions are not worth starting. OpenMP's threads spin at their barriers, so
 * when another process takes a core, each region can wait for a whole time slice of the scheduler.
 *
 * An account holds the seconds that regions have saved over doing their shares in turn. Once it is
 * overdrawn, regions pause for a multiple of the debt, and are then tried again. The multiple grows
 * while they keep losing, so the trials cost a small and falling part of the run. */
#pragma once

#include "base/assert.h"
#include "base/numeric.h"

/* In seconds. The credit absorbs the odd late thread on an idle machine, and the overdraft the time
 * that threads take to wake. */
#define SPH_MOST_CREDIT 20e-3
#define SPH_OVERDRAFT 2e-3
#define SPH_LONGEST_PAUSE 1.0

/* A pause lasts 8, 32, 128 and from then on 512 debts. A trial costs more than its debt, since the
 * threads that it woke go on spinning for some 20 ms. */
enum { SPH_FIRST_MULTIPLE = 8, SPH_MOST_SETBACKS = 3 };

/* Zero-initialise it. */
typedef struct sph_backoff {
  double balance; /* from -SPH_OVERDRAFT to SPH_MOST_CREDIT */
  double paused_from, paused_until;
  int setbacks; /* the pauses since the account was last full, up to SPH_MOST_SETBACKS */
} sph_backoff;

/* A clock that is set back ends the pause. */
static inline bool sph_backoff_is_paused(const sph_backoff *backoff, double now) {
  return now >= backoff->paused_from && now < backoff->paused_until;
}

/* Books a region that lasted from `start` to `end`, whose threads worked for `busy` in all. */
static inline void sph_backoff_record(sph_backoff *backoff, double start, double end, double busy) {
  backoff->balance = sph_min(backoff->balance + busy - (end - start), SPH_MOST_CREDIT);
  if (backoff->balance == SPH_MOST_CREDIT) {
    backoff->setbacks = 0;
  } else if (backoff->balance < -SPH_OVERDRAFT) {
    const double pause = -backoff->balance * (SPH_FIRST_MULTIPLE << 2 * backoff->setbacks);
    *backoff = (sph_backoff){.paused_from = end,
                             .paused_until = end + sph_min(pause, SPH_LONGEST_PAUSE),
                             .setbacks = (int)sph_imin(backoff->setbacks + 1, SPH_MOST_SETBACKS)};
  }
  SPH_ASSERT(backoff->balance >= -SPH_OVERDRAFT && backoff->balance <= SPH_MOST_CREDIT);
}
