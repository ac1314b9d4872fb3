#include "solve/cost.h"

#include "base/numeric.h"
#include "ode/ode.h"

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

static void add_fronts(sph_slab_cost *cost, double count, double unknowns, double inputs) {
  const double header = 60 + 8 * (unknowns + inputs);
  cost->stored += count * (8 * unknowns * (unknowns + 2 * inputs) + header);
  cost->flops += count * 2 * unknowns * (unknowns + inputs) * (unknowns + inputs);
  cost->work +=
      8 * sph_min(count, 2) * ((unknowns + inputs) * (unknowns + inputs) + 2 * inputs * inputs);
}

static double slab_cells(const sapphire_dg *dg) {
  return sph_dg_cells(dg) / (double)dg->grid.axes[SPH_P].cells;
}

/* Only boxes of up to `limit` cells are joined. */
static sph_slab_cost dissect(const sapphire_dg *dg, sph_shape shape, double limit) {
  double numbers = 0;
  const sph_grid *const grid = &dg->grid;
  const double together = may_couple_levels(dg, &numbers) ? grid->axes[SPH_P].nodes : 1;
  const double copies = grid->axes[SPH_P].nodes / together;
  const double cell_unknowns = together * grid->level_nodes * shape.modes;
  const double cells = slab_cells(dg);
  const sph_box space = sph_mesh_space(dg->mesh);
  tiling t = {{(double)space.end[0], (double)space.end[1], (double)space.end[2]},
              {1, 1, 1},
              cell_unknowns / grid->axes[SPH_X].nodes};
  t.face_waves /= dg->space_flux <= SAPPHIRE_FLUX_UPWIND && !shape.thick ? 2 : 1;
  sph_slab_cost cost = {.box_cells = (int64_t)limit};
  while (box_volume(&t) > 1 + 1e-9) {
    int longest = 0;
    for (int a = 1; a < 3; a++)
      longest = box_size(&t, a) > box_size(&t, longest) ? a : longest;
    const tiling parent = t;
    t.parts[longest] = sph_min(2 * t.parts[longest], t.cells[longest]);
    const double boxes = cells / box_volume(&parent);
    const double children = cells / box_volume(&t);
    const double joins = children - boxes;
    if (box_volume(&parent) <= limit)
      add_fronts(&cost, copies * joins,
                 (children * box_inputs(dg, &t) - boxes * box_inputs(dg, &parent)) / joins,
                 box_inputs(dg, &parent));
  }
  add_fronts(&cost, copies * cells, cell_unknowns, box_inputs(dg, &t));
  return cost;
}

/* The factors of one slab may take half of the budget. */
static double budget_for(const sapphire_dg *dg, sph_shape shape, sph_slab_cost whole) {
  if (whole.flops > most_flops_per_unknown * slab_cells(dg) * dg->grid.nodes * shape.modes)
    return INFINITY;
  return 2 * (whole.stored / sph_team_size(dg->team) + whole.work);
}

double sph_direct_budget(const sapphire_dg *dg, sph_shape shape) {
  return budget_for(dg, shape, dissect(dg, shape, slab_cells(dg)));
}

/* When the whole slab is out of reach GMRES has to iterate anyway, and small boxes, whose factors
 * can be kept, serve it best. */
sph_slab_cost sph_slab_cost_of(const sapphire_dg *dg, sph_shape shape) {
  const sph_grid *const grid = &dg->grid;
  const double cells = slab_cells(dg);
  const sph_slab_cost whole = dissect(dg, shape, cells);
  const double allowed = dg->memory_budget ? (double)dg->memory_budget / 2 : most_slab_bytes;
  const double ranks = sph_team_size(dg->team);
  if (grid->dimensions < 2 || budget_for(dg, shape, whole) <= 2 * allowed)
    return whole;
  double limit = sph_min(cells, 64);
  while (limit > 1 &&
         dissect(dg, shape, limit).stored / ranks * (double)grid->axes[SPH_P].cells > allowed / 2)
    limit = floor(limit / 2);
  return dissect(dg, shape, limit);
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

double sph_least_memory(const sapphire_dg *dg, sph_demand demand) {
  const double tables = 2e6 + 2e3 * dg->modes;
  const double bytes = tables + vector_bytes(dg, demand.shape.modes) * (1 + demand.vectors) +
                       vector_bytes(dg, 1) * field_planes(dg, demand.shape.modes);
  if (!demand.solves)
    return bytes;
  const sph_slab_cost slab = sph_slab_cost_of(dg, demand.shape);
  const double slab_vectors =
      (2.0 + 4.0 * dg->grid.dimensions / dg->basis.count) / (double)dg->grid.axes[SPH_P].cells;
  const double corrected = dg->model->terms[SAPPHIRE_TERM_TIME_CORRECTION];
  return bytes + slab.stored * own_share(dg) + slab.work +
         vector_bytes(dg, demand.shape.modes) * (slab_vectors + corrected);
}

static double spare_memory(const sapphire_dg *dg, sph_demand demand) {
  return dg->memory_budget ? (double)dg->memory_budget - sph_least_memory(dg, demand)
                           : default_spare_bytes;
}

sapphire_status sph_check_budget(const sapphire_dg *dg, sph_demand demand, double *spare) {
  *spare = spare_memory(dg, demand);
  if (*spare < 0)
    return SPH_FAIL(
        SAPPHIRE_ERROR_MEMORY,
        "the problem needs at least %.1f MB, but the budget is %.1f MB; raise the budget, "
        "or use fewer cells, a lower degree or a lower lmax",
        sph_least_memory(dg, demand) / 1e6, (double)dg->memory_budget / 1e6);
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
  const int vectors[] = {sph_stepping_vectors(5, false), sph_stepping_vectors(12, true),
                         sph_stepping_vectors(6, true) + 1, SPH_STEADY_VECTORS};
  const sph_demand demand = {
      {modes ? (int)modes : dg->modes, false}, vectors[task], task >= SAPPHIRE_TASK_IMPLICIT};
  double total = sph_least_memory(dg, demand);
  if (task == SAPPHIRE_TASK_IMPLICIT) {
    const double kept = sph_slab_cost_of(dg, demand.shape).stored * own_share(dg) *
                        (double)(dg->grid.axes[SPH_P].cells - 1);
    total += sph_min(kept, sph_max(spare_memory(dg, demand), 0));
  }
  *bytes = (int64_t)sph_min(total, 9e18);
  return SAPPHIRE_OK;
}
