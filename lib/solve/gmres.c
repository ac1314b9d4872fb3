/* The Arnoldi process, its least-squares problem, and the estimate of the error. */
#include "solve/gmres.h"

#include "base/numeric.h"

#include <float.h>

/* The Hessenberg matrix, by columns, kept triangular by Givens rotations. */
typedef struct least_squares {
  int size;
  double columns[SPH_LONGEST_CYCLE][SPH_LONGEST_CYCLE + 1];
  double cosine[SPH_LONGEST_CYCLE], sine[SPH_LONGEST_CYCLE];
  double right[SPH_LONGEST_CYCLE + 1];
  double solution[SPH_LONGEST_CYCLE];
  double residual[SPH_LONGEST_CYCLE + 1];                        /* its direction, in the basis */
  double products[SPH_LONGEST_CYCLE + 1][SPH_LONGEST_CYCLE + 1]; /* of the preconditioned vectors */
} least_squares;

void sph_gmres_free(sph_gmres *gmres) {
  for (int i = 0; i <= SPH_LONGEST_CYCLE; i++) {
    sph_free(gmres->basis[i]);
    sph_free(gmres->preconditioned[i]);
  }
  *gmres = (sph_gmres){0};
}

sapphire_status sph_gmres_reserve(sph_gmres *gmres, sph_extent extent, int pairs) {
  if (gmres->extent.size != extent.size)
    sph_gmres_free(gmres);
  gmres->extent = extent;
  for (int i = 0; i < pairs; i++) {
    if (!gmres->basis[i])
      SPH_TRY(SPH_ALLOCATE(gmres->basis[i], extent.size));
    if (!gmres->preconditioned[i])
      SPH_TRY(SPH_ALLOCATE(gmres->preconditioned[i], extent.size));
  }
  return SAPPHIRE_OK;
}

static void divide(sph_extent extent, double norm, double *vector) {
  const double scale = norm > 0 ? 1 / norm : 0;
  (void)sph_vector_combine(extent, 1, &scale, (const double *[]){vector}, vector);
}

static double normalise(sph_extent extent, double *vector) {
  const double norm = sqrt(sph_vector_dot(extent, vector, vector));
  divide(extent, norm, vector);
  return norm;
}

/* Modified Gram-Schmidt. */
static void orthogonalise(const sph_gmres *gmres, int last, double *column) {
  double *const vector = gmres->basis[last];
  for (int i = 0; i < last; i++) {
    column[i] = sph_vector_dot(gmres->extent, gmres->basis[i], vector);
    (void)sph_vector_add(gmres->extent, 1, vector, -column[i], gmres->basis[i], vector);
  }
  column[last] = normalise(gmres->extent, vector);
}

static void rotate(double cosine, double sine, double *pair) {
  const double first = cosine * pair[0] + sine * pair[1];
  pair[1] = cosine * pair[1] - sine * pair[0];
  pair[0] = first;
}

/* Takes in the newest column. Returns false if it adds nothing. */
static bool extend(least_squares *problem) {
  const int last = problem->size;
  double *const column = problem->columns[last];
  for (int i = 0; i < last; i++)
    rotate(problem->cosine[i], problem->sine[i], column + i);
  const double length = hypot(column[last], column[last + 1]);
  if (!(length > 0))
    return false;
  problem->cosine[last] = column[last] / length;
  problem->sine[last] = column[last + 1] / length;
  column[last] = length;
  rotate(problem->cosine[last], problem->sine[last], problem->right + last);
  for (int i = 0; i <= last; i++)
    problem->residual[i] *= -problem->sine[last];
  problem->residual[last + 1] = problem->cosine[last];
  problem->size++;
  return true;
}

static void solve_triangle(least_squares *problem) {
  for (int i = problem->size - 1; i >= 0; i--) {
    double sum = problem->right[i];
    for (int j = i + 1; j < problem->size; j++)
      sum -= problem->columns[j][i] * problem->solution[j];
    problem->solution[i] = sum / problem->columns[i][i];
  }
}

static void add_products(const sph_gmres *gmres, int last, least_squares *problem) {
  double *const *const z = gmres->preconditioned;
  for (int i = 0; i <= last; i++)
    problem->products[last][i] = sph_vector_dot(gmres->extent, z[last], z[i]);
}

/* The norm of a combination of the first preconditioned vectors, but at least its round-off. */
static double combined_norm(const least_squares *problem, int count, const double *factors) {
  double diagonal = 0;
  double mixed = 0;
  for (int i = 0; i < count; i++) {
    diagonal += factors[i] * factors[i] * problem->products[i][i];
    for (int j = 0; j < i; j++)
      mixed += 2 * factors[i] * factors[j] * problem->products[i][j];
  }
  return sqrt(sph_max(diagonal + mixed, DBL_EPSILON * diagonal));
}

sapphire_status sph_gmres_cycle(sph_gmres *gmres, sph_cycle *cycle) {
  double *const *const z = gmres->preconditioned;
  least_squares problem = {.right = {normalise(gmres->extent, gmres->basis[0])}, .residual = {1}};
  divide(gmres->extent, problem.right[0], z[0]);
  add_products(gmres, 0, &problem);
  const double first = problem.right[0] * sqrt(problem.products[0][0]);
  cycle->error = cycle->gain * first;
  /* Much further, the basis loses its orthogonality and only a restart makes progress. */
  const double exhausted = 1e-11 * problem.right[0];
  while (cycle->error > cycle->goal && problem.size < cycle->length &&
         fabs(problem.right[problem.size]) > exhausted) {
    const int next = problem.size + 1;
    SPH_TRY(sph_gmres_reserve(gmres, gmres->extent, next + 1));
    SPH_TRY(cycle->apply(cycle->context, z[next - 1], gmres->basis[next]));
    orthogonalise(gmres, next, problem.columns[next - 1]);
    if (!extend(&problem))
      break;
    solve_triangle(&problem);
    SPH_TRY(cycle->precondition(cycle->context, gmres->basis[next], z[next]));
    add_products(gmres, next, &problem);
    cycle->gain = sph_max(cycle->gain, combined_norm(&problem, next, problem.solution) / first);
    cycle->error = cycle->gain * fabs(problem.right[next]) *
                   combined_norm(&problem, next + 1, problem.residual);
  }
  (void)sph_vector_combine(gmres->extent, problem.size, problem.solution, (const double *const *)z,
                           z[0]);
  return SAPPHIRE_OK;
}
