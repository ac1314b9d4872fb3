#pragma once

#include "analysis/moments.h"
#include "host/exchange.h"
#include "host/overlap.h"
#include "host/slopes.h"
#include "host/split.h"
#include "model/gridded.h"
#include "space/limiter.h"

#include <sapphire/host.h>

enum { SPH_HOST_FIELDS = SAPPHIRE_FIELD_SOURCE + 1 };

typedef struct sph_host_axis {
  int64_t cells, ghosts; /* an axis that the mesh lacks has one cell */
  double *edges;
} sph_host_axis;

/* An unbound array has no values. */
typedef struct sph_host_array {
  double *values; /* those of fields are only read */
  int64_t strides[3];
} sph_host_array;

typedef struct sph_host_field {
  sph_host_array arrays[3];
  sapphire_spectrum_fn spectrum;
  void *user;
  sph_gridded *gridded; /* from the start on, if any array is bound */
} sph_host_field;

/* In the library's units. */
typedef struct sph_host_units {
  double length, time, mass, magnetic_field;
} sph_host_units;

struct sapphire_host {
  sapphire_state *state, *earlier; /* the latter is the state before the latest step */
  sapphire_ode *ode;
  sapphire_integrator *integrator;
  sph_split split;
  sph_host_units units;
  sph_host_axis axes[3];
  sph_host_field fields[SPH_HOST_FIELDS];
  sph_host_array outputs[SPH_MOMENT_COMPONENTS], exchanged;
  double momentum_range[2];
  bool started, can_reject, limits;
  sph_limiter *limiter;
  sph_exchange exchange;
  sph_overlap overlaps[3];
  sph_moment_weights *weights;
  double *nodal_moments;
  double *unlimited; /* f_000, while the state holds the limited one */
  sph_slopes slopes;
};

static inline int64_t sph_host_axis_size(const sph_host_axis *axis) {
  return axis->cells + 2 * axis->ghosts;
}

static inline double *sph_host_element(const sph_host_array *array, int64_t i, int64_t j,
                                       int64_t k) {
  return array->values + i * array->strides[0] + j * array->strides[1] + k * array->strides[2];
}

static inline bool sph_host_field_is_bound(const sph_host_field *field) {
  return field->arrays[0].values || field->arrays[1].values || field->arrays[2].values;
}

/* Makes room for the snapshots of each bound field. The overlaps must exist. */
sapphire_status sph_host_create_fields(sapphire_host *host);

/* Checks the bound arrays, and changes nothing. */
sapphire_status sph_host_check_fields(const sapphire_host *host);

/* Adds the checked arrays as the newest snapshot, or as the only one, and tells the model. */
void sph_host_read_fields(sapphire_host *host, double t, bool only);

/* Forgets the newest snapshot. */
void sph_host_unread_fields(sapphire_host *host);

typedef enum sph_occasion { SPH_NO_STEP, SPH_AFTER_STEPS, SPH_AFTER_SPLIT_STEPS } sph_occasion;

/* Writes all outputs, from the limited state. Only split steps go on from that one: the others'
 * error control would follow the transient that each limiting starts. */
sapphire_status sph_host_write_moments(sapphire_host *host, sph_occasion occasion);
