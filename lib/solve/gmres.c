#include "solve/gmres.h"

#include "base/numeric.h"

/* The Hessenberg matrix, by columns, kept triangular by Givens rotations. */
typedef struct least_squares {
  int size;
  double columns[SPH_LONGEST_CYCLE][SPH_LONGEST_CYCLE + 1];
  double cosine[SPH_LONGEST_CYCLE], sine[SPH_LONGEST_CYCLE];
  double right[SPH_LONGEST_CYCLE + 1];
  double solution[SPH_LONGEST_CYCLE];
} least_squares;

void sph_gmres_free(sph_gmres *gmres) {
  for (int i = 0; i <= SPH_LONGEST_CYCLE; i++)
    sph_free(gmres->basis[i]);
  *gmres = (sph_gmres){0};
}

sapphire_status sph_gmres_reserve(sph_gmres *gmres, sph_extent extent, int vectors) {
  if (gmres->extent.size != extent.size)
    sph_gmres_free(gmres);
  gmres->extent = extent;
  for (int i = 0; i < vectors; i++)
    if (!gmres->basis[i])
      SPH_TRY(SPH_ALLOCATE(gmres->basis[i], extent.size));
  return SAPPHIRE_OK;
}

static double normalise(sph_extent extent, double *vector) {
  const double norm = sqrt(sph_vector_dot(extent, vector, vector));
  const double scale = norm > 0 ? 1 / norm : 0;
  (void)sph_vector_combine(extent, 1, &scale, (const double *[]){vector}, vector);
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
  problem->size++;
  return true;
}

/* Returns the solution's norm. */
static double solve_triangle(least_squares *problem) {
  double square = 0;
  for (int i = problem->size - 1; i >= 0; i--) {
    double sum = problem->right[i];
    for (int j = i + 1; j < problem->size; j++)
      sum -= problem->columns[j][i] * problem->solution[j];
    problem->solution[i] = sum / problem->columns[i][i];
    square += problem->solution[i] * problem->solution[i];
  }
  return sqrt(square);
}

sapphire_status sph_gmres_cycle(sph_gmres *gmres, sph_cycle *cycle) {
  const double residual = normalise(gmres->extent, gmres->basis[0]);
  least_squares problem = {.right = {residual}};
  cycle->error = cycle->gain * residual;
  while (cycle->error > cycle->goal && problem.size < cycle->length) {
    const int next = problem.size + 1;
    SPH_TRY(sph_gmres_reserve(gmres, gmres->extent, next + 1));
    SPH_TRY(cycle->apply(cycle->context, gmres->basis[next - 1], gmres->basis[next]));
    orthogonalise(gmres, next, problem.columns[next - 1]);
    if (!extend(&problem))
      break;
    cycle->gain = sph_max(cycle->gain, solve_triangle(&problem) / residual);
    cycle->error = cycle->gain * fabs(problem.right[next]);
  }
  (void)sph_vector_combine(gmres->extent, problem.size, problem.solution,
                           (const double *const *)gmres->basis, gmres->basis[0]);
  return SAPPHIRE_OK;
}
