/* Carries a state onto another mesh, degree, scaling or lmax, one axis at a time. Along each, it is
 * the L2 projection of the particles per unit of the axis's coordinate, so it keeps their number.
 */
#include "base/numeric.h"
#include "base/polynomial.h"
#include "space/nodal.h"

#include <string.h>

/* Where one old and one new cell overlap. */
typedef struct piece {
  int64_t from, to;
  double matrix[SPH_MOST_NODES][SPH_MOST_NODES]; /* [new node][old node] */
} piece;

typedef struct carrier {
  const sapphire_state *source;
  const sapphire_dg *from, *to;
  sph_team *team; /* NULL unless the source is spread over ranks */
  int64_t count[SPH_AXES];
  piece *pieces[SPH_AXES]; /* of this rank's new cells */
  double *outgoing, *buffers[2];
} carrier;

/* What passes from one rank's old cells to another's new ones. */
typedef struct parcel {
  sph_box from, to;
} parcel;

static void free_carrier(carrier *c) {
  for (int a = 0; a < SPH_AXES; a++)
    sph_free(c->pieces[a]);
  sph_free(c->outgoing);
  sph_free(c->buffers[0]);
  sph_free(c->buffers[1]);
}

static void polynomials_at(const sapphire_dg *dg, int a, int64_t cell, double position,
                           double *values) {
  const sph_axis *const axis = &dg->mesh->axes[a];
  const double offset =
      sph_axis_coordinate(axis, position) - sph_axis_coordinate(axis, axis->edges[cell]);
  sph_lagrange_values(dg->basis.count, dg->basis.node, offset / sph_axis_width(axis, cell), values);
}

/* Particles per unit of the coordinate, for a stored value of 1 at a node. */
static double node_density(const sapphire_dg *dg, int a, int64_t cell, int q) {
  return a == SPH_P ? sph_dg_shell(dg, sph_axis_point(&dg->mesh->axes[a], cell, dg->basis.node[q]))
                    : 1;
}

static void integrate_piece(const carrier *c, int a, double lower, double upper, piece *p) {
  const sph_axis *const old_axis = &c->from->mesh->axes[a];
  const sph_basis *const rule =
      c->from->basis.count > c->to->basis.count ? &c->from->basis : &c->to->basis;
  const double start = sph_axis_coordinate(old_axis, lower);
  const double length = sph_axis_coordinate(old_axis, upper) - start;
  for (int point = 0; point < rule->count; point++) {
    const double position = sph_axis_position(old_axis, start + length * rule->node[point]);
    double old_values[SPH_MOST_NODES];
    double new_values[SPH_MOST_NODES];
    polynomials_at(c->from, a, p->from, position, old_values);
    polynomials_at(c->to, a, p->to, position, new_values);
    for (int q = 0; q < c->to->basis.count; q++)
      for (int r = 0; r < c->from->basis.count; r++)
        p->matrix[q][r] += length * rule->weight[point] * new_values[q] * old_values[r];
  }
  for (int q = 0; q < c->to->basis.count; q++)
    for (int r = 0; r < c->from->basis.count; r++)
      p->matrix[q][r] *= node_density(c->from, a, p->from, r) / node_density(c->to, a, p->to, q) /
                         (c->to->basis.weight[q] * sph_axis_width(&c->to->mesh->axes[a], p->to));
}

/* The part of `box` that overlaps a box of another mesh. It may have no cells. */
static sph_box overlap(const sapphire_mesh *mesh, sph_box box, const sapphire_mesh *other_mesh,
                       sph_box other) {
  for (int a = 0; a < SPH_P && mesh->axes[a].cells > 0; a++) {
    const sph_axis *const axis = &mesh->axes[a];
    const double lower = other_mesh->axes[a].edges[other.begin[a]];
    const double upper = other_mesh->axes[a].edges[other.end[a]];
    const int64_t first = sph_bracket(axis->edges, axis->cells, lower);
    const int64_t last = sph_bracket(axis->edges, axis->cells, upper);
    box.begin[a] = sph_imax(box.begin[a], first + (axis->edges[first + 1] <= lower));
    box.end[a] = sph_imax(box.begin[a], sph_imin(box.end[a], last + (axis->edges[last] < upper)));
  }
  return box;
}

