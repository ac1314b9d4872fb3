/* The cost of a steady solve against its size, in a twisted field with thick cells.
 * Usage: sizes [the most cells per side, 64 by default] */
#include "measure.h"
#include "solve/boxes.h"

#include <time.h>

typedef struct outcome {
  twisted_box box;
  int64_t unknowns, iterations, estimate;
  double seconds;
} outcome;

static void solve(void *result) {
  outcome *const o = result;
  rig r = twisted_rig(&o->box);
  OK(sapphire_dg_estimate_memory(r.dg, SAPPHIRE_TASK_STEADY, 0, &o->estimate));
  OK(sapphire_dg_get_unknowns(r.dg, &o->unknowns));
  o->iterations = solve_steadily(&r);
  o->seconds = (double)clock() / CLOCKS_PER_SEC;
  rig_end(&r);
}

int main(int argc, char **argv) {
  const long most = argc > 1 ? strtol(argv[1], NULL, 10) : 64;
  const int sides[] = {4, 8, 12, 16, 24, 32, 48, 64};
  printf("| Cells | Unknowns | Iterations | CPU µs per unknown | Bytes per unknown | Estimate |\n");
  printf("| --- | --- | --- | --- | --- | --- |\n");
  for (int i = 0; i < COUNT(sides) && sides[i] <= most; i++) {
    outcome o = {.box = {3, sides[i], 1000, 100}};
    const double bytes = 1e6 * megabytes_apart(solve, &o, sizeof o);
    const double unknowns = (double)o.unknowns;
    printf("| %d³ | %.3g M | %d | %.1f | %.0f | %.0f |\n", sides[i], unknowns / 1e6,
           (int)o.iterations, 1e6 * o.seconds / unknowns, bytes / unknowns,
           (double)o.estimate / unknowns);
  }
  return 0;
}
