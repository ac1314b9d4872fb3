#include "operator/operator.h"

#include "base/threads.h"
#include "operator/idle.h"

/* Each implies those after it. */
enum { TABULATE = 1, FOLLOW = 2, PREPARE = 4, EVERYTHING = TABULATE | FOLLOW | PREPARE };

static bool is_same_product(const sph_product *a, const sph_product *b) {
  bool same = a->form == b->form && a->part == b->part && a->axis == b->axis &&
              a->flux == b->flux && a->weight == b->weight;
  for (int i = 0; i < SPH_PRODUCT_INPUTS; i++)
    same &= a->samples[i] == b->samples[i] && a->factors[i] == b->factors[i];
  return same;
}

static void free_tables(sph_product *product) {
  for (int i = 0; i < SPH_PRODUCT_TABLES; i++)
    sph_buffer_free(&product->tables[i]);
  *product = (sph_product){0};
}

/* Puts a product in a place of the list. Returns the parts that this changes. */
static unsigned adopt(sph_operator *op, int place, const sph_product *product, bool renewed) {
  sph_product *const own = &op->products[place];
  int64_t version = 0;
  for (int i = 0; i < SPH_PRODUCT_INPUTS; i++)
    version += product->samples[i] ? product->samples[i]->version : 0;
  const bool replaced = !is_same_product(own, product);
  const unsigned stale =
      replaced || renewed ? EVERYTHING : (version != op->versions[place] ? FOLLOW | PREPARE : 0);
  const unsigned parts = stale ? own->part | product->part : 0;
  if (replaced) {
    free_tables(own);
    *own = *product;
  }
  own->facts = product->facts;
  op->versions[place] = version;
  op->stale[place] |= stale;
  return parts;
}

static sapphire_status list_products(sph_operator *op, sph_listing *listing) {
  listing->background = &op->background;
  listing->count = 0;
  for (int term = 0; sph_terms[term]; term++) {
    listing->room = &op->rooms[term];
    if (sph_terms[term]->is_on(op->dg))
      SPH_TRY(sph_terms[term]->list(listing));
  }
  return sph_background_inflow(&op->background);
}

/* The facts of all ranks, and after them whether the matrix changed, and its stiff part. */
static sapphire_status share_facts(sph_operator *op, unsigned changed_parts) {
  double bits[SPH_FACTS + 2] = {[SPH_FACTS] = (changed_parts & ~(unsigned)SPH_FORCING) != 0,
                                (changed_parts & SPH_STIFF) != 0};
  op->matrix_version += bits[SPH_FACTS] > 0; /* in case the ranks fail to meet */
  op->thinness_is_stale |= bits[SPH_FACTS + 1] > 0;
  bits[SPH_FACTS + 1] = op->thinness_is_stale;
  sph_facts facts = 0;
  for (int i = 0; i < op->count; i++)
    facts |= op->products[i].facts;
  for (int fact = 0; fact < SPH_FACTS; fact++)
    bits[fact] = (double)(facts >> fact & 1);
  sph_team_max_each(op->dg->team, SPH_FACTS + 2, bits);
  SPH_TRY(sph_team_status(op->dg->team));
  for (int fact = 0; fact < SPH_FACTS; fact++)
    facts |= sph_fact(fact, bits[fact] > 0);
  for (int i = 0; facts != op->system.facts && i < op->count; i++)
    op->stale[i] = EVERYTHING;
  op->matrix_version += bits[SPH_FACTS] > 0 || facts != op->system.facts;
  op->thinness_is_stale = bits[SPH_FACTS + 1] > 0 || facts != op->system.facts;
  op->system.facts = facts;
  return SAPPHIRE_OK;
}

static sapphire_status relist(sph_operator *op) {
  sph_listing listing;
  SPH_TRY(list_products(op, &listing));
  const bool renewed = op->model_revision != op->dg->model->revision;
  unsigned changed = 0;
  op->reactions = (sph_reactions){0};
  for (int i = 0; i < listing.count; i++) {
    changed |= adopt(op, i, &listing.products[i], renewed);
    sph_reactions_merge(&op->reactions, &op->products[i]);
  }
  for (int i = listing.count; i < op->count; i++) {
    changed |= op->products[i].part;
    free_tables(&op->products[i]);
  }
  op->count = listing.count;
  op->model_revision = op->dg->model->revision;
  return share_facts(op, changed);
}

