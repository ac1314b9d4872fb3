/* exp(angle K) for K = axis.Omega, one l at a time. K is antisymmetric and -K^2 has the eigenvalues
 * m^2, so on each eigenvector of -K^2 the exponential is cos(m angle) + K sin(m angle) / m. */
#include "expansion/eigen.h"
#include "expansion/expansion.h"
#include "expansion/ladder.h"
#include "expansion/modes.h"

#include <string.h>

typedef struct rotation {
  sph_sparse omega[3];
  double axis[3], angle;
  double *generator, *vectors, *values, *work; /* for the largest block */
} rotation;

static void free_rotation(rotation *r) {
  for (int a = 0; a < 3; a++)
    sph_sparse_free(&r->omega[a]);
  sph_free(r->generator);
  sph_free(r->vectors);
  sph_free(r->values);
  sph_free(r->work);
}

static void fill_generator(rotation *r, int l) {
  const int64_t size = 2 * l + 1;
  const int64_t first = (int64_t)l * l;
  memset(r->generator, 0, (size_t)(size * size) * sizeof *r->generator);
  for (int a = 0; a < 3; a++)
    for (int64_t i = 0; i < size; i++)
      for (int64_t e = r->omega[a].start[first + i]; e < r->omega[a].start[first + i + 1]; e++)
        r->generator[i * size + r->omega[a].entries[e].column - first] +=
            r->axis[a] * r->omega[a].entries[e].value;
}

static double dot(int64_t size, const double *x, const double *y) {
  double sum = 0;
  for (int64_t i = 0; i < size; i++)
    sum += x[i] * y[i];
  return sum;
}

static sapphire_status add_block(rotation *r, int l, double *block, int64_t stride) {
  const int64_t size = 2 * l + 1;
  fill_generator(r, l);
  for (int64_t i = 0; i < size; i++)
    for (int64_t j = 0; j < size; j++)
      r->vectors[i * size + j] = dot(size, r->generator + i * size, r->generator + j * size);
  SPH_TRY(sph_symmetric_eigen((int)size, r->vectors, r->values, r->work));
  for (int k = 0; k < size; k++) {
    const int m = (k + 1) / 2;
    const double *const vector = r->vectors + k * size;
    const double cosine = cos(m * r->angle);
    const double sine = m ? sin(m * r->angle) / m : 0;
    for (int64_t i = 0; i < size; i++) {
      const double turned = cosine * vector[i] + sine * dot(size, r->generator + i * size, vector);
      for (int64_t j = 0; j < size; j++)
        block[i * stride + j] += turned * vector[j];
    }
  }
  return SAPPHIRE_OK;
}

sapphire_status sapphire_expansion_get_rotation(const sapphire_expansion *expansion,
                                                const double axis[3], double angle,
                                                double *matrix) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(expansion);
  SPH_REQUIRE_POINTER(matrix);
  SPH_REQUIRE(isfinite(angle), "angle = %g must be finite", angle);
  __attribute__((cleanup(free_rotation))) rotation r = {.angle = angle};
  SPH_TRY(sph_unit_vector("axis", axis, r.axis));
  const int lmax = expansion->lmax;
  const int widest = 2 * lmax + 1;
  for (int a = 0; a < 3; a++)
    SPH_TRY(sph_ladder_matrix(lmax, (sapphire_matrix)(SAPPHIRE_MATRIX_OMEGA_X + a), &r.omega[a]));
  SPH_TRY(SPH_ALLOCATE(r.generator, (int64_t)widest * widest));
  SPH_TRY(SPH_ALLOCATE(r.vectors, (int64_t)widest * widest));
  SPH_TRY(SPH_ALLOCATE(r.values, widest));
  SPH_TRY(SPH_ALLOCATE(r.work, sph_eigen_work(widest)));
  const int64_t size = sph_mode_count(lmax);
  memset(matrix, 0, (size_t)(size * size) * sizeof *matrix);
  for (int l = 0; l <= lmax; l++)
    SPH_TRY(add_block(&r, l, matrix + (size + 1) * l * l, size));
  return SAPPHIRE_OK;
}
