/* A model: the species, the terms that are on, and the fields. */
#pragma once

#include "base/memory.h"
#include "mesh/mesh.h"
#include "model/field.h"

enum { SPH_FIELDS = SAPPHIRE_FIELD_INJECTION + 1, SPH_TERMS = SAPPHIRE_TERM_RADIATION + 1 };

/* All numbers are finite, and the mass is positive. Each field is valid and of the kind that its
 * position names. Weights, if given, are at least two; none is negative, and the first is 0. */
struct sapphire_model {
  sph_references references;
  int64_t revision; /* rises when anything changes but a field; those have their own */
  double mass, charge;
  double lorentz_factor; /* 0 until it is set */
  bool terms[SPH_TERMS];
  double radiation_constant;
  int weight_count; /* 0 for the default scattering */
  double *weights;
  bool injection_is_pinned[SPH_AXES];
  double injection_point[SPH_AXES];
  sph_field fields[SPH_FIELDS];
};

/* Gives a field as values on a grid, or says that those values have changed. */
void sph_model_set_gridded(sapphire_model *model, sapphire_field field, sph_gridded *gridded);

/* gamma m */
static inline double sph_energy(const sapphire_model *model, double p) {
  return hypot(model->mass, p);
}

/* V */
static inline double sph_speed(const sapphire_model *model, double p) {
  return p / sph_energy(model, p);
}

/* The rate at which scattering damps the harmonics of order l, over nu. */
static inline double sph_scattering_weight(const sapphire_model *model, int l) {
  SPH_ASSERT(l >= 0 &&
             (model->weight_count == 0 || (model->weight_count > 1 && model->weights[0] == 0)));
  return model->weight_count ? model->weights[sph_imin(l, model->weight_count - 1)]
                             : l * (l + 1) / 2.0;
}
