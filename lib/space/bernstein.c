/* The change to the Bernstein basis, and a search for a minimum by branch and bound. */
#include "space/bernstein.h"

#include "base/numeric.h"

#include <string.h>

/* A Lagrange polynomial is a product of linear factors, each of which raises the degree by one. */
void sph_bernstein_init(const sph_basis *basis, sph_bernstein *bernstein) {
  for (int r = 0; r < basis->count; r++) {
    double b[SPH_MOST_NODES] = {1};
    for (int s = 0, degree = 0; s < basis->count; s++) {
      if (s == r)
        continue;
      const double root = basis->node[s];
      for (int j = ++degree; j >= 0; j--)
        b[j] = ((j ? j * (1 - root) * b[j - 1] : 0) - (degree - j) * root * b[j]) /
               (degree * (basis->node[r] - root));
    }
    for (int j = 0; j < basis->count; j++)
      bernstein->matrix[j][r] = b[j];
  }
}

static double lower_bound(const sph_grid *grid, const double *patch) {
  double bound = INFINITY;
  for (int level = 0, node = 0; level < grid->axes[SPH_P].nodes; level++) {
    double least = INFINITY;
    for (int point = 0; point < grid->level_nodes; point++, node++)
      least = sph_min(least, patch[node]);
    bound = sph_min(bound, least / patch[grid->nodes + level]);
  }
  return bound;
}

static double least_corner(const sph_grid *grid, const double *patch) {
  double least = INFINITY;
  for (int corner = 0; corner < 1 << SPH_AXES; corner++) {
    int node = 0;
    for (int a = 0; a < SPH_AXES; a++)
      node += (corner >> a & 1) * (grid->axes[a].nodes - 1) * grid->axes[a].node_stride;
    least = sph_min(least, patch[node] / patch[grid->nodes + node / grid->level_nodes]);
  }
  return least;
}

/* The axis along which g - ratio r has the largest second difference. */
static int most_curved_axis(const sph_grid *grid, const double *patch, double ratio) {
  const double *const r = patch + grid->nodes;
  int axis = SPH_X;
  double most = -1;
  for (int a = 0; a < SPH_AXES; a++) {
    const sph_grid_axis *const along = &grid->axes[a];
    const int64_t stride = along->node_stride;
    for (int line = 0; along->nodes > 2 && line < grid->nodes / along->nodes; line++) {
      const double *const g = patch + sph_line_start(along, line, along->nodes);
      for (int j = 1; j < along->nodes - 1; j++) {
        const double bend = fabs(g[(j - 1) * stride] - 2 * g[j * stride] + g[(j + 1) * stride] -
                                 (a == SPH_P ? ratio * (r[j - 1] - 2 * r[j] + r[j + 1]) : 0));
        axis = bend > most ? a : axis;
        most = sph_max(most, bend);
      }
    }
  }
  return axis;
}

/* De Casteljau's algorithm. `upper` starts as a copy of `lower`. */
static void halve_line(int count, int64_t stride, double *lower, double *upper) {
  for (int round = 1; round < count; round++) {
    for (int j = 0; j < count - round; j++)
      upper[j * stride] = (upper[j * stride] + upper[(j + 1) * stride]) / 2;
    lower[round * stride] = upper[0];
  }
}

static void halve(const sph_grid *grid, int axis, double *lower, double *upper) {
  const sph_grid_axis *const along = &grid->axes[axis];
  memcpy(upper, lower, (size_t)sph_patch_size(grid) * sizeof *lower);
  for (int line = 0; line < grid->nodes / along->nodes; line++) {
    const int first = sph_line_start(along, line, along->nodes);
    halve_line(along->nodes, along->node_stride, lower + first, upper + first);
  }
  if (axis == SPH_P)
    halve_line(along->nodes, 1, lower + grid->nodes, upper + grid->nodes);
}

double sph_bernstein_least_ratio(const sph_grid *grid, double *patches) {
  const int64_t size = sph_patch_size(grid);
  double bounds[SPH_MOST_PATCHES];
  bounds[0] = lower_bound(grid, patches);
  if (grid->nodes == 1 || sph_imax(grid->axes[SPH_X].nodes, grid->axes[SPH_P].nodes) == 2)
    return bounds[0]; /* all coefficients lie on corners */
  double attained = 0;
  for (int count = 1;; count++) {
    int worst = 0;
    for (int i = 1; i < count; i++)
      worst = bounds[i] < bounds[worst] ? i : worst;
    double *const patch = patches + worst * size;
    attained = sph_min(attained, least_corner(grid, patch));
    if (bounds[worst] >= 1.125 * attained || count == sph_patch_limit(grid))
      return bounds[worst];
    halve(grid, most_curved_axis(grid, patch, bounds[worst]), patch, patches + count * size);
    bounds[worst] = lower_bound(grid, patch);
    bounds[count] = lower_bound(grid, patches + count * size);
  }
}
