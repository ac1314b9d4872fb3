#include "analysis/verdict.h"

#include <stdio.h>

static const double default_tolerance = 0.01;

static const char more_cells[] = "use more cells there, or a higher degree";
static const char finer_cells[] = "use finer cells there, or put edges where it changes abruptly";
static const char slip_mend[] = "a jump in U along a face is no shock, so give it a width, and "
                                "make the cells there no wider than that";

/* A limit is a multiple of the tolerance, or else fixed. */
static const struct {
  double multiple, fixed;
  const char *finding, *mend;
} alarms[SPH_INDICATORS] = {
    [SAPPHIRE_INDICATOR_CELLS_X] = {1, 0, "the cells along x leave a relative error of",
                                    more_cells},
    [SAPPHIRE_INDICATOR_CELLS_Y] = {1, 0, "the cells along y leave a relative error of",
                                    more_cells},
    [SAPPHIRE_INDICATOR_CELLS_Z] = {1, 0, "the cells along z leave a relative error of",
                                    more_cells},
    [SAPPHIRE_INDICATOR_CELLS_P] =
        {1, 0, "the cells along p leave a relative error of",
         "use more cells there, a higher degree, or a scaling that flattens the spectrum"},
    [SAPPHIRE_INDICATOR_TOP_L] = {10, 0, "the harmonics with l = lmax have a relative amplitude of",
                                  "raise lmax"},
    [SAPPHIRE_INDICATOR_NEGATIVE_MEAN] = {2, 0, "the mean of f is negative by a relative",
                                          "use more cells there, or shorter steps"},
    [SAPPHIRE_INDICATOR_NEGATIVE_F] = {10, 0, "f is negative in some directions by a relative",
                                       "raise lmax, unless the cells are at fault"},
    [SAPPHIRE_INDICATOR_SHOCK_PECLET] =
        {0, 0.3, "the shock's thickness steepens the spectrum: in diffusion lengths it is",
         "make the shock thinner or a jump of U on a face, or inject at a higher momentum"},
    [SAPPHIRE_INDICATOR_FLOW] =
        {0, 0.25, "the flow U changes too abruptly for the cells, which miss it by a relative",
         "give a jump in U a width, and make the cells there no wider than that, or put an edge on "
         "a shock"},
    [SAPPHIRE_INDICATOR_SOURCE] =
        {2, 0, "the source is too narrow for the cells, which miscount it by a relative",
         "widen the source, use finer cells there, or put edges where it ends"},
    [SAPPHIRE_INDICATOR_SCATTERING] =
        {5, 0, "the scattering rate is too narrow for the cells, which miss it by a relative",
         finer_cells},
    [SAPPHIRE_INDICATOR_MAGNETIC] =
        {5, 0, "the magnetic field is too narrow for the cells, which miss it by a relative",
         finer_cells},
    [SAPPHIRE_INDICATOR_MOMENTUM_GAIN] =
        {5, 0, "the momentum gain is too narrow for the cells, which miss it by a relative",
         finer_cells},
    [SAPPHIRE_INDICATOR_ESCAPE] = {
        5, 0, "the escape rate is too narrow for the cells, which miss it by a relative",
        finer_cells}};

sapphire_status sph_check_indicator(sapphire_indicator which) {
  SPH_REQUIRE((unsigned)which < SPH_INDICATORS, "which = %d is not a sapphire_indicator",
              (int)which);
  return SAPPHIRE_OK;
}

sapphire_status sph_check_error_tolerance(double tolerance) {
  SPH_REQUIRE(tolerance >= 0 && tolerance < 1,
              "tolerance = %g must lie between 0 and 1; 0 gives the default of %g", tolerance,
              default_tolerance);
  return SAPPHIRE_OK;
}

void sph_locate_cell(const sapphire_mesh *mesh, int64_t number, double where[SPH_AXES]) {
  for (int a = 0; where && a < SPH_AXES; a++) {
    const sph_axis *const axis = &mesh->axes[a];
    where[a] = axis->cells ? sph_axis_point(axis, number % axis->cells, 0.5) : 0;
    number /= axis->cells ? axis->cells : 1;
  }
}

static bool is_of_field(int which) {
  return which >= SAPPHIRE_INDICATOR_FLOW;
}

/* An indicator over its limit. */
static double excess(const sph_findings *findings, int which, double tolerance) {
  if (which == SAPPHIRE_INDICATOR_TOP_L && !findings->needs_harmonics)
    return 0;
  if (findings->of[which].is_unseen)
    return INFINITY;
  return findings->of[which].worst.value /
         (alarms[which].fixed +
          alarms[which].multiple * (tolerance > 0 ? tolerance : default_tolerance));
}

sapphire_status sph_verdict_on(const sph_findings *findings, const sapphire_mesh *mesh,
                               sapphire_indicator which, double tolerance) {
  const sph_misfit *const found = &findings->of[which];
  if (excess(findings, (int)which, tolerance) <= 1)
    return SAPPHIRE_OK;
  if (found->is_unseen)
    return SPH_FAIL(
        SAPPHIRE_ERROR_CONVERGENCE,
        "the source is zero at every node, so it lies between them or outside the mesh; "
        "widen it or put edges where it ends, or remove it if it is meant to be zero");
  double where[SPH_AXES];
  char place[128] = "";
  sph_locate_cell(mesh, found->worst.cell, where);
  for (int a = 0, length = 0; a < SPH_AXES; a++)
    if (mesh->axes[a].cells && (a != SPH_P || !found->is_spatial))
      length += snprintf(place + length, sizeof place - (size_t)length, "%s%c = %.3g",
                         length ? ", " : " near ", "xyzp"[a], where[a]);
  const bool names_axis = is_of_field((int)which);
  return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE, "%s %.2g%s%.*s%s; %s", alarms[which].finding,
                  found->worst.value, names_axis ? " along " : "", names_axis, &"xyzp"[found->axis],
                  place, found -> is_slip ? slip_mend : alarms[which].mend);
}

sapphire_indicator sph_worst_finding(const sph_findings *findings, double tolerance) {
  int worst = 0;
  for (int which = 1; which < SPH_INDICATORS; which++) {
    const double own = excess(findings, which, tolerance);
    if (own > excess(findings, worst, tolerance) ||
        (own > 1 && is_of_field(which) && !is_of_field(worst)))
      worst = which;
  }
  return (sapphire_indicator)worst;
}
