#include "terms/background.h"

static void expire(sph_background *b, bool steady_too) {
  for (int field = 0; field < SPH_FIELDS; field++) {
    if (!steady_too && sph_field_is_steady(&b->dg->model->fields[field]))
      continue;
    for (int location = 0; location < SPH_LOCATIONS; location++)
      b->samples[field][location].current = false;
    for (int a = 0; a < 3 && field == SAPPHIRE_FIELD_VELOCITY; a++)
      b->flow.sampled[a].current = b->flow.beyond[a].current = false;
    for (int face = 0; face < 2 * SPH_AXES && field == SAPPHIRE_FIELD_INFLOW; face++)
      b->inflow[face / 2][face % 2].current = false;
  }
}

sapphire_status sph_background_begin(sph_background *background, const sapphire_dg *dg, double t,
                                     bool expires) {
  SPH_TRY(sph_dg_check_energy(dg));
  const bool renewed = background->model_revision != dg->model->revision;
  background->dg = dg;
  background->time = t;
  background->fixed_momentum = sph_fixed_momentum(dg->model);
  background->model_revision = dg->model->revision;
  if (renewed || expires)
    expire(background, renewed);
  return SAPPHIRE_OK;
}

sph_sampling sph_background_nodes(const sph_background *background) {
  const sapphire_dg *const dg = background->dg;
  return (sph_sampling){sph_grid_points(&dg->grid, &background->fixed_momentum), background->time,
                        dg->modes, dg->threads};
}

sapphire_status sph_background_sample(sph_background *background, sapphire_field field,
                                      sph_location location, const sph_samples **samples) {
  sph_sampling sampling = sph_background_nodes(background);
  if (location == SPH_ON_MOMENTUM_FACES)
    sampling.points = sph_points_on_faces(&background->dg->grid, sampling.points, SPH_P);
  *samples = &background->samples[field][location];
  return sph_samples_update(&background->samples[field][location],
                            sph_given_field(background->dg, field), &sampling, NULL);
}

sapphire_status sph_background_flow(sph_background *background, const sph_samples **velocity) {
  const sph_sampling nodes = sph_background_nodes(background);
  SPH_TRY(sph_background_sample(background, SAPPHIRE_FIELD_VELOCITY, SPH_AT_NODES, velocity));
  return sph_flow_update(&background->flow, background->dg,
                         sph_given_field(background->dg, SAPPHIRE_FIELD_VELOCITY), &nodes);
}

sapphire_status sph_background_inflow(sph_background *background) {
  const sph_grid *const grid = &background->dg->grid;
  const sph_field *const inflow = sph_given_field(background->dg, SAPPHIRE_FIELD_INFLOW);
  for (int face = 0; face < 2 * SPH_AXES; face++) {
    const int axis = face / 2;
    const int side = face % 2;
    if (grid->axes[axis].boundary[side] != SAPPHIRE_BOUNDARY_INFLOW)
      continue;
    SPH_REQUIRE(inflow,
                "the %s %s face is an inflow boundary, but the model has no inflow; set "
                "SAPPHIRE_FIELD_INFLOW",
                side ? "upper" : "lower", sph_axis_name(axis));
    sph_sampling boundary = sph_background_nodes(background);
    boundary.points = sph_points_on_boundary(grid, boundary.points, axis, side);
    SPH_TRY(sph_samples_update(&background->inflow[axis][side], inflow, &boundary, NULL));
  }
  return SAPPHIRE_OK;
}

void sph_background_free(sph_background *background) {
  for (int i = 0; i < SPH_FIELDS * SPH_LOCATIONS; i++)
    sph_samples_free(&background->samples[i / SPH_LOCATIONS][i % SPH_LOCATIONS]);
  for (int face = 0; face < 2 * SPH_AXES; face++)
    sph_samples_free(&background->inflow[face / 2][face % 2]);
  sph_flow_free(&background->flow);
}
