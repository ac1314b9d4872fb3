/* Fields are probed at the Gauss-Lobatto points, which lie on the faces and between the nodes,
 * where the polynomials' errors peak. Their rule is as exact as that of the nodes, and errs the
 * other way, so its integral of the gaps bounds the error of the nodes' integral for a smooth
 * field. */
#include "analysis/fields.h"

#include "analysis/flow.h"
#include "analysis/gaps.h"
#include "analysis/lobatto.h"
#include "base/numeric.h"
#include "base/threads.h"

/* The two rules can agree by chance on a narrow peak. The gaps' magnitudes cannot cancel, and
 * since a rule has twice the order of its polynomial, their share counts by this times its square.
 */
static const double stray_weight = 0.5;

/* Sets the probes, and gives their weights. */
static void place_lobatto_rule(double inset, sph_gaps *gaps, double weights[SPH_MOST_PROBES]) {
  gaps->count = gaps->dg->basis.count + 1;
  sph_lobatto_rule(gaps->count, gaps->fractions, weights);
  gaps->fractions[0] = inset;
  gaps->fractions[gaps->count - 1] = 1 - inset;
}

static void share_worst(sph_team *team, const sph_worst own[SPH_AXES], sph_misfit *misfit) {
  for (int a = 0; a < SPH_AXES; a++) {
    sph_worst worst = own[a];
    sph_worst_share(team, &worst);
    if (worst.value > misfit->worst.value)
      *misfit = (sph_misfit){.worst = worst, .axis = a, .is_spatial = true};
  }
}

typedef struct flow_tally {
  sph_flow_range range;
  sph_worst gaps[SPH_AXES];
} flow_tally;

typedef struct flow_job {
  const sph_gaps *gaps;
  flow_tally *tallies; /* by thread */
} flow_job;

static void add_flow(const sph_gaps *gaps, const sph_visit *first, flow_tally *t) {
  const sph_grid *const grid = &gaps->dg->grid;
  const int lanes = sph_lanes_in_use(grid, first);
  for (int a = 0; a < grid->dimensions; a++) {
    double largest[SPH_MOST_LANES] = {0};
    for (int c = 0; c < 3; c++)
      for (int line = 0;
           sph_gaps_have(gaps, c, a) && line < grid->level_nodes / grid->axes[a].nodes; line++) {
        double gap[SPH_MOST_PROBES][SPH_MOST_LANES];
        sph_gaps_on_line(gaps, &gaps->prediction, (sph_line){first->place, c, a, line}, gap);
        for (int j = 0; j < gaps->count; j++)
          for (int lane = 0; lane < lanes; lane++)
            largest[lane] = sph_max(largest[lane], fabs(gap[j][lane]));
      }
    for (int lane = 0; lane < lanes; lane++)
      sph_worst_keep(&t->gaps[a], largest[lane], first->number + lane);
  }
  for (int lane = 0; lane < lanes; lane++)
    sph_flow_range_add_cell(&t->range, gaps, sph_visit_lane(first, lane).place);
}

static void add_flow_batches(void *context, int64_t begin, int64_t end, int thread) {
  const flow_job *const j = context;
  flow_tally t = j->tallies[thread];
  for (int64_t batch = begin; batch < end; batch++) {
    const sph_visit first = sph_visit_batch(j->gaps->dg, batch);
    add_flow(j->gaps, &first, &t);
  }
  j->tallies[thread] = t;
}

