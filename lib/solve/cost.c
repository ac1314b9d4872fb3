#include "solve/cost.h"

#include "base/numeric.h"
#include "ode/ode.h"
#include "solve/multigrid.h"

#include <inttypes.h>
#include <sapphire/solve.h>

static const double default_spare_bytes = 2.5e9;
static const double most_slab_bytes = 6e9;
static const double most_flops_per_unknown = 1e8;

/* Whether any term may couple a cell's levels. `*numbers` receives what those that do keep for each
 * spatial node. */
static bool may_couple_levels(const sapphire_dg *dg, double *numbers) {
  bool couples = false;
  *numbers = 0;
  for (const sph_term *const *term = sph_terms; *term; term++) {
    double own = 0;
    if ((*term)->is_on(dg) && (*term)->moves_momentum && (*term)->moves_momentum(dg, &own)) {
      couples = true;
      *numbers += own;
    }
  }
  return couples;
}

bool sph_may_join_levels(const sapphire_dg *dg) {
  double numbers = 0;
  return may_couple_levels(dg, &numbers);
}

static int block_levels(const sapphire_dg *dg) {
  return sph_may_join_levels(dg) ? dg->grid.axes[SPH_P].nodes : 1;
}

/* The direct solve of one slab, on all ranks together. */
typedef struct direct_cost {
  double stored; /* bytes of factors */
  double work;   /* bytes needed beside them while factoring */
  double flops;
} direct_cost;

/* Equal boxes, as they are at one depth of the dissection. */
typedef struct tiling {
  double cells[3], parts[3]; /* of the whole mesh */
  double face_waves;         /* that enter through one cell's face */
} tiling;

static double box_size(const tiling *t, int axis) {
  return t->cells[axis] / t->parts[axis];
}

static double box_volume(const tiling *t) {
  return box_size(t, 0) * box_size(t, 1) * box_size(t, 2);
}

/* The mean number of waves that enter a box from other boxes. */
static double box_inputs(const sapphire_dg *dg, const tiling *t) {
  double faces = 0;
  for (int a = 0; a < dg->grid.dimensions; a++) {
    const bool periodic = dg->mesh->axes[a].boundary[0] == SAPPHIRE_BOUNDARY_PERIODIC;
    const double open = periodic && t->parts[a] > 1 ? 2 : 2 * (1 - 1 / t->parts[a]);
    faces += open * box_volume(t) / box_size(t, a);
  }
  return faces * t->face_waves;
}

static void add_fronts(direct_cost *cost, double count, double unknowns, double inputs) {
  const double header = 60 + 8 * (unknowns + inputs);
  cost->stored += count * (8 * unknowns * (unknowns + 2 * inputs) + header);
  cost->flops += count * 2 * unknowns * (unknowns + inputs) * (unknowns + inputs);
  cost->work +=
      8 * sph_min(count, 2) * ((unknowns + inputs) * (unknowns + inputs) + 2 * inputs * inputs);
}

static double slab_cells(const sapphire_dg *dg) {
  return sph_dg_cells(dg) / (double)dg->grid.axes[SPH_P].cells;
}

static direct_cost dissect(const sapphire_dg *dg, sph_shape shape) {
  const sph_grid *const grid = &dg->grid;
  const double together = block_levels(dg);
  const double copies = grid->axes[SPH_P].nodes / together;
  const double cell_unknowns = together * grid->level_nodes * shape.modes;
  const double cells = slab_cells(dg);
  const sph_box space = sph_mesh_space(dg->mesh);
  tiling t = {{(double)space.end[0], (double)space.end[1], (double)space.end[2]},
              {1, 1, 1},
              cell_unknowns / grid->axes[SPH_X].nodes};
  t.face_waves /= dg->space_flux <= SAPPHIRE_FLUX_UPWIND && !shape.thick ? 2 : 1;
  direct_cost cost = {0};
  while (box_volume(&t) > 1 + 1e-9) {
    int longest = 0;
    for (int a = 1; a < 3; a++)
      longest = box_size(&t, a) > box_size(&t, longest) ? a : longest;
    const tiling parent = t;
    t.parts[longest] = sph_min(2 * t.parts[longest], t.cells[longest]);
    const double boxes = cells / box_volume(&parent);
    const double children = cells / box_volume(&t);
    const double joins = children - boxes;
    add_fronts(&cost, copies * joins,
               (children * box_inputs(dg, &t) - boxes * box_inputs(dg, &parent)) / joins,
               box_inputs(dg, &parent));
  }
  add_fronts(&cost, copies * cells, cell_unknowns, box_inputs(dg, &t));
  return cost;
}

static double slab_unknowns(const sapphire_dg *dg, sph_shape shape) {
  return slab_cells(dg) * dg->grid.nodes * shape.modes;
}

