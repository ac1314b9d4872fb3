#include "operator/view.h"

static unsigned class_of(const sph_product *product) {
  if (product->form->kind == SPH_STREAMING)
    return SPH_VIEW_ADVECTION;
  if (product->facts & sph_fact(SPH_FACT_INERTIAL, true))
    return SPH_VIEW_INERTIAL;
  return product->part & (SPH_TRANSPORT | SPH_FORCING) ? SPH_VIEW_REST : 0;
}

sapphire_status sph_view_take(sph_view *view, const sph_operator *whole, unsigned keeps) {
  const sph_grid_axis *const axis = &whole->dg->grid.axes[SPH_P];
  SPH_TRY(sph_buffer_reserve(&view->no_speeds, axis->cells * axis->nodes, sizeof(double)));
  sph_operator *const op = &view->op;
  const sph_buffer rates = op->rates;
  *op = *whole;
  op->rates = rates;
  op->count = 0;
  op->reactions = (sph_reactions){0};
  for (int part = 0; part < SPH_PARTS; part++)
    op->radius_version[part] = -1;
  for (const sph_product *p = whole->products; p < whole->products + whole->count; p++) {
    if (!(class_of(p) & keeps))
      continue;
    sph_product *const kept = &op->products[op->count++];
    *kept = *p;
    if (class_of(p) == SPH_VIEW_ADVECTION)
      kept->tables[SPH_SPEEDS] = view->no_speeds;
    sph_reactions_merge(&op->reactions, kept);
  }
  return SAPPHIRE_OK;
}

void sph_view_free(sph_view *view) {
  sph_buffer_free(&view->no_speeds);
  sph_buffer_free(&view->op.rates);
}
