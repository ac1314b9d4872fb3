/* Which fields to watch, when to look at them, and what that means for a step. */
#include "solve/lookahead.h"

enum { FEWEST_INTERVALS = 8 };

/* A window with a shorter smooth span than this does not resolve what it shows. */
static const double resolved_span = 3;

static bool needs_watching(const sapphire_model *model, sapphire_field name) {
  const sph_field *const field = &model->fields[name];
  const bool is_off = (name == SAPPHIRE_FIELD_SOURCE && !model->terms[SAPPHIRE_TERM_SOURCE]) ||
                      (name == SAPPHIRE_FIELD_SCATTERING && !model->terms[SAPPHIRE_TERM_COLLISION]);
  return !is_off && !sph_field_is_steady(field) && field->origin != SPH_GRIDDED;
}

static sapphire_status choose_watches(sph_lookahead *ahead, const sapphire_dg *dg, double share) {
  ahead->watch_count = 0;
  for (int name = 0; name < SPH_FIELDS; name++) {
    if (!needs_watching(dg->model, (sapphire_field)name))
      continue;
    const sph_field *const field = &dg->model->fields[name];
    if (name != SAPPHIRE_FIELD_INFLOW)
      SPH_TRY(sph_watch_begin(&ahead->watches[ahead->watch_count++], dg, field, -1, share));
    for (int face = 0; name == SAPPHIRE_FIELD_INFLOW && face < 2 * SPH_AXES; face++)
      if (dg->grid.axes[face / 2].present &&
          dg->mesh->axes[face / 2].boundary[face % 2] == SAPPHIRE_BOUNDARY_INFLOW)
        SPH_TRY(sph_watch_begin(&ahead->watches[ahead->watch_count++], dg, field, face, share));
  }
  return SAPPHIRE_OK;
}

static sapphire_status begin(sph_lookahead *ahead, const sapphire_dg *dg,
                             const sph_horizon *horizon) {
  if (!ahead->has_origin || horizon->start < ahead->origin)
    ahead->origin = horizon->start;
  ahead->has_origin = true;
  const double span = horizon->end - horizon->start;
  SPH_TRY(choose_watches(ahead, dg, ahead->glances ? 1 : span / (horizon->end - ahead->origin)));
  const double wanted = ahead->glances ? 0 : ceil(1.02 * span / horizon->briefest);
  ahead->intervals = (int)sph_min(sph_max(wanted, FEWEST_INTERVALS), SPH_MOST_INTERVALS);
  for (int i = 0; ahead->watch_count > 0 && i < ahead->intervals; i++)
    ahead->steps[i] = ahead->jumps[i] = INFINITY;
  ahead->horizon = *horizon;
  ahead->looks = 0;
  ahead->current = true;
  return SAPPHIRE_OK;
}

static double spacing_of(const sph_lookahead *ahead) {
  return (ahead->horizon.end - ahead->horizon.start) / ahead->intervals;
}

static double time_of(const sph_lookahead *ahead, int look) {
  return look == ahead->intervals ? ahead->horizon.end
                                  : ahead->horizon.start + look * spacing_of(ahead);
}

/* Judges the window that starts at look `first`. An interval is searched for a jump in the window
 * that has it second, or else in the first or the last window. */
static sapphire_status judge(sph_lookahead *ahead, sph_watch *watch, int first) {
  const double span = sph_watch_smooth_span(watch, ahead->horizon.tolerance);
  SPH_TRY(sph_team_status(watch->team));
  if (isinf(span))
    return SAPPHIRE_OK;
  /* Whole spacings keep the steps, and so the factors, from following every change of the span. */
  const double step = spacing_of(ahead) * (span < resolved_span ? 0.5 : floor(span));
  for (int i = 0; i < SPH_WINDOW - 1; i++) {
    ahead->steps[first + i] = sph_min(ahead->steps[first + i], step);
    const bool its_turn = i == 1 || (i == 0 ? first == 0 : ahead->looks > ahead->intervals);
    if (span >= resolved_span || !its_turn)
      continue;
    double jump = INFINITY;
    const double times[2] = {time_of(ahead, first + i), time_of(ahead, first + i + 1)};
    SPH_TRY(sph_watch_find_jump(watch, &ahead->horizon, i, times, &jump));
    ahead->jumps[first + i] = sph_min(ahead->jumps[first + i], jump);
  }
  return SAPPHIRE_OK;
}

/* Looks on until all windows that hold an interval have been judged. */
static sapphire_status look_past(sph_lookahead *ahead, int interval) {
  while (ahead->looks < interval + SPH_WINDOW && ahead->looks <= ahead->intervals) {
    const double t = time_of(ahead, ahead->looks++);
    for (int w = 0; w < ahead->watch_count; w++) {
      SPH_TRY(sph_watch_look(&ahead->watches[w], t));
      if (ahead->looks >= SPH_WINDOW)
        SPH_TRY(judge(ahead, &ahead->watches[w], ahead->looks - SPH_WINDOW));
    }
  }
  return SAPPHIRE_OK;
}

sapphire_status sph_lookahead_limit(sph_lookahead *ahead, const sapphire_dg *dg,
                                    const sph_horizon *horizon, double t, sph_outlook *outlook) {
  if (!ahead->current || horizon->start != ahead->horizon.start ||
      horizon->end != ahead->horizon.end)
    SPH_TRY(begin(ahead, dg, horizon));
  outlook->jump = INFINITY;
  if (ahead->watch_count == 0 || spacing_of(ahead) <= sph_jump_margin(horizon, horizon->end))
    return SAPPHIRE_OK;
  const int near = (int)sph_max((t - horizon->start) / spacing_of(ahead) - 1, 0);
  for (int i = near; i < ahead->intervals && time_of(ahead, i) <= t + outlook->step; i++) {
    SPH_TRY(look_past(ahead, i));
    if (time_of(ahead, i + 1) > t)
      outlook->step = sph_min(outlook->step, sph_max(ahead->steps[i], time_of(ahead, i) - t));
    if (isfinite(ahead->jumps[i]) &&
        ahead->jumps[i] + sph_jump_margin(horizon, ahead->jumps[i]) >= t) {
      outlook->jump = ahead->jumps[i];
      break;
    }
  }
  return SAPPHIRE_OK;
}

void sph_lookahead_free(sph_lookahead *ahead) {
  for (int w = 0; w < SPH_MOST_WATCHES; w++)
    sph_watch_free(&ahead->watches[w]);
}
