/* Flexible GMRES on callbacks, for a matrix whose small residuals hide large errors. */
#include "solve/gmres.h"
#include "support/testing.h"

enum { SIZE = 200 };

typedef struct problem {
  double rates[SIZE];
  generator noise;
} problem;

static sapphire_status apply(void *context, const double *in, double *out) {
  const problem *const p = context;
  for (int i = 0; i < SIZE; i++)
    out[i] = p->rates[i] * (in[i] - (i ? 0.3 * in[i - 1] : 0));
  return SAPPHIRE_OK;
}

/* It is another one at every call. */
static sapphire_status precondition(void *context, const double *in, double *out) {
  problem *const p = context;
  const double factor = random_real(&p->noise, 0.7, 1.3);
  for (int i = 0; i < SIZE; i++)
    out[i] = factor * random_real(&p->noise, 0.99, 1.01) * in[i] / p->rates[i];
  return SAPPHIRE_OK;
}

START_TEST(the_error_meets_the_goal_with_a_varying_preconditioner)
{
  problem p = {.noise = {5 + (uint64_t)_i}};
  double exact[SIZE];
  for (int i = 0; i < SIZE; i++) {
    p.rates[i] = pow(10, -4.0 * i / SIZE);
    exact[i] = random_real(&p.noise, -1, 1);
  }
  sph_gmres gmres = {0};
  OK(sph_gmres_reserve(&gmres, (sph_extent){SIZE, 1, NULL}, 1));
  OK(apply(&p, exact, gmres.basis[0]));
  OK(precondition(&p, gmres.basis[0], gmres.preconditioned[0]));
  sph_cycle cycle = {apply, precondition, &p, SPH_LONGEST_CYCLE, pow(10, -2 - _i), .gain = 1};
  OK(sph_gmres_cycle(&gmres, &cycle));
  ck_assert(cycle.error <= cycle.goal);
  NEAR(largest_difference(SIZE, exact, gmres.preconditioned[0]), 0, cycle.goal);
  sph_gmres_free(&gmres);
}
END_TEST

TEST_MAIN("flexible GMRES", {the_error_meets_the_goal_with_a_varying_preconditioner, 5})
