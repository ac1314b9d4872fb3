/* The library's flexible GMRES against SUNDIALS' SPFGMR, for the same number of iterations on one
 * problem: upwind advection and diffusion on a square, preconditioned by its diagonal. That costs
 * so little that the times are mostly the Krylov methods' own. */
#include "integrator/versions.h"
#include "measure.h"
#include "solve/gmres.h"

#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_spfgmr.h>

static const double diagonal = 5.1;

typedef struct problem {
  int64_t side;
  int iterations;
  N_Vector b, x;
  SUNLinearSolver solver;
  sph_gmres gmres;
} problem;

static sapphire_status apply(void *context, const double *in, double *out) {
  const int64_t n = ((const problem *)context)->side;
  for (int64_t i = 0; i < n * n; i++)
    out[i] = diagonal * in[i] - (i > 0 ? 2 * in[i - 1] : 0) - (i + 1 < n * n ? in[i + 1] : 0) -
             (i >= n ? in[i - n] : 0) - (i + n < n * n ? in[i + n] : 0);
  return SAPPHIRE_OK;
}

static sapphire_status precondition(void *context, const double *in, double *out) {
  const int64_t n = ((const problem *)context)->side;
  for (int64_t i = 0; i < n * n; i++)
    out[i] = in[i] * (1 / diagonal);
  return SAPPHIRE_OK;
}

static int apply_theirs(void *context, N_Vector in, N_Vector out) {
  return (int)apply(context, N_VGetArrayPointer(in), N_VGetArrayPointer(out));
}

static int precondition_theirs(void *context, N_Vector in, N_Vector out, sunrealtype tolerance,
                               int side) {
  return (int)precondition(context, N_VGetArrayPointer(in), N_VGetArrayPointer(out));
}

static void solve_ours(void *context) {
  problem *const p = context;
  const sph_extent extent = {p->side * p->side, 0, NULL};
  OK(sph_gmres_reserve(&p->gmres, extent, 1));
  (void)sph_vector_copy(extent, N_VGetArrayPointer(p->b), p->gmres.basis[0]);
  OK(precondition(p, p->gmres.basis[0], p->gmres.preconditioned[0]));
  OK(sph_gmres_cycle(&p->gmres, &(sph_cycle){apply, precondition, p, p->iterations, .gain = 1}));
}

static void solve_theirs(void *context) {
  problem *const p = context;
  (void)SUNLinSolSetZeroGuess(p->solver, SUNTRUE);
  (void)SUNLinSolSolve(p->solver, NULL, p->x, p->b, 0);
}

/* Prints a row, and returns whether both methods reached the same iterate. */
static bool compare(int64_t side, int iterations, SUNContext context) {
  const int64_t size = side * side;
  problem p = {.side = side, .iterations = iterations};
  p.b = N_VNew_Serial((sunindextype)size, context);
  (void)N_VEnableFusedOps_Serial(p.b, SUNTRUE);
  p.x = N_VClone(p.b);
  generator g = {1};
  for (int64_t i = 0; i < size; i++)
    N_VGetArrayPointer(p.b)[i] = random_real(&g, 0, 1);
  p.solver = SUNLinSol_SPFGMR(p.b, SUN_PREC_RIGHT, iterations, context);
  (void)SUNLinSolSetATimes(p.solver, &p, apply_theirs);
  (void)SUNLinSolSetPreconditioner(p.solver, &p, NULL, precondition_theirs);
  (void)SUNLinSolInitialize(p.solver);
  const double ours = best_time(solve_ours, &p, 0.5);
  const double theirs = best_time(solve_theirs, &p, 0.5);
  const double *const x = N_VGetArrayPointer(p.x);
  const double difference =
      largest_difference(size, x, p.gmres.preconditioned[0]) / largest_magnitude(size, x);
  printf("| %ld | %d | %.3g ms | %.3g ms | %.2f | %.0e |\n", (long)size, iterations, 1e3 * ours,
         1e3 * theirs, theirs / ours, difference);
  sph_gmres_free(&p.gmres);
  (void)SUNLinSolFree(p.solver);
  N_VDestroy(p.b);
  N_VDestroy(p.x);
  return difference < 1e-9;
}

int main(void) {
  char message[SPH_SUNDIALS_MESSAGE_SIZE];
  SUNContext context = NULL;
  bool agree = sph_sundials_create_context(message, &context);
  printf("| Unknowns | Iterations | Ours | SPFGMR | Ratio | Difference |\n");
  printf("| --- | --- | --- | --- | --- | --- |\n");
  for (int i = 0; agree && i < 4; i++)
    agree = compare(i / 2 ? 700 : 100, i % 2 ? 30 : 10, context);
  (void)SUNContext_Free(&context);
  return agree ? EXIT_SUCCESS : EXIT_FAILURE;
}
