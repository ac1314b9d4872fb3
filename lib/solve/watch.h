/* One field that depends on time, watched on a subset of the nodes at five equidistant times.
 *
 * The subset is chosen by the mesh's own numbering, so it does not depend on the split among ranks.
 * Values are judged by group, a group being one component at one watched momentum. */
#pragma once

#include "ode/ode.h"
#include "space/dg.h"

enum { SPH_WINDOW = 5 };

/* Zero-initialise it. */
typedef struct sph_watch {
  sph_field field;
  sph_sphere_rule rule;
  sph_team *team;
  int width;
  int64_t counts[SPH_AXES], space; /* this rank's points; the latter counts those at one momentum */
  const double *positions[SPH_AXES];
  double *looks[SPH_WINDOW]; /* [momentum][space][component], the oldest first */
  double *measures;          /* by group */
  sph_buffer storage;
} sph_watch;

/* Watches the nodes, or if `face` is not negative those on the boundary face 2 axis + side. `share`
 * is the part of the whole run that is being watched; the smaller it is, the fewer the points. */
sapphire_status sph_watch_begin(sph_watch *watch, const sapphire_dg *dg, const sph_field *field,
                                int face, double share);
void sph_watch_free(sph_watch *watch);

/* Samples the field as the newest look, and drops the oldest. */
sapphire_status sph_watch_look(sph_watch *watch, double t);

/* Collective. The longest step, in units of the looks' spacing, whose stages would see all that the
 * window shows; infinite if it shows only a cubic. */
double sph_watch_smooth_span(sph_watch *watch, double tolerance);

/* Collective, after the former. Finds the time of a jump between looks `first` and `first + 1`,
 * which were taken at `times`, or else infinity. */
sapphire_status sph_watch_find_jump(sph_watch *watch, const sph_horizon *horizon, int first,
                                    const double times[2], double *jump);
