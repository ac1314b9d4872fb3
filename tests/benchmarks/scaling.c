/* Time and memory per unknown at a usual size and at ten times that, beside the estimate. */
#include "fields.h"

typedef struct trial {
  const char *name;
  sapphire_task task;
  int lmax, degree;
  int cells[2][4];
  int size; /* which of the two */
  int64_t unknowns, estimate;
  double seconds;
} trial;

/* Ten steps, or the steady solve, with all of the set-up. */
static void run(void *result) {
  trial *const c = result;
  const double start = seconds_now();
  busy_flow flow = {0.1, 0};
  rig r = busy_rig(c->cells[c->size], &flow, SAPPHIRE_STEADY);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, busy_start, NULL,
            SAPPHIRE_STEADY | SAPPHIRE_ISOTROPIC | SAPPHIRE_THREAD_SAFE);
  rig_discretise(&r, c->lmax, c->degree);
  OK(sapphire_dg_estimate_memory(r.dg, c->task, 0, &c->estimate));
  OK(sapphire_dg_get_unknowns(r.dg, &c->unknowns));
  rig_start(&r, NULL, NULL, 0);
  const sapphire_method methods[] = {SAPPHIRE_METHOD_EXPLICIT, SAPPHIRE_METHOD_IMEX,
                                     SAPPHIRE_METHOD_IMPLICIT};
  const double step = c->task == SAPPHIRE_TASK_IMPLICIT ? 0.1 : 1e-5;
  OK(sapphire_integrator_set_step(r.integrator, step));
  if (c->task == SAPPHIRE_TASK_STEADY)
    OK(sapphire_state_solve_steady(r.state, 0, NULL));
  else
    rig_advance(&r, methods[c->task], 1e-5, 10 * step);
  c->seconds = seconds_now() - start;
  rig_end(&r);
}

int main(void) {
  trial trials[] = {
      {.name = "explicit, xy", SAPPHIRE_TASK_EXPLICIT, 3, 3, {{64, 64}, {208, 200}}},
      {.name = "explicit, xyz and p",
       SAPPHIRE_TASK_EXPLICIT,
       1,
       1,
       {{16, 16, 16, 8}, {32, 32, 32, 10}}},
      {.name = "IMEX, xy and p", SAPPHIRE_TASK_IMEX, 2, 2, {{16, 16, 0, 16}, {40, 32, 0, 32}}},
      {.name = "implicit, x and p",
       SAPPHIRE_TASK_IMPLICIT,
       1,
       1,
       {{256, 0, 0, 64}, {816, 0, 0, 200}}},
      {.name = "steady, x and p", SAPPHIRE_TASK_STEADY, 3, 1, {{256, 0, 0, 80}, {816, 0, 0, 250}}},
      {.name = "steady, xy and p, more p",
       SAPPHIRE_TASK_STEADY,
       1,
       1,
       {{32, 32, 0, 8}, {32, 32, 0, 80}}},
      {.name = "steady, xy", SAPPHIRE_TASK_STEADY, 1, 1, {{96, 96}, {304, 304}}},
      {.name = "steady, xyz", SAPPHIRE_TASK_STEADY, 1, 1, {{8, 8, 8}, {16, 18, 18}}}};
  printf("| Run | Unknowns | ns per unknown | Bytes per unknown | Estimate over peak memory |\n");
  printf("| --- | --- | --- | --- | --- |\n");
  for (int i = 0; i < COUNT(trials); i++) {
    double figures[4][2];
    for (int size = 0; size < 2; size++) {
      trial *const c = &trials[i];
      c->size = size;
      const double bytes = 1e6 * megabytes_apart(run, c, sizeof *c);
      figures[0][size] = (double)c->unknowns / 1e6;
      figures[1][size] = 1e9 * c->seconds / (double)c->unknowns;
      figures[2][size] = bytes / (double)c->unknowns;
      figures[3][size] = (double)c->estimate / bytes;
    }
    printf("| %s | %.3g M, %.3g M | %.0f, %.0f | %.0f, %.0f | %.2f, %.2f |\n", trials[i].name,
           figures[0][0], figures[0][1], figures[1][0], figures[1][1], figures[2][0], figures[2][1],
           figures[3][0], figures[3][1]);
  }
  return 0;
}
