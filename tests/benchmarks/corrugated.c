/* A steady corrugated shock with five million unknowns, and the same without corrugation. */
#include "support/corrugated.h"
#include "measure.h"

typedef struct outcome {
  corrugated shock;
  int64_t unknowns, iterations;
  double seconds, f[2]; /* downstream, at p = 20 and 200 */
} outcome;

static void solve(void *result) {
  outcome *const o = result;
  const double start = seconds_now();
  rig r = corrugated_rig(&o->shock);
  rig_start(&r, NULL, NULL, 0);
  OK(sapphire_state_solve_steady(r.state, 0, &o->iterations));
  o->seconds = seconds_now() - start;
  OK(sapphire_dg_get_unknowns(r.dg, &o->unknowns));
  for (int i = 0; i < 2; i++)
    o->f[i] = rig_coefficient(&r, 5, 7, i ? 200 : 20, 0);
  rig_end(&r);
}

int main(void) {
  const char *const names[] = {"corrugated", "flat", "planar, in (x, ln p)"};
  outcome runs[] = {{.shock = {2, {64, 16, 46}, 1, 2}},
                    {.shock = {0, {64, 16, 46}, 1, 2}},
                    {.shock = {0, {64, 0, 46}, 1, 2}}};
  printf("| Shock | Unknowns | Iterations | Time | Memory | Index | f_000 at p = 200 |\n");
  printf("| --- | --- | --- | --- | --- | --- | --- |\n");
  for (int i = 0; i < COUNT(runs); i++) {
    const outcome *const o = &runs[i];
    const double megabytes = megabytes_apart(solve, &runs[i], sizeof runs[i]);
    printf("| %s | %.3g M | %d | %.3g s | %.0f MB | %.4f | %.9e |\n", names[i],
           (double)o->unknowns / 1e6, (int)o->iterations, o->seconds, megabytes,
           log10(o->f[1] / o->f[0]), o->f[1]);
  }
  return fabs(runs[1].f[1] / runs[2].f[1] - 1) < 1e-8 ? EXIT_SUCCESS : EXIT_FAILURE;
}
