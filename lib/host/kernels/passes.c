#include "host/kernels/passes.h"

#include "forms/kernels/reaction.h"

enum { MOST_NODES = SPH_MOST_NODES * SPH_MOST_NODES * SPH_MOST_NODES };

/* The sizes of a cell, which are constants in the copies for degree 1. */
typedef struct shape {
  int dimensions, line, nodes;
} shape;

/* One batch of cells. */
typedef struct site {
  vec inverse_width[3];
  vec volume; /* zero in unused lanes */
  sph_level_system *s;
  const sph_basis *basis;
  int64_t cell[SPH_AXES], batch, at, row;
} site;

typedef enum pass { LOAD, FIND_DIPOLE, FIND_RESIDUAL, FIND_FLUX, APPLY, UPDATE } pass;

SPH_INLINE vec *node_of(const site *c, double *values, int node) {
  return (vec *)(values + c->at + node * c->row);
}

SPH_INLINE int node_stride(shape h, int axis) {
  return axis == 0 ? 1 : (axis == 1 ? h.line : h.line * h.line);
}

/* A line's values, and on each face the neighbour's trace minus its own. */
SPH_INLINE void read_line(shape h, const site *c, double *values, int axis, int first, vec *own,
                          vec jumps[2]) {
  const int64_t step = c->s->lattice.strides[axis];
  jumps[0] = jumps[1] = (vec){0};
  for (int r = 0; r < h.line; r++) {
    const double *const here = (double *)node_of(c, values, first + r * node_stride(h, axis));
    own[r] = *(const vec *)here;
    jumps[0] +=
        c->basis->trace[1][r] * *(const vec *)(here - step) - c->basis->trace[0][r] * own[r];
    jumps[1] +=
        c->basis->trace[0][r] * *(const vec *)(here + step) - c->basis->trace[1][r] * own[r];
  }
}

/* Adds the derivative with central values on the faces, and the penalty on the jumps of `damped`.
 */
SPH_INLINE void add_derivative(shape h, const site *c, double *values, double *damped, int axis,
                               vec *sums) {
  const int stride = node_stride(h, axis);
  const double *const penalty = c->s->penalty[axis] + c->at;
  for (int line = 0; line < h.nodes / h.line; line++) {
    const int first = line / stride * stride * h.line + line % stride;
    vec own[SPH_MOST_NODES];
    vec jumps[2];
    vec faces[2] = {{0}};
    if (damped) {
      read_line(h, c, damped, axis, first, own, jumps);
      faces[0] = *(const vec *)penalty * jumps[0];
      faces[1] = *(const vec *)(penalty + c->s->lattice.strides[axis]) * jumps[1];
    }
    read_line(h, c, values, axis, first, own, jumps);
    faces[0] += 0.5 * jumps[0];
    faces[1] -= 0.5 * jumps[1];
    for (int q = 0; q < h.line; q++)
      sums[first + q * stride] += c->inverse_width[axis] * (weigh(h.line, c->basis->slope[q], own) -
                                                            c->basis->lift[0][q] * faces[0] -
                                                            c->basis->lift[1][q] * faces[1]);
  }
}

SPH_INLINE void find_gradient(shape h, const site *c, double *values, vec gradient[3][MOST_NODES]) {
  for (int a = 0; a < h.dimensions; a++) {
    for (int node = 0; node < h.nodes; node++)
      gradient[a][node] = (vec){0};
    add_derivative(h, c, values, NULL, a, gradient[a]);
  }
}

SPH_INLINE int64_t state_index(shape h, const site *c, int node, int slot) {
  const sph_operator *const op = c->s->op;
  const sph_grid *const grid = &op->dg->grid;
  return ((c->s->slab * grid->slab_batches + c->batch) * grid->nodes + c->s->level * h.nodes +
          node) *
             sph_operator_modes(op) +
         slot;
}

/* The inverse of sigma + (. x w), and the decay of the density. */
SPH_INLINE vec invert_reactions(const sph_level_system *s, const sph_level_reactions *r, int node,
                                vec inverse[3][3]) {
  vec rates[2] = {vec_splat(s->shift), vec_splat(s->inertia * s->shift)};
  vec w[3] = {{0}};
  for (int i = 0; i < r->decays; i++)
    for (int l = 0; l < 2; l++)
      rates[l] += r->decay[i].factor * r->decay[i].weights[l] *
                  (r->decay[i].rate ? r->decay[i].rate[node] : vec_splat(1));
  for (int i = 0; i < r->axes; i++)
    w[r->axis[i]] = s->axial[r->axis[i]] * r->turn * r->vector[i][node];
  const vec sigma = rates[1];
  const vec scale = 1 / (sigma * (sigma * sigma + w[0] * w[0] + w[1] * w[1] + w[2] * w[2]));
  for (int a = 0; a < 3; a++) {
    const int b = (a + 1) % 3;
    const vec hall = sigma * w[(a + 2) % 3];
    inverse[a][a] = scale * (sigma * sigma + w[a] * w[a]);
    inverse[a][b] = scale * (w[a] * w[b] - hall);
    inverse[b][a] = scale * (w[a] * w[b] + hall);
  }
  return rates[0];
}

