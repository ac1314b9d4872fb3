/* The model's fields on the grid at one time. Each is sampled when a term first asks for it, and
 * kept until the field or the time makes it stale. */
#pragma once

#include "terms/flow.h"

typedef enum sph_location { SPH_AT_NODES, SPH_ON_MOMENTUM_FACES, SPH_LOCATIONS } sph_location;

/* Zero-initialise it. Samples keep their addresses, and those of a field not given are zero. */
typedef struct sph_background {
  const sapphire_dg *dg;
  double time, fixed_momentum;
  bool frozen; /* only one time will be asked for; the owner's to set */
  int64_t model_revision;
  sph_samples samples[SPH_FIELDS][SPH_LOCATIONS];
  sph_samples inflow[SPH_AXES][2];
  sph_flow flow;
} sph_background;

/* Moves it to time t. With `expires`, fields that are not declared steady are sampled again. */
sapphire_status sph_background_begin(sph_background *background, const sapphire_dg *dg, double t,
                                     bool expires);
void sph_background_free(sph_background *background);

/* NULL if the model does not give it. */
static inline const sph_field *sph_given_field(const sapphire_dg *dg, sapphire_field field) {
  return sph_field_is_given(&dg->model->fields[field]) ? &dg->model->fields[field] : NULL;
}

/* The nodes, at the background's time. */
sph_sampling sph_background_nodes(const sph_background *background);

sapphire_status sph_background_sample(sph_background *background, sapphire_field field,
                                      sph_location location, const sph_samples **samples);

/* Samples U at the nodes, and brings `background->flow` up to date. */
sapphire_status sph_background_flow(sph_background *background, const sph_samples **velocity);

/* Samples the inflow on each face that takes it. */
sapphire_status sph_background_inflow(sph_background *background);
