/* Locates the pins of the injection. */
#include "terms/pin.h"

#include "base/numeric.h"

sapphire_status sph_pin_find(const sapphire_dg *dg, int axis, sph_pin *found) {
  *found = (sph_pin){
      .pinned = sph_injects(dg) && dg->model->injection_is_pinned[axis], .edge = -1, .face = -1};
  if (!found->pinned)
    return SAPPHIRE_OK;
  SPH_REQUIRE(dg->grid.axes[axis].present,
              "the injection is pinned along %s, but the mesh lacks that axis; add it, or call "
              "sapphire_model_unpin_injection",
              sph_axis_name(axis));
  SPH_TRY(sph_mesh_locate(dg->mesh, axis, dg->model->injection_point[axis], &found->cell,
                          &found->fraction));
  if (sph_min(found->fraction, 1 - found->fraction) <= 1e-9)
    found->edge = found->cell + (found->fraction > 0.5);
  const sph_axis *const along = &dg->mesh->axes[axis];
  if (found->edge >= 0 &&
      (found->edge % along->cells || along->boundary[SPH_LOWER] == SAPPHIRE_BOUNDARY_PERIODIC))
    found->face = found->edge % along->cells;
  return SAPPHIRE_OK;
}
