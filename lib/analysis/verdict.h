/* The limit of each indicator, and the words for one that is beyond it. */
#pragma once

#include "analysis/fields.h"

#include <sapphire/analysis.h>

enum { SPH_INDICATORS = SAPPHIRE_INDICATOR_ESCAPE + 1 };

/* All indicators of one state. Only those of fields have an axis. */
typedef struct sph_findings {
  sph_misfit of[SPH_INDICATORS];
  bool needs_harmonics; /* false for lmax = 0 on momentum alone, where f is meant to be isotropic */
} sph_findings;

sapphire_status sph_check_indicator(sapphire_indicator which);
sapphire_status sph_check_error_tolerance(double tolerance);

/* The middle of the cell with a given number. `where` may be NULL. */
void sph_locate_cell(const sapphire_mesh *mesh, int64_t number, double where[SPH_AXES]);

/* Fails, with the finding, its place and its mend, if an indicator is above its limit. */
sapphire_status sph_verdict_on(const sph_findings *findings, const sapphire_mesh *mesh,
                               sapphire_indicator which, double tolerance);

/* The one that is furthest above its limit. A field that the mesh cannot hold comes before the
 * faults of the state, which it may have caused. */
sapphire_indicator sph_worst_finding(const sph_findings *findings, double tolerance);