/* The factors of one slab may take half of the budget. */
double sph_direct_budget(const sapphire_dg *dg, sph_shape shape) {
  const direct_cost cost = dissect(dg, shape);
  if (cost.flops > most_flops_per_unknown * slab_unknowns(dg, shape))
    return INFINITY;
  return 2 * (cost.stored / sph_team_size(dg->team) + cost.work);
}

bool sph_affords_direct(const sapphire_dg *dg, sph_shape shape) {
  return sph_direct_budget(dg, shape) <=
         (dg->memory_budget ? (double)dg->memory_budget : 2 * most_slab_bytes);
}

/* Times are in nanoseconds per unknown, with rates from the benchmarks. Both solvers are bound by
 * the bytes that they read, apart from factoring. One set-up serves a steady solve, or the ten
 * stages of two steps. */
static const double time_per_flop = 0.02, time_per_byte = 0.05;

static double solves_per_set_up(sph_shape shape) {
  return shape.steady ? 1 : 10;
}

static double direct_time(const sapphire_dg *dg, sph_shape shape) {
  const direct_cost cost = dissect(dg, shape);
  return (time_per_flop * cost.flops + solves_per_set_up(shape) * time_per_byte * cost.stored) /
         slab_unknowns(dg, shape);
}

static double multigrid_time(const sapphire_dg *dg, sph_shape shape) {
  const double size = block_levels(dg) * dg->grid.level_nodes * shape.modes;
  const double passes = (shape.steady ? 30 : 15) * 12; /* cycles, and passes in each */
  return time_per_flop * 4 * size * size +
         solves_per_set_up(shape) * passes * time_per_byte * (4 * size + 200);
}

/* The direct solver never stalls, which is worth a factor of two, or 50 ms a slab. A few cells
 * leave multigrid nothing to coarsen. `thick_share` is that of the faces, in a thick shape. */
static bool favours_direct(const sapphire_dg *dg, sph_shape shape, double thick_share) {
  const sph_shape thin = {shape.modes, false, shape.steady};
  const double time =
      thick_share * direct_time(dg, shape) + (1 - thick_share) * direct_time(dg, thin);
  const double patience = 2 * multigrid_time(dg, shape) + 5e7 / slab_unknowns(dg, shape);
  return dg->grid.dimensions < 2 ||
         (sph_affords_direct(dg, shape) && (slab_cells(dg) <= 64 || time <= patience));
}

static double find_thick_share(const sph_operator *op) {
  const sph_grid *const grid = &op->dg->grid;
  double count = 0;
  for (int64_t number = 0; number < grid->cells; number++) {
    int64_t cell[SPH_AXES];
    sph_grid_cell(grid, number, cell);
    for (int a = 0; a < grid->dimensions; a++)
      count += *sph_thinness_at(op->system.thinness, grid, cell, 0, a) < 1;
  }
  return sph_team_sum(op->dg->team, count) / sph_dg_cells(op->dg) / grid->dimensions;
}

/* A budget is checked before the faces are known, and the choice must then be the same. */
bool sph_prefers_direct(const sph_operator *op) {
  const bool counts = op->system.thinness && !op->dg->memory_budget && op->dg->grid.dimensions > 1;
  return favours_direct(op->dg, sph_shape_of(op), counts ? find_thick_share(op) : 1);
}

double sph_implicit_step_time(const sapphire_dg *dg, sph_shape shape) {
  return (favours_direct(dg, shape, 1) ? direct_time : multigrid_time)(dg, shape) / 2;
}

/* In units of one mode of a state. */
static double field_planes(const sapphire_dg *dg, int modes) {
  const sph_grid *const grid = &dg->grid;
  const double per_level = 1 / ((double)grid->axes[SPH_P].cells * grid->axes[SPH_P].nodes);
  const double nodes = dg->basis.count;
  double planes = 0;
  (void)may_couple_levels(dg, &planes);
  planes *= per_level;
  if (dg->space_flux == SAPPHIRE_FLUX_AUTO && sph_given_field(dg, SAPPHIRE_FIELD_SCATTERING))
    planes += 2.0 * grid->dimensions / grid->level_nodes;
  for (int id = 0; id < SPH_FIELDS; id++) {
    const sph_field *const field = &dg->model->fields[id];
    if (!sph_field_is_given(field) || (field->origin == SPH_CONSTANT && field->kind->components))
      continue;
    double copies = sph_field_has_momentum(field) ? 1 : per_level;
    if (id == SAPPHIRE_FIELD_VELOCITY)
      copies *= (sph_field_is_steady(field) ? 1 : 3) + 5 * grid->dimensions / nodes;
    if (id != SAPPHIRE_FIELD_INFLOW)
      planes += copies * sph_field_width(field, modes);
  }
  return planes;
}