static sph_box box_of(const sapphire_dg *dg, int rank) {
  return sph_partition_box(&dg->partition, dg->team ? rank : 0);
}

static parcel parcel_between(const carrier *c, int sender, int receiver) {
  const sph_box from = box_of(c->from, sender);
  const sph_box to = c->team ? box_of(c->to, receiver) : sph_grid_box(&c->to->grid);
  return (parcel){overlap(c->from->mesh, from, c->to->mesh, to),
                  overlap(c->to->mesh, to, c->from->mesh, from)};
}

static sapphire_status cut_axis(carrier *c, int a) {
  const sph_axis *const from = &c->from->mesh->axes[a];
  const sph_axis *const to = &c->to->mesh->axes[a];
  const sph_grid_axis *const own = &c->to->grid.axes[a];
  SPH_REQUIRE((from->cells > 0) == (to->cells > 0),
              "only one of the two meshes has a %s axis; they must have the same axes",
              sph_axis_name(a));
  if (!own->present)
    return SAPPHIRE_OK;
  const int64_t end = own->first + own->cells;
  const int64_t first = sph_bracket(from->edges, from->cells, to->edges[own->first]);
  SPH_TRY(SPH_ALLOCATE(c->pieces[a], sph_bracket(from->edges, from->cells, to->edges[end]) - first +
                                         own->cells + 1));
  for (int64_t i = first, j = own->first; i < from->cells && j < end;
       *(from->edges[i + 1] < to->edges[j + 1] ? &i : &j) += 1) {
    const double lower = sph_max(from->edges[i], to->edges[j]);
    const double upper = sph_min(from->edges[i + 1], to->edges[j + 1]);
    if (upper <= lower)
      continue;
    piece *const p = &c->pieces[a][c->count[a]++];
    *p = (piece){.from = i, .to = j};
    integrate_piece(c, a, lower, upper, p);
  }
  return SAPPHIRE_OK;
}

/* While axis a is carried, the axes before it are new and those after it old. */
static void sizes_around(const carrier *c, const parcel *p, int a, int64_t *inner, int64_t *outer) {
  *inner = *outer = 1;
  for (int b = 0; b < a; b++)
    *inner *= sph_nodal_length(&c->to->grid, p->to, b);
  for (int b = a + 1; b < SPH_AXES; b++)
    *outer *= sph_nodal_length(&c->from->grid, p->from, b);
}

static void carry_axis(const carrier *c, const parcel *cells, int a, const double *in,
                       double *out) {
  const int old_nodes = c->from->basis.count;
  const int new_nodes = c->to->basis.count;
  const int64_t old_length = sph_nodal_length(&c->from->grid, cells->from, a);
  const int64_t new_length = sph_nodal_length(&c->to->grid, cells->to, a);
  int64_t inner = 0;
  int64_t outer = 0;
  sizes_around(c, cells, a, &inner, &outer);
  memset(out, 0, (size_t)(inner * new_length * outer) * sizeof *out);
  for (int64_t o = 0; o < outer; o++)
    for (const piece *p = c->pieces[a]; p < c->pieces[a] + c->count[a]; p++) {
      const int64_t from = (p->from - (a < SPH_P ? cells->from.begin[a] : 0)) * old_nodes;
      const int64_t to = (p->to - (a < SPH_P ? cells->to.begin[a] : 0)) * new_nodes;
      for (int entry = 0; from >= 0 && from < old_length && entry < new_nodes * old_nodes;
           entry++) {
        const int q = entry / old_nodes;
        const int r = entry % old_nodes;
        const double *const source = in + (o * old_length + from + r) * inner;
        double *const target = out + (o * new_length + to + q) * inner;
        for (int64_t i = 0; i < inner; i++)
          target[i] += p->matrix[q][r] * source[i];
      }
    }
}

