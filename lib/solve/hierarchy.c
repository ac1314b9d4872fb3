#include "solve/hierarchy.h"

enum { SHARED_CELLS = 64 }; /* a tier with no more is held whole by every rank */

static double width_of(const sph_tier_axis *axis, int64_t cell) {
  return axis->edges[cell + 1] - axis->edges[cell];
}

static void count_unknowns(const sph_hierarchy *h, sph_tier *tier) {
  const sph_tier_axis *const axes = tier->axes;
  tier->cells = axes[0].cells * axes[1].cells * axes[2].cells;
  tier->points = axes[0].nodes * axes[1].nodes * axes[2].nodes;
  tier->size = h->levels * tier->points * h->modes;
  if (sph_tier_total(tier) > 1)
    tier->face_square = h->modes * (tier == h->tiers ? 1 : tier->points / axes[0].nodes);
}

static double distance_to_end(const sph_axis *axis, int64_t cell) {
  return sph_axis_point(axis, cell, 1) - sph_axis_point(axis, 0, 0);
}

static sapphire_status describe_finest(sph_hierarchy *h, const double stretch[3]) {
  const sapphire_dg *const dg = h->dg;
  sph_tier *const tier = &h->tiers[h->count++];
  tier->team = dg->team;
  for (int a = 0; a < 3; a++) {
    const sph_grid_axis *const along = &dg->grid.axes[a];
    sph_tier_axis *const axis = &tier->axes[a];
    *axis =
        (sph_tier_axis){.total = sph_mesh_space(dg->mesh).end[a],
                        .first = along->first,
                        .cells = along->cells,
                        .nodes = along->nodes,
                        .periodic = dg->mesh->axes[a].boundary[0] == SAPPHIRE_BOUNDARY_PERIODIC};
    for (int side = 0; side < 2; side++)
      axis->neighbour[side] =
          along->boundary[side] == SPH_BOUNDARY_SHARED ? along->neighbour[side] : -1;
    SPH_TRY(SPH_ALLOCATE(axis->edges, axis->total + 1));
    for (int64_t i = 0; i < axis->total; i++)
      axis->edges[i + 1] = along->present
                               ? sph_max(stretch[a], 1) * distance_to_end(&dg->mesh->axes[a], i) /
                                     distance_to_end(dg->mesh->axes, tier->axes[0].total - 1)
                               : 1;
  }
  count_unknowns(h, tier);
  for (int point = 0; point < tier->points; point++) {
    h->weights[point] = 1;
    for (int a = 0; a < dg->grid.dimensions; a++)
      h->weights[point] *= dg->basis.weight[sph_grid_node_along(&dg->grid, point, a)];
  }
  return SAPPHIRE_OK;
}

/* How a tier is made from the one before. */
typedef struct merging {
  int bottom;
  double widest;    /* pairs that are any wider stay apart, so that cells tend to cubes */
  bool keeps_boxes; /* no pair lies on two ranks */
  bool is_bottom;   /* all cells become one, which keeps their nodes */
  int64_t *cuts[3]; /* the first cell of each rank's box, in the tier before */
} merging;

/* Returns the number of parents, and lists them if there is an array for that. */
static int64_t pair_cells(const sph_tier_axis *fine, const merging *m, int axis, int64_t *parent) {
  const int64_t *cut = m->cuts[axis];
  int64_t count = 0;
  for (int64_t i = 0; i < fine->total; count++) {
    while (*cut <= i)
      cut++;
    const bool pairs = i + 1 < (m->keeps_boxes ? *cut : fine->total) &&
                       width_of(fine, i) + width_of(fine, i + 1) <= m->widest;
    for (const int64_t end = m->is_bottom ? fine->total : i + 1 + pairs; i < end; i++)
      if (parent)
        parent[i] = count;
  }
  return count;
}

static int64_t count_parents(const sph_tier *fine, const merging *m) {
  int64_t count = 1;
  for (int a = 0; a < 3; a++)
    count *= pair_cells(&fine->axes[a], m, a, NULL);
  return count;
}

/* Widens the pairs until a good share of the cells merges. */
static void choose_merging(const sph_hierarchy *h, const sph_tier *fine, merging *m) {
  const int64_t total = sph_tier_total(fine);
  m->is_bottom = total * fine->size <= m->bottom;
  m->keeps_boxes = fine->team != NULL;
  m->widest = INFINITY;
  const int64_t fewest = count_parents(fine, m);
  m->keeps_boxes &= fewest > SHARED_CELLS && 10 * fewest <= 8 * total;
  const int64_t enough = sph_imax(count_parents(fine, m), 8 * total / 10);
  for (int a = 0; a < h->dg->grid.dimensions; a++)
    for (int64_t i = 0; i < fine->axes[a].total; i++)
      m->widest = sph_min(m->widest, 3.1 * width_of(&fine->axes[a], i));
  while (count_parents(fine, m) > enough)
    m->widest *= 1.5;
}

static double lagrange(const sph_basis *basis, int q, double x) {
  double value = 1;
  for (int r = 0; r < basis->count; r++)
    value *= r == q ? 1 : (x - basis->node[r]) / (basis->node[q] - basis->node[r]);
  return value;
}

