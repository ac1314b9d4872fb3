/* The force that particles feel in the frame of a plasma that accelerates, shears and compresses.
 * With a = dU/dt and G_ab = dU_b/dx_a,
 *
 *   beta^p = -gamma m a_a A^a - p G_ab A^a A^b,
 *   R      = eps_abc a_a A^b Omega^c / V + eps_bcd G_ab A^a A^c Omega^d.
 *
 * A shock on a face adds delta functions to both a and G. */
#include "terms/inertial_force.h"

#include "base/threads.h"
#include "forms/force.h"

#include <float.h>

/* The derived samples. U is also sampled around the present time, and shocks come by axis. */
enum {
  GRADIENT = SPH_DERIVED_GRADIENT,
  ACCELERATION,
  EARLIER,
  LATER,
  SHOCK_GRADIENT,
  SHOCK_ACCELERATION = SHOCK_GRADIENT + 3
};

/* Above this speed SAPPHIRE_FORM_AUTO keeps the paper's equation whole. */
static const double fast_flow = 0.1;

typedef struct job {
  const sph_background *background;
  const sph_samples *velocity, *given_gradient, *given_acceleration;
  sph_samples *derived;
  double time_difference;
  sph_failure failure;
} job;

static bool is_on(const sapphire_dg *dg) {
  return dg->model->terms[SAPPHIRE_TERM_MOMENTUM] && dg->grid.axes[SPH_P].present;
}

static double one(const sapphire_model *model, double p) {
  (void)model, (void)p;
  return 1;
}

static void read_lanes(const sph_samples *samples, int component, int64_t batch, int64_t first,
                       int lanes, sph_by_lane values) {
  const double *const from = sph_samples_level(samples, component, batch, 0, 0);
  for (int lane = 0; lane < lanes; lane++)
    values[lane] = from ? from[first + lane] : 0;
}

/* Leaves out what changes U across the cell by less than its round-off, such as a shock's far
 * tails, so that the term costs nothing there. */
static sapphire_status store(const job *j, int which, int component, int64_t batch, int node,
                             const sph_by_lane negligible, sph_by_lane values) {
  const sph_grid *const grid = &j->background->dg->grid;
  for (int lane = 0; lane < grid->lanes; lane++)
    values[lane] = fabs(values[lane]) > negligible[lane] ? values[lane] : 0;
  return sph_samples_put(&j->derived[which], component,
                         (batch * grid->level_nodes + node) * grid->lanes, grid->lanes, values);
}

/* By node, the least G that counts, and then the least a. */
static void find_negligible(const job *j, int64_t batch, sph_by_lane *least[2]) {
  const sph_grid *const grid = &j->background->dg->grid;
  int64_t cell[SPH_AXES];
  sph_grid_first_cell(grid, batch, cell);
  double across = INFINITY;
  for (int a = 1; a < sph_imin(grid->dimensions, SPH_P); a++)
    across = sph_min(across, grid->axes[a].inverse_width[cell[a]]);
  for (int node = 0; node < grid->level_nodes; node++) {
    sph_by_lane u[3];
    for (int a = 0; a < 3; a++)
      read_lanes(j->velocity, a, batch, node * grid->lanes, grid->lanes, u[a]);
    for (int lane = 0; lane < grid->lanes; lane++) {
      const double speed = fabs(u[0][lane]) + fabs(u[1][lane]) + fabs(u[2][lane]);
      const double inverse_width = sph_min(across, grid->axes[SPH_X].inverse_width[cell[0] + lane]);
      const bool unused = cell[SPH_X] + lane >= grid->axes[SPH_X].cells;
      least[0][node][lane] = unused ? INFINITY : DBL_EPSILON / 4 * speed * inverse_width;
      least[1][node][lane] = unused ? INFINITY : speed * least[0][node][lane];
    }
  }
}

static sapphire_status derive_gradient(const job *j, int64_t batch, sph_by_lane *least) {
  const sapphire_dg *const dg = j->background->dg;
  const int lanes = dg->grid.lanes;
  sph_by_lane slopes[SPH_MOST_NODES * SPH_MOST_NODES * SPH_MOST_NODES];
  for (int ab = 0; ab < 9; ab++) {
    const bool differentiates = j->given_gradient->width == 0 && ab / 3 < dg->grid.dimensions &&
                                (sph_samples_has(j->velocity, ab % 3) ||
                                 sph_samples_has(&j->background->flow.faces[ab / 3].inner, ab % 3));
    if (!differentiates && !sph_samples_has(j->given_gradient, ab) &&
        !sph_samples_has(&j->derived[GRADIENT], ab))
      continue;
    if (differentiates)
      sph_flow_differentiate(&j->background->flow, dg, j->velocity, batch, ab / 3, ab % 3, slopes);
    for (int node = 0; node < dg->grid.level_nodes; node++) {
      if (!differentiates)
        read_lanes(j->given_gradient, ab, batch, node * lanes, lanes, slopes[node]);
      SPH_TRY(store(j, GRADIENT, ab, batch, node, least[node], slopes[node]));
    }
  }
  return SAPPHIRE_OK;
}

