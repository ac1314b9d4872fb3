/* Advection along one spatial axis, with the speeds U_a + V A^a. */
#pragma once

#include "forms/form.h"

/* The flow along one axis on its faces, at the points of sph_points_on_faces(). */
typedef struct sph_face_flow {
  sph_samples inner;      /* all of U, as each cell has it at its own end */
  sph_samples crossing;   /* the one U_a with which both cells see the plasma cross the face */
  sph_samples downstream; /* as in sph_face; zero unless there are shocks */
} sph_face_flow;

/* `velocity` is at the nodes, and `speed` is V. */
sph_product sph_streaming(int axis, const sph_samples *velocity, const sph_face_flow *faces,
                          sph_factor_fn speed);

/* The product's samples and tables. */
enum { SPH_NODE_FLOW, SPH_INNER_FLOW, SPH_CROSSING_FLOW, SPH_DOWNSTREAM };
enum { SPH_SPEEDS, SPH_TRAITS };

/* Bits by space batch. The split form equals the strong one where the flow is even along a line. */
enum { SPH_SPLITS = 1, SPH_HAS_SHOCK = 2, SPH_AT_WALL = 4 };

static inline unsigned sph_streaming_traits(const sph_product *product, int64_t space_batch) {
  return ((const uint8_t *)product->tables[SPH_TRAITS].data)[space_batch];
}

static inline double sph_streaming_speed(const sph_product *product, const sph_grid *grid,
                                         int64_t slab, int level) {
  return ((const double *)product->tables[SPH_SPEEDS].data)[slab * grid->axes[SPH_P].nodes + level];
}

/* Waves may leave a continuous face freely only while nothing turns them back into the mesh with a
 * gain: no field or inertia across the axis does, nor, in several dimensions, any field or flow. */
static inline bool sph_is_transparent(const sph_system *system, int axis) {
  return !sph_system_has(system, SPH_FACT_OBLIQUE_INERTIA) &&
         !sph_system_has(system, SPH_ROTATION + (axis + 1) % 3) &&
         !sph_system_has(system, SPH_ROTATION + (axis + 2) % 3) &&
         (system->dg->grid.dimensions == 1 ||
          !(sph_system_has(system, SPH_FACT_FLOW) || sph_system_has(system, SPH_ROTATION + axis)));
}
