/* Radiation reaction, after Landau and Lifshitz, with no electric field in the plasma's frame. With
 * Q = B_a B_b A^a A^b, T = -eps_bcd B_a B_b A^a A^c Omega^d and u = p / m,
 *
 *   beta^p = s gamma p (Q - B^2),     R = (s / gamma) (T + 4 u^2 (Q - B^2) - 2 B^2).
 */
#include "forms/force.h"
#include "forms/reaction.h"
#include "terms/term.h"

enum { TENSOR, SQUARE };

static bool is_on(const sapphire_dg *dg) {
  return dg->model->terms[SAPPHIRE_TERM_RADIATION];
}

static double strength(const sapphire_model *model) {
  return model->radiation_constant * pow(model->charge, 4) / pow(model->mass, 3);
}

static double push(const sapphire_model *model, double p) {
  return strength(model) * sph_energy(model, p) / model->mass;
}

static double turning(const sapphire_model *model, double p) {
  return strength(model) * model->mass / sph_energy(model, p);
}

static double along(const sapphire_model *model, double p) {
  return 4 * pow(p / model->mass, 2) * turning(model, p);
}

static double remainder_of_divergence(const sapphire_model *model, double p) {
  return -2 * turning(model, p);
}

/* -B_a B_b and B^2. */
static sapphire_status derive(const sph_background *background, const sph_samples *field,
                              sph_samples derived[]) {
  const sph_grid *const grid = &background->dg->grid;
  const sph_points points = sph_points_in_space(sph_background_nodes(background).points);
  SPH_TRY(sph_samples_shape(&derived[TENSOR], 9, &points));
  SPH_TRY(sph_samples_shape(&derived[SQUARE], 1, &points));
  derived[TENSOR].version++;
  derived[SQUARE].version++;
  for (int64_t i = 0; i < grid->slab_batches * grid->level_nodes; i++) {
    sph_by_lane values[10] = {{0}};
    for (int lane = 0; lane < grid->lanes; lane++) {
      const sph_place place = {i / grid->level_nodes, 0, lane};
      double b[3];
      for (int a = 0; a < 3; a++)
        b[a] = sph_samples_at(field, a, grid, place, (int)(i % grid->level_nodes), 0);
      for (int ab = 0; ab < 9; ab++)
        values[ab][lane] = -b[ab / 3] * b[ab % 3];
      values[9][lane] = sph_dot3(b, b);
    }
    for (int c = 0; c < 10; c++)
      SPH_TRY(sph_samples_put(&derived[c < 9 ? TENSOR : SQUARE], c % 9, i * grid->lanes,
                              grid->lanes, values[c]));
  }
  return SAPPHIRE_OK;
}

static sapphire_status list(sph_listing *listing) {
  sph_term_room *const room = listing->room;
  const sph_samples *field = NULL;
  SPH_TRY(sph_dg_require_momentum(listing->background->dg, "radiation reaction"));
  SPH_TRY(
      sph_background_sample(listing->background, SAPPHIRE_FIELD_MAGNETIC, SPH_AT_NODES, &field));
  if (sph_samples_are_zero(field) || strength(listing->background->dg->model) == 0)
    return SAPPHIRE_OK;
  if (room->followed != field->version)
    SPH_TRY(derive(listing->background, field, room->derived));
  room->followed = field->version;
  sph_list(listing, sph_force((sph_force_spec){.tensor = &room->derived[TENSOR],
                                               .scalar = &room->derived[SQUARE],
                                               .push = push,
                                               .along = along,
                                               .turning = turning,
                                               .axis = SPH_P,
                                               .flux = SAPPHIRE_FLUX_HLL})); /* it only cools */
  sph_list(listing,
           sph_decay(SPH_TRANSPORT, &room->derived[SQUARE], remainder_of_divergence, NULL));
  return SAPPHIRE_OK;
}

static bool moves_momentum(const sapphire_dg *dg, double *numbers) {
  (void)dg;
  *numbers = 15;
  return true;
}

const sph_term sph_radiation_term = {is_on, list, moves_momentum};
