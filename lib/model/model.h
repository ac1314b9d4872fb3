#pragma once

#include "base/memory.h"
#include "model/field.h"

enum { SPH_FIELDS = SAPPHIRE_FIELD_ACCELERATION + 1, SPH_TERMS = SAPPHIRE_TERM_SOURCE + 1 };

struct sapphire_model {
  sph_references references;
  int64_t revision; /* rises when the species or a term changes; fields have their own */
  double mass, charge;
  double lorentz_factor; /* 0 until it is set */
  bool terms[SPH_TERMS];
  sph_field fields[SPH_FIELDS];
};

/* Gives a field as values on a grid, or says that those values have changed. */
void sph_model_set_gridded(sapphire_model *model, sapphire_field field, sph_gridded *gridded);
