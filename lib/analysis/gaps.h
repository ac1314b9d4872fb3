/* The gaps between a field and the polynomials through its values at the nodes. A state cannot show
 * them, because it never sees what falls between the nodes.
 *
 * The field is probed along one axis at a time: on each line of nodes, at the same fractions of
 * every cell. */
#pragma once

#include "analysis/cell.h"
#include "space/samples.h"

/* A source or a rate is probed this far inside a cell, because it may be singular on a face. */
#define SPH_PROBE_INSET 1e-6

enum { SPH_MOST_PROBES = SPH_MOST_NODES + 1 };

/* [probe][node]: what the values at a line's nodes predict at its probes. */
typedef struct sph_prediction {
  double weights[SPH_MOST_PROBES][SPH_MOST_NODES];
} sph_prediction;

/* Set the first five members and zero the rest. */
typedef struct sph_gaps {
  const sapphire_dg *dg;
  const sph_field *field;
  bool spatial_only;
  int count; /* of probes on a line */
  double fractions[SPH_MOST_PROBES];
  sph_prediction prediction;
  double *positions[SPH_AXES]; /* [cell][probe] */
  double *pinned[SPH_AXES];    /* [cell][node]: the injection's pin, in place of the nodes */
  sph_samples nodes, probes[SPH_AXES];
} sph_gaps;

/* A field that is given, acts in the equation and is not a constant; else NULL. */
const sph_field *sph_varying_field(const sapphire_model *model, sapphire_field id);

/* Samples the field, which must be given, at the nodes and the probes. */
sapphire_status sph_gaps_sample(sph_gaps *gaps, double t);
void sph_gaps_free(sph_gaps *gaps);

static inline bool sph_adds_particles(sapphire_field id) {
  return id == SAPPHIRE_FIELD_SOURCE || id == SAPPHIRE_FIELD_INJECTION;
}

static inline bool sph_gaps_are_of_injection(const sph_gaps *gaps) {
  return gaps->field == &gaps->dg->model->fields[SAPPHIRE_FIELD_INJECTION];
}

static inline bool sph_gaps_are_pinned(const sph_gaps *gaps, int axis) {
  return sph_gaps_are_of_injection(gaps) && gaps->dg->model->injection_is_pinned[axis];
}

/* The particles that a unit of a source or an injection adds, per unit of the axis's coordinate. */
static inline double sph_gaps_density(const sph_gaps *gaps, double p) {
  return (sph_gaps_are_of_injection(gaps) ? 1 : p * p) / sph_dg_per_momentum(gaps->dg, p);
}

static inline bool sph_gaps_along(const sph_gaps *gaps, int axis) {
  return gaps->dg->grid.axes[axis].present && !sph_gaps_are_pinned(gaps, axis) &&
         (axis != SPH_P || (!gaps->spatial_only && sph_field_has_momentum(gaps->field)));
}

/* Whether a component is other than zero at any node, or at any probe along an axis. */
static inline bool sph_gaps_have(const sph_gaps *gaps, int component, int axis) {
  return sph_samples_has(&gaps->nodes, component) ||
         sph_samples_has(&gaps->probes[axis], component);
}

/* One component on one line of nodes, in the cells of a batch from `place` on. */
typedef struct sph_line {
  sph_place place;
  int component, axis, number;
} sph_line;

/* The field at a node, by lane. Here and below, all SPH_MOST_LANES lanes can be read, so that loops
 * have a fixed length, but those beyond the batch's last cell mean nothing. */
const double *sph_gaps_node(const sph_gaps *gaps, int component, sph_place place, int node);

/* The field minus a prediction, as [probe][lane]. */
void sph_gaps_on_line(const sph_gaps *gaps, const sph_prediction *prediction, sph_line line,
                      double gap[SPH_MOST_PROBES][SPH_MOST_LANES]);

/* The largest magnitude of the gaps on a line of one cell, over all components. */
double sph_gaps_largest(const sph_gaps *gaps, sph_place place, int axis, int line);