SPH_INLINE void find_dipole_at(shape h, const site *c, const sph_level_reactions *reactions,
                               vec gradient[3][MOST_NODES], int node) {
  sph_level_system *const s = c->s;
  const vec_mask used = (vec_mask)(c->volume > 0);
  const vec *const b = (const vec *)s->b + state_index(h, c, node, 0);
  vec *const y = (vec *)s->y + state_index(h, c, node, 0);
  vec inverse[3][3];
  vec drive[3];
  *node_of(c, s->diagonal, node) = invert_reactions(s, reactions, node, inverse);
  for (int a = 0; a < 3; a++)
    drive[a] = (s->slots[a] < 0 ? (vec){0} : s->inertia * s->shift * s->signs[a] * b[s->slots[a]]) -
               (a < h.dimensions ? s->speed * gradient[a][node] : (vec){0});
  y[0] = vec_select(used, *node_of(c, s->f, node), (vec){0});
  for (int a = 0; a < 3; a++) {
    const vec u = inverse[a][0] * drive[0] + inverse[a][1] * drive[1] + inverse[a][2] * drive[2];
    if (s->slots[a] >= 0)
      y[s->slots[a]] = vec_select(used, s->signs[a] * u, (vec){0});
    if (a >= h.dimensions)
      continue;
    *node_of(c, s->flux[a], node) = s->speed * u;
    for (int d = 0; d < h.dimensions; d++)
      *node_of(c, s->tensor[a * h.dimensions + d], node) = -s->speed * s->speed * inverse[a][d];
  }
}

SPH_INLINE void find_dipole(shape h, const site *c) {
  const sph_batch batch = {
      .system = &c->s->op->system, .parts = SPH_STIFF, .place = {c->batch, c->s->slab, 0}};
  sph_level_reactions reactions;
  vec gradient[3][MOST_NODES];
  SPH_ISA(sph_find_reactions)(&batch, &c->s->op->reactions, c->s->level, &reactions);
  find_gradient(h, c, c->s->f, gradient);
  for (int node = 0; node < h.nodes; node++)
    find_dipole_at(h, c, &reactions, gradient, node);
}

SPH_INLINE void find_flux(shape h, const site *c) {
  vec gradient[3][MOST_NODES];
  find_gradient(h, c, c->s->r, gradient);
  for (int node = 0; node < h.nodes; node++) {
    for (int a = 0; a < h.dimensions; a++) {
      vec flux = {0};
      for (int d = 0; d < h.dimensions; d++)
        flux += *node_of(c, c->s->tensor[a * h.dimensions + d], node) * gradient[d][node];
      *node_of(c, c->s->flux[a], node) = flux;
    }
  }
}

SPH_INLINE vec node_weight(shape h, const site *c, int node) {
  double weight = 1;
  for (int a = 0; a < h.dimensions; a++)
    weight *= c->basis->weight[node / node_stride(h, a) % h.line];
  return weight * c->volume;
}

/* The left side for the density in `values` and the stored flux. */
SPH_INLINE void find_left_side(shape h, const site *c, double *values, vec *sums) {
  for (int node = 0; node < h.nodes; node++)
    sums[node] = *node_of(c, c->s->diagonal, node) * *node_of(c, values, node);
  for (int a = 0; a < h.dimensions; a++)
    add_derivative(h, c, c->s->flux[a], values, a, sums);
}

/* The first product is that of the residual, and the second that of the right side. */
SPH_INLINE void find_residual(shape h, const site *c, vec dots[SPH_DOTS]) {
  const sph_level_system *const s = c->s;
  vec sums[MOST_NODES];
  find_left_side(h, c, s->f, sums);
  for (int node = 0; node < h.nodes; node++) {
    const vec right = s->shift * ((const vec *)s->b)[state_index(h, c, node, 0)];
    const vec r = vec_select((vec_mask)(c->volume > 0), right - sums[node], (vec){0});
    *node_of(c, s->r, node) = r;
    *node_of(c, s->d, node) = *node_of(c, s->ad, node) = (vec){0};
    dots[0] += node_weight(h, c, node) * (s->scale * r) * (s->scale * r);
    dots[1] += node_weight(h, c, node) * (s->scale * right) * (s->scale * right);
  }
}

SPH_INLINE void apply(shape h, const site *c, vec dots[SPH_DOTS]) {
  const sph_level_system *const s = c->s;
  vec sums[MOST_NODES];
  find_left_side(h, c, s->r, sums);
  for (int node = 0; node < h.nodes; node++) {
    const vec weight = node_weight(h, c, node) * s->scale;
    const vec ar = vec_select((vec_mask)(c->volume > 0), sums[node], (vec){0});
    const vec r = *node_of(c, s->r, node);
    *node_of(c, s->ar, node) = ar;
    dots[SPH_R_R] += (weight * r) * (s->scale * r);
    dots[SPH_R_AR] += (weight * ar) * (s->scale * r);
    dots[SPH_AR_AR] += (weight * ar) * (s->scale * ar);
    dots[SPH_AR_AD] += (weight * ar) * (s->scale * *node_of(c, s->ad, node));
  }
}

