/* What a host pays per cell and step, and how far its pressure is from that of finer runs.
 * With the argument "sizes" it gives the cost against the size of the box instead. */
#include "measure.h"
#include "support/stirred.h"

#include <string.h>

enum { FIRST_STEPS = 2, TIMED_STEPS = 8 };

static stirring box(int dimensions, int cells, double thickness) {
  return (stirring){
      dimensions, cells, 12, 1, 1e6, 1e-3, thickness, 100, SAPPHIRE_BOUNDARY_PERIODIC};
}

/* Returns the microseconds per host cell and step. */
static double run(stirred *s) {
  double seconds = 0;
  stirred_run(s, FIRST_STEPS, FIRST_STEPS);
  for (int step = 0; step < TIMED_STEPS; step++) {
    stirred_move(s, stirred_step(s));
    const double before = seconds_now();
    OK(sapphire_host_advance(s->g.host, s->t));
    seconds += seconds_now() - before;
  }
  return 1e6 * seconds / TIMED_STEPS / pow(s->how.cells, s->how.dimensions);
}

/* The largest relative difference from the pressure of a run with tighter steps. */
static double distance_from(const stirred *timed, int degree, double steps_per_advance) {
  stirred finer;
  stirring how = timed->how;
  how.degree = degree;
  stirred_create(&finer, how);
  OK(sapphire_integrator_set_tolerances(finer.integrator, 1e-4, 0));
  OK(sapphire_integrator_set_max_step(finer.integrator, stirred_step(&finer) / steps_per_advance));
  run(&finer);
  const double distance = stirred_distance(timed, &finer);
  stirred_free(&finer);
  return distance;
}

/* Returns whether the steps leave the pressure right to 1 %. */
static bool measure(stirring how) {
  stirred timed;
  stirred_create(&timed, how);
  const double cost = run(&timed);
  const double of_steps = distance_from(&timed, 1, 8);
  printf("| %d%s | %g | %.3g µs | %.2g %% | %.2g %% |\n", how.cells,
         how.dimensions == 2 ? "²" : "³", how.thickness, cost, 100 * of_steps,
         100 * distance_from(&timed, 2, 1));
  stirred_free(&timed);
  return of_steps < 0.01;
}

static void measure_sizes(void) {
  printf("dimensions,cells,microseconds\n");
  for (int dimensions = 2; dimensions <= 3; dimensions++)
    for (int cells = dimensions == 2 ? 32 : 16; cells <= (dimensions == 2 ? 512 : 64); cells *= 2) {
      stirred s;
      stirred_create(&s, box(dimensions, cells, 100));
      printf("%d,%d,%.3g\n", dimensions, cells, run(&s));
      stirred_free(&s);
    }
}

int main(int argc, char **argv) {
  if (argc > 1 && strcmp(argv[1], "sizes") == 0) {
    measure_sizes();
    return 0;
  }
  printf("| Host's cells | νΔx/c | Per cell and step | Error of the steps | Against degree 2 |\n");
  printf("| --- | --- | --- | --- | --- |\n");
  const stirring boxes[] = {box(2, 64, 1e5), box(2, 64, 100), box(2, 64, 1), box(2, 64, 0.01),
                            box(3, 32, 100)};
  bool right = true;
  for (int i = 0; i < COUNT(boxes); i++)
    right &= measure(boxes[i]);
  return right ? EXIT_SUCCESS : EXIT_FAILURE;
}