/* a_b = dU_b/dt + U_a G_ab */
static void find_acceleration(const job *j, int64_t batch, int node, int b, sph_by_lane sum) {
  const int lanes = j->background->dg->grid.lanes;
  sph_by_lane first;
  sph_by_lane second;
  read_lanes(&j->derived[LATER], b, batch, node * lanes, lanes, first);
  read_lanes(&j->derived[EARLIER], b, batch, node * lanes, lanes, second);
  for (int lane = 0; lane < lanes; lane++)
    sum[lane] = (first[lane] - second[lane]) / j->time_difference;
  for (int a = 0; a < 3; a++) {
    read_lanes(j->velocity, a, batch, node * lanes, lanes, first);
    read_lanes(&j->derived[GRADIENT], 3 * a + b, batch, node * lanes, lanes, second);
    for (int lane = 0; lane < lanes; lane++)
      sum[lane] += first[lane] * second[lane];
  }
}

static sapphire_status derive_batch(const job *j, int64_t batch) {
  const sph_grid *const grid = &j->background->dg->grid;
  sph_by_lane least[2][SPH_MOST_NODES * SPH_MOST_NODES * SPH_MOST_NODES];
  find_negligible(j, batch, (sph_by_lane *[]){least[0], least[1]});
  SPH_TRY(derive_gradient(j, batch, least[0]));
  for (int node = 0; node < grid->level_nodes; node++)
    for (int b = 0; b < 3; b++) {
      sph_by_lane values;
      if (j->given_acceleration->width)
        read_lanes(j->given_acceleration, b, batch, node * grid->lanes, grid->lanes, values);
      else
        find_acceleration(j, batch, node, b, values);
      SPH_TRY(store(j, ACCELERATION, b, batch, node, least[1][node], values));
    }
  return SAPPHIRE_OK;
}

static void derive_batches(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  job *const j = context;
  for (int64_t batch = begin; batch < end; batch++)
    sph_failure_keep(&j->failure, derive_batch(j, batch), batch);
}

static sapphire_status renew(sph_samples *samples, int width, sph_points points) {
  points = sph_points_in_space(points);
  samples->version++;
  return sph_samples_shape(samples, width, &points);
}

static bool has_shocks(const job *j, int a) {
  return j->given_gradient->width == 0 && !sph_samples_are_zero(&j->background->flow.jumps[a]);
}

/* A shock is crossed at the mean of the speeds on its two sides. */
static sapphire_status derive_shocks(const job *j, int a, sph_points points) {
  const sph_flow *const flow = &j->background->flow;
  sph_samples *const gradient = &j->derived[SHOCK_GRADIENT + a];
  sph_samples *const acceleration = &j->derived[SHOCK_ACCELERATION + a];
  points = sph_points_on_faces(&j->background->dg->grid, points, a);
  SPH_TRY(renew(gradient, 9, points));
  SPH_TRY(renew(acceleration, 3, points));
  for (int b = 0; b < 3; b++)
    for (int64_t i = 0; sph_samples_has(&flow->jumps[a], b) && i < gradient->size; i++) {
      const sph_face_flow *const faces = &flow->faces[a];
      const double behind = sph_samples_has(&faces->inner, a) ? faces->inner.planes[a][i] : 0;
      const double ahead = sph_samples_has(&faces->crossing, 0) ? faces->crossing.planes[0][i] : 0;
      const double jump = flow->jumps[a].planes[b][i];
      const double push = j->given_acceleration->width ? 0 : (ahead + behind) / 2 * jump;
      SPH_TRY(sph_samples_put(gradient, 3 * a + b, i, 1, &jump));
      SPH_TRY(sph_samples_put(acceleration, b, i, 1, &push));
    }
  return SAPPHIRE_OK;
}

static sapphire_status derive(job *j) {
  const sapphire_dg *const dg = j->background->dg;
  const sph_points points = sph_background_nodes(j->background).points;
  SPH_TRY(renew(&j->derived[GRADIENT], 9, points));
  SPH_TRY(renew(&j->derived[ACCELERATION], 3, points));
  sph_share(sph_threads_for(dg->threads, 60 * j->derived[GRADIENT].size), dg->grid.slab_batches,
            derive_batches, j);
  SPH_TRY(sph_failure_raise(&j->failure));
  for (int a = 0; a < dg->grid.dimensions; a++)
    if (has_shocks(j, a))
      SPH_TRY(derive_shocks(j, a, points));
  return SAPPHIRE_OK;
}

/* Short against the fastest signal that the mesh resolves, and long against round-off. */
static double differencing_time(const sapphire_dg *dg, double t) {
  double finest = dg->grid.dimensions > 0 ? 0 : 1;
  for (int a = 0; a < dg->grid.dimensions; a++)
    for (int64_t cell = 0; cell < dg->mesh->axes[a].cells; cell++)
      finest = sph_max(finest, 1 / sph_axis_width(&dg->mesh->axes[a], cell));
  return sph_max(1e-5 / finest, 1e-9 * fabs(t));
}