static double own_share(const sapphire_dg *dg) {
  return (double)dg->grid.cells / sph_dg_cells(dg);
}

static double vector_bytes(const sapphire_dg *dg, int modes) {
  return 8 * (double)sph_grid_plane_size(&dg->grid) * modes;
}

/* This rank's bytes for one slab's factors, and for the solver beside them. */
typedef struct slab_memory {
  double factors, solver;
} slab_memory;

static sapphire_status find_slab_memory(const sapphire_dg *dg, sph_shape shape, slab_memory *slab) {
  const double vector = vector_bytes(dg, shape.modes) / (double)dg->grid.axes[SPH_P].cells;
  if (favours_direct(dg, shape, 1)) {
    const direct_cost cost = dissect(dg, shape);
    const double vectors = 2.0 + 4.0 * dg->grid.dimensions / dg->basis.count;
    *slab = (slab_memory){cost.stored * own_share(dg), cost.work + vectors * vector};
    return SAPPHIRE_OK;
  }
  __attribute__((cleanup(sph_hierarchy_free))) sph_hierarchy hierarchy = {0};
  SPH_TRY(sph_hierarchy_create(
      dg, (sph_tier_plan){.modes = shape.modes, .levels = block_levels(dg)}, &hierarchy));
  *slab = (slab_memory){sph_equations_bytes(&hierarchy, 1),
                        sph_multigrid_bytes(&hierarchy, 1) + vector};
  return SAPPHIRE_OK;
}

/* The bytes without which the run cannot go on. */
static double least_memory(const sapphire_dg *dg, sph_demand demand, slab_memory slab) {
  const double tables = 2e6 + 2e3 * dg->modes;
  const bool corrects = demand.solves && dg->model->terms[SAPPHIRE_TERM_TIME_CORRECTION];
  return tables + vector_bytes(dg, demand.shape.modes) * (1 + demand.vectors + corrects) +
         vector_bytes(dg, 1) * field_planes(dg, demand.shape.modes) + slab.factors + slab.solver;
}

static double spare_memory(const sapphire_dg *dg, double least) {
  return dg->memory_budget ? (double)dg->memory_budget - least : default_spare_bytes;
}

sapphire_status sph_check_budget(const sapphire_dg *dg, sph_demand demand, double *spare) {
  slab_memory slab = {0};
  if (demand.solves && dg->memory_budget)
    SPH_TRY(find_slab_memory(dg, demand.shape, &slab));
  const double least = least_memory(dg, demand, slab);
  *spare = spare_memory(dg, least);
  if (*spare < 0)
    return SPH_FAIL(
        SAPPHIRE_ERROR_MEMORY,
        "the problem needs at least %.1f MB, but the budget is %.1f MB; raise the budget, "
        "or use fewer cells, a lower degree or a lower lmax",
        least / 1e6, (double)dg->memory_budget / 1e6);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_dg_estimate_memory(const sapphire_dg *dg, sapphire_task task,
                                            int64_t modes, int64_t *bytes) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(dg);
  SPH_REQUIRE_POINTER(bytes);
  SPH_REQUIRE((unsigned)task <= SAPPHIRE_TASK_STEADY, "task = %d is not a sapphire_task",
              (int)task);
  SPH_REQUIRE(modes >= 0 && modes <= dg->modes, "modes = %" PRId64 " must lie between 0 and %d",
              modes, dg->modes);
  const int vectors[] = {sph_stepping_vectors(5, true, false), sph_stepping_vectors(12, true, true),
                         sph_stepping_vectors(6, false, true) + 1, SPH_STEADY_VECTORS};
  const bool may_be_thick =
      dg->space_flux == SAPPHIRE_FLUX_AUTO && sph_given_field(dg, SAPPHIRE_FIELD_SCATTERING);
  sph_demand demand = {{modes ? (int)modes : dg->modes, false, task == SAPPHIRE_TASK_STEADY},
                       vectors[task],
                       task >= SAPPHIRE_TASK_IMPLICIT};
  double total = 0;
  for (int thick = 0; thick <= may_be_thick; thick++) {
    slab_memory slab = {0};
    demand.shape.thick = thick;
    if (demand.solves)
      SPH_TRY(find_slab_memory(dg, demand.shape, &slab));
    const double least = least_memory(dg, demand, slab);
    const double kept = task == SAPPHIRE_TASK_IMPLICIT
                            ? slab.factors * (double)(dg->grid.axes[SPH_P].cells - 1)
                            : 0;
    total = sph_max(total, least + sph_min(kept, sph_max(spare_memory(dg, least), 0)));
  }
  *bytes = (int64_t)sph_min(total, 9e18);
  return SAPPHIRE_OK;
}