sapphire_status sph_misfit_of_flow(const sapphire_state *state, const sph_breaks *breaks,
                                   sph_misfit *misfit) {
  const sapphire_dg *const dg = state->dg;
  __attribute__((cleanup(sph_gaps_free)))
  sph_gaps gaps = {.dg = dg, .field = sph_varying_field(dg->model, SAPPHIRE_FIELD_VELOCITY)};
  if (!gaps.field)
    return SAPPHIRE_OK;
  place_lobatto_rule(0, &gaps, (double[SPH_MOST_PROBES]){0});
  SPH_TRY(sph_gaps_sample(&gaps, state->solution.time));
  const int threads = sph_threads_for(dg->threads, 8 * gaps.nodes.size);
  SPH_SCOPED flow_tally *tallies = NULL;
  SPH_TRY(SPH_ALLOCATE(tallies, threads));
  for (int i = 0; i < threads; i++)
    tallies[i].range = sph_flow_range_empty();
  sph_share(threads, dg->grid.slab_batches, add_flow_batches, &(flow_job){&gaps, tallies});
  for (int i = 1; i < threads; i++) {
    sph_flow_range_join(&tallies->range, &tallies[i].range);
    for (int a = 0; a < SPH_AXES; a++)
      sph_worst_join(&tallies->gaps[a], tallies[i].gaps[a]);
  }
  sph_flow_range_share(dg->team, &tallies->range);
  share_worst(dg->team, tallies->gaps, misfit);
  const double gap = misfit->worst.value;
  share_worst(dg->team, (sph_worst[SPH_AXES]){breaks->slips[0], breaks->slips[1], breaks->slips[2]},
              misfit);
  misfit->is_slip = misfit->worst.value > gap;
  if (misfit->worst.value > 0)
    misfit->worst.value /= sph_flow_range_size(&tallies->range);
  return sph_team_status(dg->team);
}

/* Integrals of the field's magnitude at the nodes, of its gaps, and of their magnitudes. */
typedef struct integrals {
  double total, net[SPH_AXES], stray[SPH_AXES];
} integrals;

enum { INTEGRALS = sizeof(integrals) / sizeof(double) };

typedef struct integral_tally {
  integrals sums;
  sph_worst strays[SPH_AXES];
} integral_tally;

typedef struct integral_job {
  sph_gaps gaps;
  double weights[SPH_MOST_PROBES]; /* of the probes */
  integral_tally *tallies;         /* by batch, so that the sums do not depend on the threads */
} integral_job;

/* Particles per unit of f and of the momentum axis's coordinate, if they are what counts. */
static double density_at(const sph_gaps *gaps, const double *positions, int64_t i) {
  const bool counts = !gaps->spatial_only && gaps->dg->grid.axes[SPH_P].present;
  return counts ? sph_gaps_density(gaps, positions[i]) : 1;
}

/* The quadrature of one slab's cells, for a unit volume. Along p it is the particles' density that
 * the polynomial must follow. */
typedef struct quadrature {
  int64_t slab;
  double nodes[SPH_AXES][SPH_MOST_NODES], probes[SPH_AXES][SPH_MOST_PROBES];
  sph_prediction along_p;
} quadrature;

static quadrature quadrature_of(const integral_job *job, int64_t slab) {
  const sph_gaps *const gaps = &job->gaps;
  const sph_grid_axis *const axes = gaps->dg->grid.axes;
  quadrature rule = {.slab = slab};
  for (int a = 0; a < SPH_AXES; a++) {
    memcpy(rule.probes[a], job->weights, sizeof job->weights);
    for (int q = 0; q < axes[a].nodes; q++)
      rule.nodes[a][q] = axes[a].present ? gaps->dg->basis.weight[q] : 1;
  }
  for (int q = 0; q < axes[SPH_P].nodes; q++) {
    const double density = density_at(gaps, axes[SPH_P].position, slab * axes[SPH_P].nodes + q);
    rule.nodes[SPH_P][q] *= density;
    for (int j = 0; j < gaps->count && sph_gaps_along(gaps, SPH_P); j++) {
      const double at_probe = density_at(gaps, gaps->positions[SPH_P], slab * gaps->count + j);
      rule.probes[SPH_P][j] = job->weights[j] * at_probe;
      rule.along_p.weights[j][q] = gaps->prediction.weights[j][q] * density / at_probe;
    }
  }
  return rule;
}

