/* What a host pays per cell and step, and how far its pressure is from a converged one.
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
static double run(stirred *s, double light_speed) {
  double seconds = 0;
  OK(sapphire_host_set_light_speed(s->g.host, light_speed));
  stirred_run(s, FIRST_STEPS, FIRST_STEPS);
  for (int step = 0; step < TIMED_STEPS; step++) {
    stirred_move(s, stirred_step(s));
    const double before = seconds_now();
    OK(sapphire_host_advance(s->g.host, s->t));
    seconds += seconds_now() - before;
  }
  return 1e6 * seconds / TIMED_STEPS / pow(s->how.cells, s->how.dimensions);
}

static void measure(stirring how, double light_speed) {
  stirred timed;
  stirred converged;
  stirred_create(&timed, how);
  const double cost = run(&timed, light_speed);
  how.degree = 2;
  stirred_create(&converged, how);
  OK(sapphire_integrator_set_tolerances(converged.integrator, 1e-4, 0));
  run(&converged, 1);
  printf("| %d%s | %g | %g | %.3g µs | %.2f %% |\n", how.cells, how.dimensions == 2 ? "²" : "³",
         how.thickness, light_speed, cost, 100 * stirred_distance(&timed, &converged));
  stirred_free(&timed);
  stirred_free(&converged);
}

static void measure_sizes(void) {
  printf("dimensions,cells,microseconds\n");
  for (int dimensions = 2; dimensions <= 3; dimensions++)
    for (int cells = dimensions == 2 ? 32 : 16; cells <= (dimensions == 2 ? 512 : 64); cells *= 2) {
      stirred s;
      stirred_create(&s, box(dimensions, cells, 100));
      printf("%d,%d,%.3g\n", dimensions, cells, run(&s, 1));
      stirred_free(&s);
    }
}

int main(int argc, char **argv) {
  if (argc > 1 && strcmp(argv[1], "sizes") == 0) {
    measure_sizes();
    return 0;
  }
  printf("| Host's cells | νΔx/c | Speed of light | Per cell and step | Largest error of P |\n");
  printf("| --- | --- | --- | --- | --- |\n");
  measure(box(2, 64, 1e5), 1);
  measure(box(2, 64, 100), 1);
  measure(box(2, 64, 1), 1);
  measure(box(2, 64, 0.01), 1);
  measure(box(3, 32, 100), 1);
  return 0;
}