static sapphire_status prepare(carrier *c) {
  for (int a = 0; a < SPH_AXES; a++)
    SPH_TRY(cut_axis(c, a));
  int64_t largest = 0;
  for (int sender = 0; sender < sph_team_size(c->team); sender++) {
    const parcel p = parcel_between(c, sender, sph_team_rank(c->team));
    largest = sph_imax(largest, sph_nodal_size(&c->from->grid, p.from));
    for (int a = 0; a < SPH_AXES; a++) {
      int64_t inner = 0;
      int64_t outer = 0;
      sizes_around(c, &p, a, &inner, &outer);
      largest = sph_imax(largest, inner * sph_nodal_length(&c->to->grid, p.to, a) * outer);
    }
  }
  if (c->team)
    SPH_TRY(
        SPH_ALLOCATE(c->outgoing, sph_nodal_size(&c->from->grid, sph_grid_box(&c->from->grid))));
  SPH_TRY(SPH_ALLOCATE(c->buffers[0], largest));
  return SPH_ALLOCATE(c->buffers[1], largest);
}

/* Sends to the rank `shift` further on, and fills the first buffer from the one as far back. */
static parcel pass_on(const carrier *c, int slot, int shift) {
  const sph_grid *const grid = &c->from->grid;
  const int rank = sph_team_rank(c->team);
  const int receiver = (rank + shift) % sph_team_size(c->team);
  const int sender = (rank + sph_team_size(c->team) - shift) % sph_team_size(c->team);
  const sph_window out = {grid, parcel_between(c, rank, receiver).from, c->source->selection.count,
                          slot};
  const parcel in = parcel_between(c, sender, rank);
  sph_nodal_read(out, c->source->solution.values, shift ? c->outgoing : c->buffers[0]);
  if (shift == 0)
    return in;
  if (sph_box_cells(in.from) > 0)
    sph_team_receive(c->team, sender, 0, sph_nodal_size(grid, in.from), c->buffers[0]);
  if (sph_box_cells(out.box) > 0)
    sph_team_send(c->team, receiver, 0, sph_nodal_size(grid, out.box), c->outgoing);
  sph_team_wait(c->team);
  return in;
}

static void carry_mode(const carrier *c, const sph_selection *kept, int slot, double *values) {
  for (int shift = 0; shift < sph_team_size(c->team); shift++) {
    const parcel p = pass_on(c, c->source->selection.slots[kept->modes[slot]], shift);
    if (sph_box_cells(p.from) == 0)
      continue;
    int current = 0;
    for (int a = 0; a < SPH_AXES; a++)
      if (c->to->grid.axes[a].present) {
        carry_axis(c, &p, a, c->buffers[current], c->buffers[1 - current]);
        current = 1 - current;
      }
    sph_nodal_add((sph_window){&c->to->grid, p.to, kept->count, slot}, c->buffers[current], values);
  }
}

/* The new state's ranks if it has any, since those must meet to take the values. */
static sph_team *common_team(const sapphire_state *state, const sapphire_state *source) {
  return state->dg->team ? state->dg->team : source->dg->team;
}

sapphire_status sph_state_transfer(sapphire_state *state, const sapphire_state *source) {
  const sapphire_dg *const dg = state->dg;
  __attribute__((cleanup(free_carrier)))
  carrier c = {.source = source,
               .from = source->dg,
               .to = dg,
               .team = source->dg->team ? common_team(state, source) : NULL};
  __attribute__((cleanup(sph_selection_free))) sph_selection kept = {0};
  SPH_SCOPED double *values = NULL;
  SPH_TRY(sph_selection_copy(dg->lmax, &source->selection, &kept));
  SPH_TRY(sph_dg_check_storage(dg, kept.count));
  SPH_TRY(prepare(&c));
  SPH_TRY(SPH_ALLOCATE(values, sph_grid_plane_size(&dg->grid) * kept.count));
  SPH_TRY(sph_team_meet(c.team));
  for (int slot = 0; slot < kept.count; slot++)
    carry_mode(&c, &kept, slot, values);
  SPH_TRY(sph_state_adopt(state, &kept, &values));
  state->solution.time = source->solution.time;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_state_transfer(sapphire_state *state, const sapphire_state *source) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  SPH_REQUIRE_HANDLE(source);
  SPH_TRY(sph_solution_check_idle(&state->solution));
  sph_team *const team = common_team(state, source);
  SPH_REQUIRE(!team || !source->dg->team || team->transport->matches(team, source->dg->team),
              "the two states live on different ranks; give both meshes the same communicator");
  return SPH_TOGETHER(team, sph_state_transfer(state, source));
}