static void fill_transfers(const sph_basis *basis, const sph_tier_axis *fine,
                           const sph_tier_axis *coarse, int64_t cell, bool keeps_nodes) {
  const int64_t parent = fine->parent[cell];
  const double share = width_of(fine, cell) / width_of(coarse, parent);
  const double start = (fine->edges[cell] - coarse->edges[parent]) / width_of(coarse, parent);
  const int64_t size = (int64_t)fine->nodes * coarse->nodes;
  double *const maps = fine->transfers + cell * SPH_TRANSFERS * size;
  for (int f = 0; f < fine->nodes; f++)
    for (int c = 0; c < coarse->nodes; c++) {
      const double value = keeps_nodes ? c == cell * fine->nodes + f
                                       : lagrange(basis, c, start + share * basis->node[f]);
      const double weight = keeps_nodes ? 1 : share * basis->weight[f] / basis->weight[c];
      const int64_t entry = (int64_t)c * fine->nodes + f;
      maps[SPH_PROLONG * size + (int64_t)f * coarse->nodes + c] = value;
      maps[SPH_SAMPLE * size + entry] = value;
      maps[SPH_RESTRICT * size + entry] = weight * value;
      maps[SPH_AVERAGE * size + entry] = weight * value * value;
    }
}

static sapphire_status coarsen_axis(const sph_hierarchy *h, merging *m, int a, sph_tier *tier) {
  sph_tier_axis *const fine = &tier[-1].axes[a];
  sph_tier_axis *const axis = &tier->axes[a];
  SPH_TRY(SPH_ALLOCATE(fine->parent, fine->total + 1));
  axis->total = axis->cells = fine->parent[fine->total] = pair_cells(fine, m, a, fine->parent);
  axis->nodes = fine->nodes * (m->is_bottom ? (int)fine->total : 1);
  axis->periodic = fine->periodic;
  for (int side = 0; side < 2; side++)
    axis->neighbour[side] = m->keeps_boxes ? fine->neighbour[side] : -1;
  if (m->keeps_boxes) {
    axis->first = fine->parent[fine->first];
    axis->cells = fine->parent[fine->first + fine->cells] - axis->first;
  }
  for (int64_t part = 0; part <= h->dg->partition.parts.end[a]; part++)
    m->cuts[a][part] = fine->parent[m->cuts[a][part]];
  SPH_TRY(SPH_ALLOCATE(axis->edges, axis->total + 1));
  SPH_TRY(SPH_ALLOCATE(axis->children, axis->total + 1));
  SPH_TRY(SPH_ALLOCATE(fine->transfers, fine->total * SPH_TRANSFERS * fine->nodes * axis->nodes));
  for (int64_t i = fine->total; i >= 0; i--) {
    axis->children[fine->parent[i]] = i;
    axis->edges[fine->parent[i]] = fine->edges[i];
  }
  for (int64_t i = 0; i < fine->total; i++)
    fill_transfers(&h->dg->basis, fine, axis, i, m->is_bottom || a >= h->dg->grid.dimensions);
  return SAPPHIRE_OK;
}

sapphire_status sph_hierarchy_create(const sapphire_dg *dg, sph_tier_plan plan, sph_hierarchy *h) {
  *h = (sph_hierarchy){.dg = dg, .modes = plan.modes, .levels = plan.levels};
  SPH_TRY(describe_finest(h, plan.stretch));
  const int64_t most_cuts = sph_team_size(dg->team) + 1;
  SPH_SCOPED int64_t *cuts = NULL;
  SPH_TRY(SPH_ALLOCATE(cuts, 3 * most_cuts));
  merging m = {.bottom = plan.bottom ? plan.bottom : SPH_USUAL_BOTTOM,
               .cuts = {cuts, cuts + most_cuts, cuts + 2 * most_cuts}};
  for (int a = 0; a < 3; a++)
    for (int64_t part = 0; part <= dg->partition.parts.end[a]; part++)
      m.cuts[a][part] = dg->partition.cuts[a][part];
  while (sph_tier_total(&h->tiers[h->count - 1]) > 1) {
    SPH_ASSERT(h->count < SPH_MOST_TIERS);
    sph_tier *const tier = &h->tiers[h->count++];
    choose_merging(h, tier - 1, &m);
    tier->team = m.keeps_boxes ? dg->team : NULL;
    for (int a = 0; a < 3; a++)
      SPH_TRY(coarsen_axis(h, &m, a, tier));
    count_unknowns(h, tier);
    if (!h->anchor && !tier->team && (dg->team || tier->cells <= SHARED_CELLS))
      h->anchor = h->count - 1;
  }
  return SAPPHIRE_OK;
}

void sph_hierarchy_free(sph_hierarchy *h) {
  for (int i = 0; i < 3 * h->count; i++) {
    const sph_tier_axis *const axis = &h->tiers[i / 3].axes[i % 3];
    sph_free(axis->edges);
    sph_free(axis->children);
    sph_free(axis->parent);
    sph_free(axis->transfers);
  }
  h->count = 0;
}