static sapphire_status sample_rate_of_flow(job *j) {
  const sapphire_dg *const dg = j->background->dg;
  const sph_field *velocity = &dg->model->fields[SAPPHIRE_FIELD_VELOCITY];
  if (sph_field_is_steady(velocity) ||
      (j->given_acceleration->width && dg->momentum_flux != SAPPHIRE_FLUX_AUTO))
    velocity = NULL;
  sph_sampling sampling = sph_background_nodes(j->background);
  const double t = sampling.time;
  const double half = velocity ? differencing_time(dg, t) : 1;
  j->time_difference = (t + half) - (t - half);
  for (int which = EARLIER; which <= LATER; which++) {
    sampling.time = which == EARLIER ? t - half : t + half;
    j->derived[which].current = false;
    SPH_TRY(sph_samples_update(&j->derived[which], velocity, &sampling, NULL));
  }
  return SAPPHIRE_OK;
}

/* This looks only at the present, so that a resumed run decides as the unbroken one did. */
static bool flow_changes(const job *j) {
  const sph_field *const fields = j->background->dg->model->fields;
  if (j->background->frozen)
    return false;
  if (j->derived[LATER].width == 0)
    return !sph_field_is_steady(&fields[SAPPHIRE_FIELD_VELOCITY_GRADIENT]) ||
           !sph_field_is_steady(&fields[SAPPHIRE_FIELD_ACCELERATION]);
  return !sph_samples_equal(&j->derived[EARLIER], &j->derived[LATER]);
}

static bool flow_is_fast(const job *j) {
  const sph_samples *const u = j->velocity;
  bool fast = false;
  for (int64_t i = 0; j->background->dg->form == SAPPHIRE_FORM_AUTO && u->width && i < u->size;
       i++) {
    double square = 0;
    for (int a = 0; a < 3; a++)
      square += u->planes[a] ? u->planes[a][i] * u->planes[a][i] : 0;
    fast |= square > fast_flow * fast_flow * (1 + 1e-12);
  }
  return fast;
}

static int64_t version_of(const job *j) {
  int64_t version = 1 + j->velocity->version + j->given_gradient->version +
                    j->given_acceleration->version + j->derived[EARLIER].version +
                    j->derived[LATER].version;
  for (int a = 0; a < 3; a++)
    version += j->background->flow.faces[a].inner.version;
  return version;
}

static void list_force(sph_listing *listing, const job *j, int axis, sph_facts facts) {
  const bool on_faces = axis != SPH_P;
  sph_product force = sph_force(
      (sph_force_spec){.tensor = &j->derived[on_faces ? SHOCK_GRADIENT + axis : GRADIENT],
                       .vector = &j->derived[on_faces ? SHOCK_ACCELERATION + axis : ACCELERATION],
                       .push = one,
                       .turning = one,
                       .lever = sph_energy,
                       .axis = axis,
                       .flux = j->background->dg->momentum_flux});
  const bool acts = force.facts != 0;
  force.facts |= facts | sph_fact(SPH_FACT_INERTIAL, true);
  if (acts || facts)
    sph_list(listing, force);
}

static sapphire_status list(sph_listing *listing) {
  sph_background *const background = listing->background;
  job j = {.background = background, .derived = listing->room->derived};
  SPH_TRY(sph_background_flow(background, &j.velocity));
  SPH_TRY(sph_background_sample(background, SAPPHIRE_FIELD_VELOCITY_GRADIENT, SPH_AT_NODES,
                                &j.given_gradient));
  SPH_TRY(sph_background_sample(background, SAPPHIRE_FIELD_ACCELERATION, SPH_AT_NODES,
                                &j.given_acceleration));
  SPH_TRY(sample_rate_of_flow(&j));
  if (listing->room->followed != version_of(&j))
    SPH_TRY(derive(&j));
  listing->room->followed = version_of(&j);
  list_force(listing, &j, SPH_P,
             sph_fact(SPH_FACT_CHANGING_FORCE, flow_changes(&j)) |
                 sph_fact(SPH_FACT_FAST_FLOW, flow_is_fast(&j)));
  for (int a = 0; a < background->dg->grid.dimensions; a++)
    if (has_shocks(&j, a))
      list_force(listing, &j, a, 0);
  return SAPPHIRE_OK;
}

static bool moves_momentum(const sapphire_dg *dg, double *numbers) {
  *numbers = 17;
  return dg->model->fields[SAPPHIRE_FIELD_VELOCITY].origin > SPH_CONSTANT ||
         sph_given_field(dg, SAPPHIRE_FIELD_VELOCITY_GRADIENT) ||
         sph_given_field(dg, SAPPHIRE_FIELD_ACCELERATION);
}

const sph_term sph_inertial_force_term = {is_on, list, moves_momentum};
