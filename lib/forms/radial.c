#include "forms/radial.h"

#include "forms/split.h"

typedef struct slab {
  const sph_product *product;
  const sapphire_dg *dg;
  const sph_basis *basis;
  double width;
  const double *p, *ends;
  sph_radial radial;
} slab;

static slab slab_at(const sph_product *product, const sapphire_dg *dg, const sph_buffer *table,
                    int64_t number) {
  const sph_grid_axis *const axis = &dg->grid.axes[SPH_P];
  return (slab){product,
                dg,
                &dg->basis,
                1 / axis->inverse_width[number],
                axis->position + number * axis->nodes,
                axis->ends + 2 * number,
                sph_radial_at(table, axis->nodes, number)};
}

static double factor(const slab *s, int which, double p) {
  return s->product->factors[which] ? s->product->factors[which](s->dg->model, p) : 0;
}

static double stretch_at(const slab *s, double p) {
  return factor(s, SPH_PUSH, p) * (s->dg->mesh->axes[SPH_P].logarithmic ? 1 : p);
}

/* What is left of push p d/dp + along on the diagonal, once f is scaled. */
static double reaction_at(const slab *s, double p) {
  return factor(s, SPH_ALONG, p) - s->dg->scaling * factor(s, SPH_PUSH, p);
}

static void fill_strong(const slab *s) {
  const int nodes = s->basis->count;
  for (int q = 0; q < nodes; q++) {
    const double stretch = stretch_at(s, s->p[q]) / s->width;
    for (int r = 0; r < nodes; r++)
      s->radial.slope[q * nodes + r] = stretch * s->basis->slope[q][r];
    s->radial.slope[q * nodes + q] += reaction_at(s, s->p[q]);
    s->radial.turning[q] = factor(s, SPH_TURNING, s->p[q]);
    s->radial.lever[q] = factor(s, SPH_LEVER, s->p[q]) / s->p[q];
    s->radial.mend[q] = 0;
    for (int side = 0; side < 2; side++)
      s->radial.lift[side * nodes + q] = s->basis->lift[side][q] / s->width;
  }
  for (int side = 0; side < 2; side++) {
    const double p = s->ends[side];
    s->radial.stretch[side] = stretch_at(s, p);
    s->radial.inertia[side] =
        factor(s, SPH_PUSH, p) * factor(s, SPH_LEVER, p) * sph_dg_per_momentum(s->dg, p);
    s->radial.shell[side] = sph_dg_shell(s->dg, p);
  }
}

/* The weight S = shell stretch of the flux is found by integrating its slope, which the row with
 * l = 0 fixes, with the quadrature that counts particles. Only then is a constant kept while they
 * are conserved. `known` is S on one side; this returns it on the other. */
static double integrate_weight(const slab *s, int side, double known, vec at_nodes[], vec ends[2]) {
  const sph_basis *const basis = s->basis;
  double rises[SPH_MOST_NODES];
  double rise = 0;
  for (int q = 0; q < basis->count; q++) {
    rises[q] = s->width * sph_dg_shell(s->dg, s->p[q]) *
               (reaction_at(s, s->p[q]) + 3 * s->radial.turning[q]);
    rise += basis->weight[q] * rises[q];
  }
  const double lower = side == SPH_LOWER ? known : known - rise;
  ends[SPH_LOWER] = vec_splat(lower);
  ends[SPH_UPPER] = vec_splat(side == SPH_LOWER ? known + rise : known);
  for (int q = 0; q < basis->count; q++) {
    at_nodes[q] = ends[SPH_LOWER];
    for (int r = 0; r < basis->count; r++)
      at_nodes[q] += basis->integral[q][r] * rises[r];
  }
  return ends[1 - side][0];
}

static void fill_mend(const slab *s, const double *measure) {
  const int nodes = s->basis->count;
  const sph_radial *const radial = &s->radial;
  for (int r = 0; r < nodes; r++) {
    double sum = radial->shell[1] * radial->inertia[1] * s->basis->trace[1][r] -
                 radial->shell[0] * radial->inertia[0] * s->basis->trace[0][r];
    for (int q = 0; q < nodes; q++)
      sum -= measure[q] * radial->lever[q] * radial->slope[q * nodes + r];
    radial->mend[r] = sum / measure[r] - 2 * radial->lever[r] * radial->turning[r];
  }
}

static double make_conservative(const slab *s, int side, double known) {
  const int nodes = s->basis->count;
  const sph_radial *const radial = &s->radial;
  vec weights[SPH_MOST_NODES];
  vec ends[2];
  sph_line_matrix slopes;
  double measure[SPH_MOST_NODES] = {0};
  const double next = integrate_weight(s, side, known, weights, ends);
  sph_split_slopes(nodes, s->basis, weights, ends, slopes);
  for (int face = 0; face < 2; face++)
    radial->shell[face] = radial->stretch[face] > 0 ? ends[face][0] / radial->stretch[face] : 0;
  for (int q = 0; q < nodes; q++) {
    const double size = s->width * sph_dg_shell(s->dg, s->p[q]);
    measure[q] = s->basis->weight[q] * size;
    for (int r = 0; r < nodes; r++)
      radial->slope[q * nodes + r] = slopes[q][r][0] / size;
    radial->slope[q * nodes + q] += reaction_at(s, s->p[q]);
    for (int face = 0; face < 2; face++)
      radial->lift[face * nodes + q] = s->basis->lift[face][q] * radial->shell[face] / size;
  }
  fill_mend(s, measure);
  return next;
}

/* The integration runs outwards from the face where S is least, so that it never cancels. A cell
 * that starts at p = 0 keeps the strong form, whose mirror there holds f regular. */
sapphire_status sph_radial_tabulate(const sph_product *product, const sapphire_dg *dg,
                                    sph_buffer *table) {
  const int64_t slabs = dg->grid.axes[SPH_P].cells;
  SPH_TRY(sph_buffer_reserve(table, slabs * sph_radial_size(dg->basis.count), sizeof(double)));
  int64_t anchor = 0;
  double least = INFINITY;
  for (int64_t number = 0; number < slabs; number++) {
    const slab s = slab_at(product, dg, table, number);
    fill_strong(&s);
    for (int side = 0; side < 2; side++)
      if (s.radial.shell[side] * s.radial.stretch[side] < least) {
        least = s.radial.shell[side] * s.radial.stretch[side];
        anchor = number + side;
      }
  }
  for (int side = 0; side < 2 && sph_dg_conserves(dg); side++) {
    double known = least;
    for (int64_t number = anchor - side; number >= 0 && number < slabs; number += 1 - 2 * side) {
      const slab s = slab_at(product, dg, table, number);
      known = s.ends[SPH_LOWER] > 0 ? make_conservative(&s, side, known)
                                    : s.radial.shell[1 - side] * s.radial.stretch[1 - side];
    }
  }
  return SAPPHIRE_OK;
}