static sapphire_status make_tables(sph_operator *op, unsigned stage) {
  for (int i = 0; i < op->count; i++) {
    sph_product *const product = &op->products[i];
    const sph_form *const form = product->form;
    sapphire_status (*const make)(sph_product *, const sph_system *) =
        stage == TABULATE ? form->tabulate : (stage == FOLLOW ? form->follow : form->prepare);
    if (make && (op->stale[i] & stage))
      SPH_TRY(make(product, &op->system));
    op->stale[i] &= ~stage;
  }
  return SAPPHIRE_OK;
}

static sapphire_status follow_thinness(sph_operator *op) {
  const sapphire_dg *const dg = op->dg;
  const sph_facts resisting = sph_fact(SPH_FACT_SCATTERING, true) | (sph_facts)7 << SPH_ROTATION;
  if (!op->thinness_is_stale)
    return SAPPHIRE_OK;
  op->system.thinness = NULL;
  if (dg->space_flux == SAPPHIRE_FLUX_AUTO && dg->lmax > 0 && (op->system.facts & resisting) &&
      sph_operator_has(op, SPH_STREAMING)) {
    SPH_TRY(sph_thinness_update(&op->thinness, &op->system, &op->reactions));
    op->system.thinness = op->thinness.any_thick ? &op->thinness : NULL;
  }
  op->thinness_is_stale = false;
  return SAPPHIRE_OK;
}

/* Every rank decides alike, since all make the same calls with the same model. */
static bool is_current(const sph_operator *op, double t, int64_t *field_revisions) {
  const sapphire_model *const model = op->dg->model;
  bool steady = true;
  for (int field = 0; field < SPH_FIELDS; field++) {
    *field_revisions += model->fields[field].revision;
    steady &= sph_field_is_steady(&model->fields[field]);
  }
  return op->listed && op->model_revision == model->revision &&
         op->field_revisions == *field_revisions && (steady || op->background.time == t);
}

static sapphire_status sample(sph_operator *op, double t, bool expires) {
  const sph_grid *const grid = &op->dg->grid;
  int64_t field_revisions = 0;
  if (is_current(op, t, &field_revisions) && !expires) {
    op->background.time = t;
    return SAPPHIRE_OK;
  }
  op->listed = false;
  op->system.dg = op->dg;
  if (!op->system.zeros)
    SPH_TRY(SPH_ALLOCATE(op->system.zeros, 2 * (int64_t)grid->level_nodes * grid->lanes));
  SPH_TRY(sph_background_begin(&op->background, op->dg, t, expires));
  SPH_TRY(relist(op));
  SPH_TRY(make_tables(op, TABULATE));
  SPH_TRY(make_tables(op, FOLLOW));
  SPH_TRY(follow_thinness(op));
  SPH_TRY(sph_team_meet(op->dg->team));
  op->field_revisions = field_revisions;
  op->listed = true;
  return SAPPHIRE_OK;
}

sapphire_status sph_operator_sample(sph_operator *op, double t) {
  return sample(op, t, false);
}

static sapphire_status replace_plan(sph_operator *op, const sph_selection *selection,
                                    uint32_t active) {
  __attribute__((cleanup(sph_plan_free))) sph_plan plan = {0};
  __attribute__((cleanup(sph_halo_free))) sph_halo halo = {0};
  SPH_TRY(sph_plan_create(op->dg, selection, active, &plan));
  SPH_TRY(sph_halo_create(op->dg, selection->count, &halo));
  SPH_TRY(sph_team_meet(op->dg->team));
  const sph_system former = op->system;
  op->system.plan = plan;
  op->system.halo = halo;
  plan = former.plan;
  halo = former.halo;
  for (int i = 0; i < op->count; i++)
    op->stale[i] |= PREPARE;
  op->inflow_version = -1;
  op->matrix_version++;
  return SAPPHIRE_OK;
}

