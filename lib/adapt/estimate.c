/* Gathers states' errors, and judges them against the tolerance. */
#include "adapt/estimate.h"

#include "adapt/defects.h"
#include "analysis/envelope.h"
#include "base/numeric.h"

#include <inttypes.h>

/* The share of the tolerance that the first missing l may take. */
static const double harmonic_limit = 0.5;
/* A steady state is free of the noise of time steps, so its faint parts can be made more accurate,
 * such as the precursor of a shock. */
static const double faintest_steady_share = 3e-3;

void sph_estimate_free(sph_estimate *estimate) {
  sph_resolution_free(&estimate->resolution);
  sph_drop_dg(&estimate->dg);
}

sapphire_status sph_estimate_begin(sph_estimate *estimate, sapphire_dg *dg) {
  sph_retain(&dg->references);
  sph_estimate_free(estimate);
  *estimate = (sph_estimate){.dg = dg, .is_steady = estimate->is_steady};
  return sph_resolution_create(dg, &estimate->resolution);
}

sapphire_status sph_estimate_add_state(sph_estimate *estimate, const sapphire_state *state) {
  SPH_SCOPED double *envelope = NULL;
  bool empty = false;
  double index = 0;
  if (estimate->is_steady)
    SPH_TRY(sph_steepest_shock_index(state->dg, state->solution.time, &index));
  SPH_TRY(sph_envelope_create(state, index, &envelope, &empty));
  estimate->has_values |= !empty;
  SPH_SCOPED_BREAKS sph_breaks breaks = {0};
  SPH_TRY(sph_breaks_find(state->dg, state->solution.time, &breaks));
  return sph_resolution_add(&estimate->resolution, state, &breaks, envelope,
                            estimate->is_steady ? faintest_steady_share : 1);
}

sapphire_status sph_estimate_of(sph_estimate *estimate, const sapphire_state *state, double span) {
  SPH_TRY(sph_estimate_begin(estimate, state->dg));
  SPH_TRY(sph_estimate_add_state(estimate, state));
  return sph_defects_add(state->dg, state->solution.time, span, false, estimate->resolution.errors);
}

static double continued(double last, double before) {
  return last < before ? last * (last / before) : last;
}

/* The amplitude of l + 1, from those up to l. A symmetry can leave out every other one, and
 * shear feeds l = 2 straight from l = 0, so the fall from 0 to 1 says nothing. */
static double next_amplitude(const double *amplitudes, int l) {
  if (l <= 1)
    return amplitudes[l];
  return sph_max(continued(amplitudes[l], amplitudes[l - 1]),
                 l >= 3 ? continued(amplitudes[l - 1], amplitudes[l - 3]) : 0);
}

static double harmonic_excess(const sph_estimate *estimate, const sapphire_adapter *rules) {
  if (rules->fixed_lmax)
    return 0;
  return next_amplitude(estimate->resolution.amplitudes, estimate->dg->lmax) /
         (harmonic_limit * rules->tolerance);
}

static sph_verdict judge_cells(const sph_estimate *estimate, const sapphire_adapter *rules) {
  const double slack = 1.5; /* grading leaves the finest cells somewhat wider than was asked */
  sph_verdict verdict = {0};
  for (int a = 0; a < SPH_AXES; a++) {
    const sph_axis *const axis = &estimate->dg->mesh->axes[a];
    for (int64_t i = 0; !rules->fixed[a] && i < axis->cells; i++) {
      const double excess = estimate->resolution.errors[a][i] / (SPH_CELL_LIMIT * rules->tolerance);
      if (excess > verdict.excess && sph_axis_width(axis, i) > slack * rules->finest[a])
        verdict = (sph_verdict){excess, a, i};
    }
  }
  return verdict;
}

sph_verdict sph_estimate_judge(const sph_estimate *estimate, const sapphire_adapter *rules) {
  const sph_verdict cells = judge_cells(estimate, rules);
  const double harmonics = harmonic_excess(estimate, rules);
  return harmonics > cells.excess ? (sph_verdict){harmonics, SPH_AXES, 0} : cells;
}

bool sph_estimate_is_hopeless(const sph_estimate *estimate, const sapphire_adapter *rules) {
  return estimate->dg->lmax >= rules->highest_lmax && harmonic_excess(estimate, rules) > 1 &&
         judge_cells(estimate, rules).excess <= 1;
}

int sph_estimate_choose_lmax(const sph_estimate *estimate, const sapphire_adapter *rules) {
  const double *const amplitudes = estimate->resolution.amplitudes;
  const double negligible = harmonic_limit * rules->tolerance / 2;
  int lmax = estimate->dg->lmax;
  if (harmonic_excess(estimate, rules) > 1)
    lmax += 1 + lmax / 3;
  else
    while (estimate->has_values && lmax > 0 && amplitudes[lmax] <= negligible &&
           next_amplitude(amplitudes, lmax - 1) <= negligible)
      lmax--;
  return (int)sph_imin(sph_imax(lmax, rules->lowest_lmax), rules->highest_lmax);
}

static bool should_have_acted(const sph_estimate *estimate, sapphire_field id) {
  const sph_field *const source = &estimate->dg->model->fields[id];
  const bool is_callback = source->origin == SPH_FUNCTION || source->origin == SPH_DIRECTIONAL;
  return is_callback && (estimate->is_steady || sph_field_is_steady(source));
}

sapphire_status sph_estimate_check_source(const sph_estimate *estimate) {
  if (!estimate->has_values && estimate->dg->model->terms[SAPPHIRE_TERM_SOURCE] &&
      (should_have_acted(estimate, SAPPHIRE_FIELD_SOURCE) ||
       should_have_acted(estimate, SAPPHIRE_FIELD_INJECTION)))
    return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE,
                    "the source is 0 wherever it was sampled; start from a mesh with an edge or "
                    "finer cells where it lies");
  return SAPPHIRE_OK;
}

sapphire_status sph_estimate_give_up(const sph_estimate *estimate, const sapphire_adapter *rules,
                                     double t, bool crowded) {
  const sph_verdict verdict = sph_estimate_judge(estimate, rules);
  if (crowded)
    return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE,
                    "at t = %g, %" PRId64 " unknowns miss tolerance = %g by a factor of %.2g; "
                    "allow more unknowns, or raise the tolerance or the degree",
                    t, rules->max_unknowns, rules->tolerance, verdict.excess);
  if (verdict.axis == SPH_AXES)
    return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE,
                    "at t = %g, lmax = %d misses tolerance = %g by a factor of %.2g; widen the "
                    "range of lmax, or raise the tolerance",
                    t, estimate->dg->lmax, rules->tolerance, verdict.excess);
  const sph_axis *const axis = &estimate->dg->mesh->axes[verdict.axis];
  return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE,
                  "at t = %g, cells of width %.2g near %s = %g still miss tolerance = %g by a "
                  "factor of %.2g; if f or a field jumps there, set a finest width, or start with "
                  "an edge on a shock",
                  t, sph_axis_width(axis, verdict.cell), sph_axis_name(verdict.axis),
                  sph_axis_point(axis, verdict.cell, 0.5), rules->tolerance, verdict.excess);
}