SPH_INLINE void update(shape h, const site *c) {
  const sph_level_system *const s = c->s;
  for (int node = 0; node < h.nodes; node++) {
    const vec r = vec_select((vec_mask)(c->volume > 0), *node_of(c, s->r, node), (vec){0});
    const vec d = r + s->beta * *node_of(c, s->d, node);
    const vec ad = *node_of(c, s->ar, node) + s->beta * *node_of(c, s->ad, node);
    *node_of(c, s->d, node) = d;
    *node_of(c, s->ad, node) = ad;
    *node_of(c, s->f, node) += s->alpha * d;
    *node_of(c, s->r, node) = r - s->alpha * ad;
  }
}

SPH_INLINE void visit(pass which, shape h, const site *c, vec dots[SPH_DOTS]) {
  if (which == FIND_DIPOLE)
    find_dipole(h, c);
  else if (which == FIND_RESIDUAL)
    find_residual(h, c, dots);
  else if (which == FIND_FLUX)
    find_flux(h, c);
  else if (which == APPLY)
    apply(h, c, dots);
  else if (which == UPDATE)
    update(h, c);
  for (int node = 0; which == LOAD && node < h.nodes; node++)
    *node_of(c, c->s->f, node) = ((const vec *)c->s->y)[state_index(h, c, node, 0)];
}

SPH_INLINE void walk_row(pass which, shape h, site *c, int64_t row, vec dots[SPH_DOTS]) {
  const sph_grid *const grid = c->s->lattice.grid;
  double area = 1;
  c->cell[1] = row % grid->axes[1].cells;
  c->cell[2] = row / grid->axes[1].cells;
  for (int a = 1; a < h.dimensions; a++) {
    c->inverse_width[a] = vec_splat(grid->axes[a].inverse_width[c->cell[a]]);
    area *= c->s->widths[a][c->cell[a]];
  }
  for (int64_t i = 0; i < grid->row_batches; i++) {
    c->cell[SPH_X] = i * SPH_LANES;
    c->batch = row * grid->row_batches + i;
    c->at = sph_lattice_at(&c->s->lattice, c->cell);
    c->inverse_width[SPH_X] = *(const vec *)(grid->axes[SPH_X].inverse_width + c->cell[SPH_X]);
    c->volume = area * *(const vec *)(c->s->widths[SPH_X] + c->cell[SPH_X]);
    visit(which, h, c, dots);
  }
}

SPH_INLINE void walk_chunks(pass which, shape h, sph_level_system *shared, int64_t begin,
                            int64_t end) {
  sph_level_system s = *shared; /* a copy, which no store through an array can change */
  const sph_basis basis = s.op->dg->basis;
  site c = {.s = &s, .basis = &basis, .row = s.lattice.row};
  for (int64_t chunk = begin; chunk < end; chunk++) {
    vec dots[SPH_DOTS] = {{0}};
    for (int64_t row = s.lattice.rows * chunk / s.chunks;
         row < s.lattice.rows * (chunk + 1) / s.chunks; row++)
      walk_row(which, h, &c, row, dots);
    for (int i = 0; i < SPH_DOTS && (which == APPLY || which == FIND_RESIDUAL); i++) {
      double sum = 0;
      for (int lane = 0; lane < SPH_LANES; lane++)
        sum += dots[i][lane];
      s.dots[chunk * SPH_DOTS + i] = sum;
    }
  }
}

SPH_INLINE void walk(pass which, sph_level_system *s, int64_t begin, int64_t end) {
  const sph_grid *const grid = s->lattice.grid;
  const shape any = {grid->dimensions, grid->axes[SPH_X].nodes, grid->level_nodes};
  if (any.line == 2 && any.dimensions == 2)
    walk_chunks(which, (shape){2, 2, 4}, s, begin, end);
  else if (any.line == 2 && any.dimensions == 3)
    walk_chunks(which, (shape){3, 2, 8}, s, begin, end);
  else
    walk_chunks(which, any, s, begin, end);
}

#define PASS(name, which)                                                                          \
  static void name(void *context, int64_t begin, int64_t end, int thread) {                        \
    (void)thread;                                                                                  \
    walk(which, context, begin, end);                                                              \
  }

PASS(load_pass, LOAD)
PASS(dipole_pass, FIND_DIPOLE)
PASS(residual_pass, FIND_RESIDUAL)
PASS(flux_pass, FIND_FLUX)
PASS(apply_pass, APPLY)
PASS(update_pass, UPDATE)

const sph_level_passes SPH_ISA(sph_diffusion_passes) = {load_pass, dipole_pass, residual_pass,
                                                        flux_pass, apply_pass,  update_pass};
