#include "host/overlap.h"

#include "base/numeric.h"

sapphire_status sph_overlap_create(const sapphire_dg *dg, int axis, const double *edges,
                                   int64_t first, int64_t end, sph_overlap *overlap) {
  const sph_axis *const own = &dg->mesh->axes[axis];
  const sph_grid_axis *const mine = &dg->grid.axes[axis];
  SPH_TRY(SPH_RENEW(overlap->pieces, end - first + mine->cells));
  overlap->count = 0;
  if (own->cells == 0)
    overlap->pieces[overlap->count++] = (sph_piece){.host_width = 1, .width = 1, .integrals = {1}};
  for (int64_t host = first, cell = mine->first; host < end && cell < mine->first + mine->cells;) {
    const double lower = sph_max(edges[host], own->edges[cell]);
    const double upper = sph_min(edges[host + 1], own->edges[cell + 1]);
    const double width = edges[host + 1] - edges[host];
    if (upper - lower > 1e-13 * sph_min(width, sph_axis_width(own, cell))) { /* else round-off */
      sph_piece *const piece = &overlap->pieces[overlap->count++];
      *piece =
          (sph_piece){.host_cell = host,
                      .cell = cell - mine->first,
                      .host_width = width,
                      .width = upper - lower,
                      .offset = ((lower - own->edges[cell]) - (own->edges[cell + 1] - upper)) / 2};
      sph_basis_integrate(&dg->basis, own, cell, lower, upper, piece->integrals);
    }
    *(edges[host + 1] < own->edges[cell + 1] ? &host : &cell) += 1;
  }
  return SAPPHIRE_OK;
}

void sph_box_integrals(const sph_grid *grid, const sph_piece *const box[3], double *integrals) {
  for (int k = 0; k < grid->axes[2].nodes; k++)
    for (int j = 0; j < grid->axes[1].nodes; j++)
      for (int i = 0; i < grid->axes[0].nodes; i++)
        *integrals++ = box[0]->integrals[i] * box[1]->integrals[j] * box[2]->integrals[k];
}