static sph_forcing forcing_of(const sph_operator *op) {
  sph_forcing forcing = {0};
  for (int face = 0; face < 2 * SPH_AXES; face++)
    forcing.samples[forcing.count++] = &op->background.inflow[face / 2][face % 2];
  for (int i = 0; i < op->count; i++)
    if (op->products[i].part == SPH_FORCING)
      forcing.samples[forcing.count++] = op->products[i].samples[0];
  return forcing;
}

static sapphire_status follow_modes(sph_operator *op, const sph_selection *given, bool may_grow) {
  const sph_plan *const plan = &op->system.plan;
  const sph_selection *const held = &plan->selection;
  const sph_forcing forcing = forcing_of(op);
  const uint32_t active =
      plan->active | (uint32_t)(op->system.facts & (sph_fact(SPH_ANGULAR_MATRICES, true) - 1));
  const bool fits = held->count > 0 && active == plan->active &&
                    (given ? sph_selection_includes(held, given) : held->count == op->dg->modes) &&
                    sph_forcing_is_within(&forcing, held);
  if (!sph_team_any(op->dg->team, !fits))
    return sph_team_status(op->dg->team);
  __attribute__((cleanup(sph_selection_free))) sph_selection reached = {0};
  SPH_TRY(given ? sph_reachable_modes(&forcing, op->dg, active,
                                      (const sph_selection *[]){held, given}, &reached)
                : sph_selection_create(op->dg->lmax, NULL, &reached));
  if (reached.count > held->count && !may_grow)
    return SPH_OUTGROWN;
  return replace_plan(op, &reached, active);
}

static void follow_inflow(sph_operator *op) {
  const sph_grid *const grid = &op->dg->grid;
  int64_t version = op->model_revision;
  for (int face = 0; face < 2 * SPH_AXES; face++)
    version += op->background.inflow[face / 2][face % 2].version;
  for (int face = 0; face < 2 * SPH_AXES && version != op->inflow_version; face++) {
    const int axis = face / 2;
    const int side = face % 2;
    if (grid->axes[axis].boundary[side] != SAPPHIRE_BOUNDARY_INFLOW)
      continue;
    const sph_points points =
        sph_points_on_boundary(grid, sph_background_nodes(&op->background).points, axis, side);
    sph_samples_interleave(&op->background.inflow[axis][side], &points, &op->system.plan.selection,
                           op->dg->scaling, op->system.halo.ghosts[axis][side]);
  }
  op->inflow_version = version;
}

sapphire_status sph_operator_fit(sph_operator *op, double t, const sph_selection *given) {
  /* The products may still be those of the later time at which more modes were found wanting. */
  const sph_selection *const wanted = op->dg->keep_idle_modes ? NULL : given;
  if (sph_operator_modes(op) > 0)
    SPH_TRY(follow_modes(op, wanted, true));
  SPH_TRY(sample(op, t, true));
  return follow_modes(op, wanted, true);
}

sapphire_status sph_operator_update(sph_operator *op, double t) {
  SPH_TRY(sample(op, t, false));
  SPH_TRY(follow_modes(op, &(const sph_selection){0}, false));
  SPH_TRY(make_tables(op, PREPARE));
  follow_inflow(op);
  op->threads = sph_threads_for(op->dg->threads, 2 * sph_operator_extent(op).size);
  /* Without space, a batch of slabs lies behind the kernels' own room, in the widest vectors. */
  const int lanes = op->dg->grid.dimensions > 0 ? op->dg->grid.lanes : 2 * SPH_MOST_LANES;
  op->scratch_size = sph_kernel_scratch(&op->system.plan, op->dg->basis.count) * lanes;
  return sph_buffer_reserve(&op->scratch, op->threads * op->scratch_size, sizeof(double));
}

void sph_operator_free(sph_operator *op) {
  sph_background_free(&op->background);
  for (int i = 0; i < SPH_MOST_TERMS * SPH_MOST_DERIVED; i++)
    sph_samples_free(&op->rooms[i / SPH_MOST_DERIVED].derived[i % SPH_MOST_DERIVED]);
  for (int i = 0; i < op->count; i++)
    free_tables(&op->products[i]);
  sph_plan_free(&op->system.plan);
  sph_halo_free(&op->system.halo);
  sph_free(op->system.zeros);
  sph_thinness_free(&op->thinness);
  sph_buffer_free(&op->scratch);
  sph_buffer_free(&op->rates);
}