static double node_weight(const sph_grid *grid, const quadrature *rule, int node, int skipped) {
  double weight = 1;
  for (int a = 0; a < SPH_AXES; a++)
    if (a != skipped && grid->axes[a].present)
      weight *= rule->nodes[a][sph_grid_node_along(grid, node, a)];
  return weight;
}

static void add_total(const sph_gaps *gaps, const quadrature *rule, sph_place place,
                      double total[SPH_MOST_LANES]) {
  const sph_grid *const grid = &gaps->dg->grid;
  for (int c = 0; c < gaps->nodes.width; c++)
    for (int node = 0; sph_samples_has(&gaps->nodes, c) && node < grid->nodes; node++) {
      const double weight = node_weight(grid, rule, node, SPH_AXES);
      const double *const values = sph_gaps_node(gaps, c, place, node);
      for (int lane = 0; lane < SPH_MOST_LANES; lane++)
        total[lane] += weight * fabs(values[lane]);
    }
}

static void add_gaps(const sph_gaps *gaps, const quadrature *rule, sph_line line,
                     double net[restrict SPH_MOST_LANES], double stray[restrict SPH_MOST_LANES]) {
  const sph_grid *const grid = &gaps->dg->grid;
  const sph_grid_axis *const along = &grid->axes[line.axis];
  for (line.number = 0; line.number < grid->nodes / along->nodes; line.number++) {
    const double weight =
        node_weight(grid, rule, sph_line_start(along, line.number, along->nodes), line.axis);
    double gap[SPH_MOST_PROBES][SPH_MOST_LANES];
    sph_gaps_on_line(gaps, line.axis == SPH_P ? &rule->along_p : &gaps->prediction, line, gap);
    for (int j = 0; j < gaps->count; j++)
      for (int lane = 0; lane < SPH_MOST_LANES; lane++) {
        const double share = weight * rule->probes[line.axis][j] * gap[j][lane];
        net[lane] += share;
        stray[lane] += fabs(share);
      }
  }
}

static void add_batch(const sph_gaps *gaps, const quadrature *rule, const sph_visit *first,
                      integral_tally *t) {
  const sph_grid *const grid = &gaps->dg->grid;
  double total[SPH_MOST_LANES] = {0};
  double net[SPH_AXES][SPH_MOST_LANES] = {{0}};
  double stray[SPH_AXES][SPH_MOST_LANES] = {{0}};
  add_total(gaps, rule, first->place, total);
  for (int a = 0; a < SPH_AXES; a++)
    for (int c = 0; sph_gaps_along(gaps, a) && c < gaps->nodes.width; c++)
      if (sph_gaps_have(gaps, c, a))
        add_gaps(gaps, rule, (sph_line){first->place, c, a, 0}, net[a], stray[a]);
  for (int lane = 0; lane < sph_lanes_in_use(grid, first); lane++) {
    const sph_visit at = sph_visit_lane(first, lane);
    const double volume = sph_cell_volume(grid, &at);
    t->sums.total += volume * total[lane];
    for (int a = 0; a < SPH_AXES; a++) {
      t->sums.net[a] += volume * net[a][lane];
      t->sums.stray[a] += volume * stray[a][lane];
      sph_worst_keep(&t->strays[a], volume * stray[a][lane], at.number);
    }
  }
}

static void add_batches(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  const integral_job *const job = context;
  quadrature rule = {.slab = -1};
  for (int64_t batch = begin; batch < end; batch++) {
    const sph_visit first = sph_visit_batch(job->gaps.dg, batch);
    if (first.place.slab != rule.slab)
      rule = quadrature_of(job, first.place.slab);
    add_batch(&job->gaps, &rule, &first, &job->tallies[batch]);
  }
}

static double wrong_share(const integrals *sums, int axis) {
  const double size = sph_max(sums->total, sums->stray[axis]);
  const double stray = size > 0 ? sums->stray[axis] / size : 0;
  return stray > 0 ? sph_max(fabs(sums->net[axis]) / size, stray_weight * stray * stray) : 0;
}

