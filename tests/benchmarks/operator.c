/* The bare operator on every kind of mesh, as a share of the measured roofline. */
#include "fields.h"
#include "operator/apply.h"

enum { UNKNOWNS = 4000000 };

/* The multiplications and additions that the method needs at one node, for all modes. Each face is
 * counted once, although both of its cells work on it. */
static double flops_per_node(const sph_operator *op) {
  const sph_plan *const plan = &op->system.plan;
  const double n = plan->selection.count;
  const double nodes = op->dg->basis.count;
  double products = 2 * n;
  for (int a = 0; a < 3; a++) {
    products += (double)sph_sparse_count(&plan->angular.matrices[SPH_ROTATION + a]) + n;
    if (a < op->dg->grid.dimensions)
      products += n * (nodes + 7) +
                  (double)sph_sparse_count(&plan->angular.matrices[SPH_DIRECTION + a]) +
                  2 * (double)plan->waves[a].blocks.square[plan->waves[a].blocks.count] / nodes;
  }
  if (sph_operator_has(op, SPH_FORCE)) {
    const sph_factors *const factors = &plan->factors;
    double column = (double)sph_sparse_count(&factors->gather) + n * (factors->directions + 1) +
                    (double)factors->wide * factors->directions * factors->directions;
    for (int b = 0; b < factors->directions; b++)
      column += (double)sph_sparse_count(&factors->gradient[b]);
    products += n * (nodes + 7) + column * (nodes + 1) / nodes;
  }
  return 2 * products;
}

/* The input, the output and the sampled fields, each once. */
static double bytes_per_node(const sph_operator *op) {
  const sph_grid *const grid = &op->dg->grid;
  const double nodes = op->dg->basis.count;
  const double levels = (double)grid->axes[SPH_P].cells * grid->axes[SPH_P].nodes;
  const double spatial = 3 + grid->dimensions * (1 + 2 / nodes);
  const double momentum = sph_operator_has(op, SPH_FORCE) ? 17 / levels : 0;
  return 8 * (2 * sph_operator_modes(op) + 1 + spatial / levels + momentum);
}

typedef struct application {
  sph_operator op;
  sph_request request;
} application;

static void apply(void *context) {
  application *const a = context;
  OK(sph_operator_update(&a->op, 0));
  OK(sph_operator_apply(&a->op, &a->request));
}

static void choose_cells(int kind, int degree, int lmax, int cells[4]) {
  const int dimensions = kind / 2;
  const int axes = dimensions + kind % 2;
  double left = UNKNOWNS / pow(degree + 1, axes) / pow(lmax + 1, 2);
  for (int a = 0, done = 0; a < 4; a++) {
    const int multiple = a == 0 ? 8 : 1;
    cells[a] = 0;
    if (a < dimensions || (a == 3 && kind % 2)) {
      cells[a] =
          (int)fmax(multiple * round(pow(left, 1.0 / (axes - done++)) / multiple), a ? 2 : 8);
      left /= cells[a];
    }
  }
}

typedef struct figures {
  double nanoseconds, share, speedup;
} figures;

static figures measure(int kind, int degree, int lmax, const double roof[2]) {
  int cells[4];
  choose_cells(kind, degree, lmax, cells);
  busy_flow flow = {0.1, 0};
  rig r = busy_rig(cells, &flow, SAPPHIRE_STEADY);
  rig_discretise(&r, lmax, degree);
  OK(sapphire_dg_set_fluxes(r.dg, SAPPHIRE_FLUX_UPWIND, SAPPHIRE_FLUX_HLL));
  application a = {.op.dg = r.dg};
  OK(sph_operator_fit(&a.op, 0, NULL));
  SPH_SCOPED double *in = NULL;
  SPH_SCOPED double *out = NULL;
  const int64_t size = sph_operator_extent(&a.op).size;
  OK(SPH_ALLOCATE(in, size));
  OK(SPH_ALLOCATE(out, size));
  for (int64_t i = 0; in && i < size; i++)
    in[i] = (double)(i % 17);
  a.request = (sph_request){SPH_HOMOGENEOUS, 0, in, out};
  const double time = best_time(apply, &a, 0.1);
  OK(sapphire_dg_set_threads(r.dg, 1));
  const double nodes = (double)r.dg->grid.cells * r.dg->grid.nodes;
  const figures result = {
      1e9 * time / nodes / r.dg->modes,
      nodes * fmax(flops_per_node(&a.op) / roof[0], bytes_per_node(&a.op) / roof[1]) / time,
      best_time(apply, &a, 0.1) / time};
  sph_operator_free(&a.op);
  rig_end(&r);
  return result;
}

int main(int argc, char **argv) {
  const char *const meshes[] = {"", "p", "x", "x, p", "xy", "xy, p", "xyz", "xyz, p"};
  const double roof[2] = {peak_flops(), stream_bandwidth(UNKNOWNS)};
  printf(
      "Roofline: %.0f GFLOP/s, %.0f GB/s. Each entry is ns per unknown, the share of the roofline, "
      "and the gain over one thread.\n\n",
      roof[0] / 1e9, roof[1] / 1e9);
  printf(
      "| Mesh | k | lmax 1 | lmax 3 | lmax 7 | lmax 15 |\n| --- | --- | --- | --- | --- | --- |\n");
  for (int kind = 1; kind < COUNT(meshes); kind++)
    for (int degree = 1; degree <= 4 && (argc < 2 || strcmp(argv[1], meshes[kind]) == 0);
         degree++) {
      printf("| %s | %d |", meshes[kind], degree);
      for (int lmax = 1; lmax <= 15; lmax = 2 * lmax + 1) {
        const figures f = measure(kind, degree, lmax, roof);
        printf(" %.2f, %.0f %%, %.1f× |", f.nanoseconds, 100 * f.share, f.speedup);
      }
      printf("\n");
    }
  return 0;
}
