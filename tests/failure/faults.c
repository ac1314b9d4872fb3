#include "faults.h"

static struct {
  const fault_ranks *ranks;
  sapphire_status kind;
  int64_t countdown, blocks;
  bool fired, seen;
  const char *caller;
  double time;
} fault;

static bool strikes(sapphire_status kind) {
  if (kind != fault.kind || __atomic_sub_fetch(&fault.countdown, 1, __ATOMIC_RELAXED) != 0)
    return false;
  fault.fired = true;
  return true;
}

static void *faulty_calloc(size_t count, size_t size) {
  if (strikes(SAPPHIRE_ERROR_MEMORY))
    return NULL;
  __atomic_add_fetch(&fault.blocks, 1, __ATOMIC_RELAXED);
  return calloc(count, size);
}

static void counted_free(void *block) {
  __atomic_sub_fetch(&fault.blocks, 1, __ATOMIC_RELAXED);
  free(block);
}

/* This copy of the library's allocator takes the place of its own. */
#define calloc faulty_calloc
#define free counted_free
#include "base/memory.c" /* NOLINT(bugprone-suspicious-include) */

int callback_code(const char *name, double t) {
  const bool repeats = name == fault.caller && t == fault.time;
  fault.caller = name;
  fault.time = t;
  return !repeats && strikes(SAPPHIRE_ERROR_CALLBACK) ? 5 : 0;
}

static bool anywhere(bool fact) {
  return fault.ranks->anywhere ? fault.ranks->anywhere(fact) : fact;
}

bool met_fault(sapphire_status status, bool collective, const char *call) {
  const bool met = collective ? anywhere(fault.fired) : fault.fired;
  fault.seen |= met;
  fault.fired = false;
  fault.caller = NULL;
  const char *const cause = fault.kind == SAPPHIRE_ERROR_MEMORY ? "memory" : "returned 5";
  assert_status(status, met ? fault.kind : SAPPHIRE_OK, met ? cause : "", call, 0);
  return met;
}

int64_t fail_in_turn(faulty_run run, const fault_ranks *ranks, sapphire_status kind,
                     int64_t stride) {
  fault.ranks = ranks;
  fault.kind = kind;
  fault.countdown = 0;
  const int64_t blocks = fault.blocks;
  const double wanted = run(ranks);
  ck_assert(wanted != 0);
  for (int64_t turn = 0;; turn++) {
    fault.seen = false;
    fault.countdown = !ranks->takes_turn || ranks->takes_turn(turn) ? 1 + turn * stride : 0;
    RELATIVE(run(ranks), wanted, 1e-6);
    fault.countdown = 0;
    ck_assert_msg(fault.blocks == blocks, "turn %d leaks %d blocks", (int)turn,
                  (int)(fault.blocks - blocks));
    if (!anywhere(fault.seen))
      return turn;
  }
}