/* Each group of batches is judged by itself. */
static sapphire_status judge_groups(const integral_job *job, int64_t groups, int64_t group_batches,
                                    sph_misfit *misfit) {
  sph_team *const team = job->gaps.dg->team;
  SPH_SCOPED integrals *sums = NULL;
  SPH_TRY(SPH_ALLOCATE(sums, groups));
  for (int64_t batch = 0; batch < groups * group_batches; batch++) {
    integrals *const sum = &sums[batch / group_batches];
    sum->total += job->tallies[batch].sums.total;
    for (int a = 0; a < SPH_AXES; a++) {
      sum->net[a] += job->tallies[batch].sums.net[a];
      sum->stray[a] += job->tallies[batch].sums.stray[a];
    }
  }
  sph_team_sum_each(team, groups * INTEGRALS, (double *)sums);
  sph_worst share = {0}; /* its cell counts groups and axes */
  for (int64_t i = 0; i < groups * SPH_AXES; i++)
    sph_worst_keep(&share, wrong_share(&sums[i / SPH_AXES], (int)(i % SPH_AXES)), i);
  const int axis = (int)(share.cell % SPH_AXES);
  const integral_tally *const group = job->tallies + share.cell / SPH_AXES * group_batches;
  sph_worst place = {0};
  for (int64_t batch = 0; batch < group_batches; batch++)
    sph_worst_join(&place, group[batch].strays[axis]);
  sph_worst_share(team, &place);
  *misfit = (sph_misfit){.worst = {share.value, place.cell},
                         .axis = axis,
                         .is_spatial = !sph_field_has_momentum(job->gaps.field),
                         .is_unseen = sums->total == 0 && share.value == 0};
  return sph_team_status(team);
}

/* A host's source is given at the nodes, where it was projected with all its particles. */
static bool lies_on_nodes(const sph_field *field, const sph_grid *grid) {
  bool same = field->origin == SPH_GRIDDED;
  for (int a = 0; same && a < grid->dimensions; a++) {
    const int64_t count = grid->axes[a].cells * grid->axes[a].nodes;
    same = field->gridded->count[a] == count;
    for (int64_t i = 0; same && i < count; i++)
      same = field->gridded->points[a][i] == grid->axes[a].position[i];
  }
  return same;
}

static void free_job(integral_job *job) {
  sph_gaps_free(&job->gaps);
  sph_free(job->tallies);
}

sapphire_status sph_misfit_of_integral(const sapphire_state *state, sapphire_field id,
                                       bool is_empty, sph_misfit *misfit) {
  const sapphire_dg *const dg = state->dg;
  const sph_field *const field = sph_varying_field(dg->model, id);
  const bool is_source = sph_adds_particles(id);
  if (!field || (is_source ? !sph_team_any(dg->team, !lies_on_nodes(field, &dg->grid))
                           : dg->grid.dimensions == 0))
    return sph_team_status(dg->team);
  __attribute__((cleanup(free_job)))
  integral_job job = {.gaps = {.dg = dg, .field = field, .spatial_only = !is_source}};
  const int64_t slabs = is_source || sph_field_has_momentum(field) ? dg->grid.axes[SPH_P].cells : 1;
  const int64_t batches = slabs * dg->grid.slab_batches;
  place_lobatto_rule(SPH_PROBE_INSET, &job.gaps, job.weights);
  SPH_TRY(sph_gaps_sample(&job.gaps, state->solution.time));
  SPH_TRY(SPH_ALLOCATE(job.tallies, batches));
  sph_share(sph_threads_for(dg->threads, 8 * batches * dg->grid.nodes * dg->grid.lanes), batches,
            add_batches, &job);
  SPH_TRY(judge_groups(&job, is_source ? 1 : slabs, is_source ? batches : batches / slabs, misfit));
  /* A source that changes in time may be zero now, if it has left particles behind. */
  misfit->is_unseen &= is_source && (is_empty || sph_field_is_steady(field));
  if (misfit->is_unseen)
    misfit->worst.value = 1;
  return SAPPHIRE_OK;
}
