/* One problem on however many ranks and threads it is started with, for ranks.py. */
#include "mpi/ranks.h"
#include "measure.h"
#include "solve/boxes.h"
#include "space/state.h"
#include "support/corrugated.h"

#include <sys/resource.h>

static int swirl(double t, const double x[3], double p, double *u, void *user) {
  for (int a = 0; a < 3; a++)
    u[a] = 0.1 * sin(2 * M_PI * x[a]) * cos(2 * M_PI * x[(a + 1) % 3]);
  return 0;
}

static int blob(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(cos(2 * M_PI * x[0]) + cos(2 * M_PI * x[1]) + cos(2 * M_PI * x[2]) - p);
  return 0;
}

static rig periodic_rig(int dimensions) {
  rig r = rig_begin();
  for (int a = 0; a < dimensions; a++)
    rig_axis(&r, a, dimensions == 2 ? 128 : 16, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  if (dimensions == 3)
    rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 8, 1, 10, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, swirl, NULL, SAPPHIRE_STEADY);
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 1, 2, 3);
  rig_discretise(&r, 3, dimensions == 2 ? 3 : 1);
  OK(sapphire_dg_set_fluxes(r.dg, SAPPHIRE_FLUX_UPWIND, SAPPHIRE_FLUX_HLL));
  return r;
}

static double peak_megabytes(void) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return (double)usage.ru_maxrss * 1024 / 1e6;
}

static void print_largest(const char *name, double value) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  if (own_rank() == 0)
    printf("%s = %.10g\n", name, value);
}

/* The best of a few rounds, each of `units` steps or of one steady solve. */
static void measure(rig *r, int rounds, int units) {
  sph_team *const team = r->dg->team;
  int64_t iterations = 0;
  double best = INFINITY;
  for (int round = 1; round <= rounds; round++) {
    if (team)
      team->traffic = (sph_traffic){0};
    const double start = seconds_now();
    OK(units > 1 ? sapphire_integrator_advance(r->integrator, 1e-4 * units * round)
                 : sapphire_state_solve_steady(r->state, 0, &iterations));
    best = fmin(best, seconds_now() - start);
  }
  const sph_traffic traffic = team ? team->traffic : (sph_traffic){0};
  print_largest("seconds", best / units);
  print_largest("iterations", (double)iterations);
  print_largest("reductions", (double)traffic.reductions / units);
  print_largest("messages", (double)traffic.messages / units);
  print_largest("bytes", 8 * (double)traffic.numbers / units);
}

/* The arguments are the problem, 0 to 4, and the number of rounds. */
int main(int argc, char **argv) {
  int level = 0;
  if (argc != 3 || MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level) != MPI_SUCCESS)
    return EXIT_FAILURE;
  const int problem = (int)strtol(argv[1], NULL, 10);
  const double idle = peak_megabytes();
  corrugated shocks[2] = {{0, {512, 0, 64}, 7, 2}, {2, {64, 8, 12}, 1, 2}};
  twisted_box box = {3, 16, 1000, 100};
  rig r = problem < 2    ? periodic_rig(2 + problem)
          : problem == 4 ? twisted_rig(&box)
                         : corrugated_rig(&shocks[problem - 2]);
  OK(rig_spread(&r));
  rig_start(&r, problem < 2 ? blob : NULL, NULL, SAPPHIRE_ISOTROPIC);
  OK(sapphire_integrator_set_method(r.integrator, SAPPHIRE_METHOD_RK4));
  OK(sapphire_integrator_set_step(r.integrator, 1e-4));
  measure(&r, (int)strtol(argv[2], NULL, 10), problem < 2 ? 10 : 1);
  int64_t unknowns = 0;
  OK(sapphire_dg_get_unknowns(r.dg, &unknowns));
  print_largest("unknowns", (double)unknowns);
  print_largest("particles", rig_particles(&r));
  print_largest("megabytes", peak_megabytes() - idle);
  rig_end(&r);
  MPI_Finalize();
  return 0;
}
