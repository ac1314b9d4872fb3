/* Builds the equation's matrices as products of A and Omega. */
#include "expansion/angular.h"

#include "expansion/ladder.h"

static sapphire_status build_products(sph_sparse *matrices) {
  const sph_sparse *const direction = matrices + SPH_DIRECTION;
  const sph_sparse *const rotation = matrices + SPH_ROTATION;
  for (int a = 0; a < 3; a++) {
    const int b = (a + 1) % 3;
    const int c = (a + 2) % 3;
    const sph_summand cross[2] = {{1, &direction[b], &rotation[c]},
                                  {-1, &direction[c], &rotation[b]}};
    SPH_TRY(sph_sparse_sum_products(2, cross, &matrices[SPH_TURN + a]));
  }
  for (int ab = 0; ab < 9; ab++) {
    const sph_summand stress = {1, &direction[ab / 3], &direction[ab % 3]};
    const sph_summand shear = {1, &direction[ab / 3], &matrices[SPH_TURN + ab % 3]};
    SPH_TRY(sph_sparse_sum_products(1, &stress, &matrices[SPH_STRESS + ab]));
    SPH_TRY(sph_sparse_sum_products(1, &shear, &matrices[SPH_SHEAR + ab]));
  }
  return SAPPHIRE_OK;
}

sapphire_status sph_angular_create(int lmax, bool with_products, sph_angular *angular) {
  *angular = (sph_angular){.count = with_products ? SPH_ANGULAR_MATRICES : SPH_TURN};
  for (int i = 0; i < SPH_TURN; i++)
    SPH_TRY(sph_ladder_matrix(lmax + 1, (sapphire_matrix)i, &angular->matrices[i]));
  return with_products ? build_products(angular->matrices) : SAPPHIRE_OK;
}

sapphire_status sph_angular_select(const sph_angular *whole, int count, const int *modes,
                                   const int *slots, sph_angular *selected) {
  SPH_ASSERT(whole->count == SPH_TURN || whole->count == SPH_ANGULAR_MATRICES);
  *selected = (sph_angular){.count = whole->count};
  for (int i = 0; i < whole->count; i++)
    SPH_TRY(sph_sparse_select(&whole->matrices[i], count, modes, slots, &selected->matrices[i]));
  return SAPPHIRE_OK;
}

void sph_angular_free(sph_angular *angular) {
  for (int i = 0; i < angular->count; i++)
    sph_sparse_free(&angular->matrices[i]);
}
