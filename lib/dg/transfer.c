/* Carries a state onto another mesh, degree, scaling or lmax, one axis at a time. Along each, it is
 * the L2 projection of the particles per unit of the axis's coordinate, so it keeps their number.
 */
#include "base/numeric.h"
#include "base/polynomial.h"
#include "dg/dense.h"

#include <string.h>

/* Where one old and one new cell overlap. */
typedef struct piece {
  int64_t from, to;
  double matrix[SPH_MOST_NODES][SPH_MOST_NODES]; /* [new node][old node] */
} piece;

typedef struct carrier {
  const sapphire_dg *from, *to;
  int64_t count[SPH_AXES];
  piece *pieces[SPH_AXES];
  double *buffers[2];
} carrier;

static void free_carrier(carrier *c) {
  for (int a = 0; a < SPH_AXES; a++)
    sph_free(c->pieces[a]);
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

static sapphire_status cut_axis(carrier *c, int a) {
  const sph_axis *const from = &c->from->mesh->axes[a];
  const sph_axis *const to = &c->to->mesh->axes[a];
  SPH_REQUIRE((from->cells > 0) == (to->cells > 0),
              "only one of the two meshes has a %s axis; they must have the same axes",
              sph_axis_name(a));
  SPH_TRY(SPH_ALLOCATE(c->pieces[a], from->cells + to->cells));
  for (int64_t i = 0, j = 0; i < from->cells && j < to->cells;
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
static void sizes_around(const carrier *c, int a, int64_t *inner, int64_t *outer) {
  *inner = *outer = 1;
  for (int b = 0; b < SPH_AXES; b++)
    if (b != a)
      *(b < a ? inner : outer) *= sph_dense_length(b < a ? &c->to->grid : &c->from->grid, b);
}

static void carry_axis(const carrier *c, int a, const double *in, double *out) {
  const int old_nodes = c->from->basis.count;
  const int new_nodes = c->to->basis.count;
  const int64_t old_length = sph_dense_length(&c->from->grid, a);
  const int64_t new_length = sph_dense_length(&c->to->grid, a);
  int64_t inner = 0;
  int64_t outer = 0;
  sizes_around(c, a, &inner, &outer);
  memset(out, 0, (size_t)(inner * new_length * outer) * sizeof *out);
  for (int64_t o = 0; o < outer; o++)
    for (const piece *p = c->pieces[a]; p < c->pieces[a] + c->count[a]; p++)
      for (int entry = 0; entry < new_nodes * old_nodes; entry++) {
        const int q = entry / old_nodes;
        const int r = entry % old_nodes;
        const double *const source = in + (o * old_length + p->from * old_nodes + r) * inner;
        double *const target = out + (o * new_length + p->to * new_nodes + q) * inner;
        for (int64_t i = 0; i < inner; i++)
          target[i] += p->matrix[q][r] * source[i];
      }
}

static sapphire_status prepare(carrier *c) {
  int64_t largest = sph_dense_size(&c->from->grid);
  for (int a = 0; a < SPH_AXES; a++) {
    SPH_TRY(cut_axis(c, a));
    int64_t inner = 0;
    int64_t outer = 0;
    sizes_around(c, a, &inner, &outer);
    largest = sph_imax(largest, inner * sph_dense_length(&c->to->grid, a) * outer);
  }
  SPH_TRY(SPH_ALLOCATE(c->buffers[0], largest));
  return SPH_ALLOCATE(c->buffers[1], largest);
}

/* Takes the old values from the first buffer, and returns the buffer with the new ones. */
static const double *carry_mode(const carrier *c) {
  int current = 0;
  for (int a = 0; a < SPH_AXES; a++)
    if (c->to->grid.axes[a].present) {
      carry_axis(c, a, c->buffers[current], c->buffers[1 - current]);
      current = 1 - current;
    }
  return c->buffers[current];
}

sapphire_status sph_state_transfer(sapphire_state *state, const sapphire_state *source) {
  const sapphire_dg *const dg = state->dg;
  __attribute__((cleanup(free_carrier))) carrier c = {.from = source->dg, .to = dg};
  __attribute__((cleanup(sph_selection_free))) sph_selection kept = {0};
  SPH_SCOPED double *values = NULL;
  SPH_TRY(sph_selection_copy(dg->lmax, &source->selection, &kept));
  SPH_TRY(sph_dg_check_storage(dg, kept.count));
  SPH_TRY(prepare(&c));
  SPH_TRY(SPH_ALLOCATE(values, sph_grid_plane_size(&dg->grid) * kept.count));
  for (int slot = 0; slot < kept.count; slot++) {
    sph_dense_from_slot(&source->dg->grid, source->selection.count, source->solution.values,
                        source->selection.slots[kept.modes[slot]], c.buffers[0]);
    sph_dense_to_slot(&dg->grid, kept.count, carry_mode(&c), slot, values);
  }
  SPH_TRY(sph_state_adopt(state, &kept, &values));
  state->solution.time = source->solution.time;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_state_transfer(sapphire_state *state, const sapphire_state *source) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  SPH_REQUIRE_HANDLE(source);
  SPH_TRY(sph_solution_check_idle(&state->solution));
  return sph_state_transfer(state, source);
}
