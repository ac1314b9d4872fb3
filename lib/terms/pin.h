/* Where on a mesh the injection is pinned. */
#pragma once

#include "space/dg.h"

static inline bool sph_injects(const sapphire_dg *dg) {
  return dg->model->terms[SAPPHIRE_TERM_SOURCE] &&
         sph_field_is_given(&dg->model->fields[SAPPHIRE_FIELD_INJECTION]);
}

/* Along one axis, in the mesh's numbers. */
typedef struct sph_pin {
  bool pinned; /* the rest holds only if it is */
  int64_t cell;
  double fraction; /* of the way through that cell */
  int64_t edge;    /* on which it lies to round-off, or -1 */
  int64_t face;    /* the same if it is between two cells, as the number of the upper one; or -1 */
} sph_pin;

/* Finds no pin unless the model injects. Fails if the pin lies outside the mesh. */
sapphire_status sph_pin_find(const sapphire_dg *dg, int axis, sph_pin *found);
