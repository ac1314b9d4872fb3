#include "adapt/settings.h"

#include "adapt/adapter.h"

/* Copies everything but what sph_dg_create() derives from its arguments, so that a new setting
 * carries over unlisted. A new derived or owned member must be listed here. */
static void copy_settings(const sapphire_dg *pattern, sapphire_dg *dg) {
  const sapphire_dg own = *dg;
  *dg = *pattern;
  dg->references = own.references;
  dg->mesh = own.mesh;
  dg->lmax = own.lmax;
  dg->modes = own.modes;
  dg->grid = own.grid;
  dg->isa = own.isa;
  dg->angular = own.angular;
  dg->greatest_cosine = own.greatest_cosine;
  dg->least_square_cosine = own.least_square_cosine;
}

/* An automatic kernel depends on the mesh, and stays automatic. */
static sapphire_status copy_kernel(const sapphire_dg *pattern, sapphire_dg *dg) {
  SPH_SCOPED_DG sapphire_dg *automatic = NULL;
  SPH_TRY(sph_dg_create(pattern->mesh, pattern->model, 0, 0, &automatic));
  if (automatic->isa == pattern->isa)
    return SAPPHIRE_OK;
  return sapphire_dg_set_kernel(dg,
                                (sapphire_kernel)(SAPPHIRE_KERNEL_PORTABLE + (int)pattern->isa));
}

sapphire_status sph_dg_create_like(const sapphire_dg *pattern, const sapphire_mesh *mesh, int lmax,
                                   sapphire_dg **dg) {
  SPH_TRY(sph_dg_create(mesh, pattern->model, lmax, pattern->basis.count - 1, dg));
  copy_settings(pattern, *dg);
  return copy_kernel(pattern, *dg);
}
