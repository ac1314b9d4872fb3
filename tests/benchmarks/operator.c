/* The bare operator, as a share of the measured roofline. Without an argument this prints the few
 * figures that matter most; `all`, or the name of a mesh, gives every degree and lmax. */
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

typedef struct setting {
  int kind, degree, lmax;
  sapphire_kernel kernel;
  double thickness; /* if not 0, nu dx / V under the default flux in space */
} setting;

static rig set_up(setting s, busy_flow *flow) {
  int cells[4];
  choose_cells(s.kind, s.degree, s.lmax, cells);
  rig r = busy_rig(cells, flow, SAPPHIRE_STEADY);
  if (s.thickness > 0)
    rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, s.thickness * cells[0], 0, 0);
  rig_discretise(&r, s.lmax, s.degree);
  OK(sapphire_dg_set_kernel(r.dg, s.kernel));
  OK(sapphire_dg_set_fluxes(r.dg, s.thickness > 0 ? SAPPHIRE_FLUX_AUTO : SAPPHIRE_FLUX_UPWIND,
                            SAPPHIRE_FLUX_HLL));
  return r;
}

static figures measure(setting s, const double roof[2]) {
  busy_flow flow = {0.1, 0};
  rig r = set_up(s, &flow);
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

static const char *const meshes[] = {"", "p", "x", "x, p", "xy", "xy, p", "xyz", "xyz, p"};

static void print_entry(figures f) {
  printf(" %.2f, %.0f %%, %.1f× |", f.nanoseconds, 100 * f.share, f.speedup);
}

static void print_whole_table(const char *mesh, const double roof[2]) {
  printf(
      "| Mesh | k | lmax 1 | lmax 3 | lmax 7 | lmax 15 |\n| --- | --- | --- | --- | --- | --- |\n");
  for (int kind = 1; kind < COUNT(meshes); kind++)
    for (int degree = 1;
         degree <= 4 && (strcmp(mesh, "all") == 0 || strcmp(mesh, meshes[kind]) == 0); degree++) {
      printf("| %s | %d |", meshes[kind], degree);
      for (int lmax = 1; lmax <= 15; lmax = 2 * lmax + 1)
        print_entry(measure((setting){.kind = kind, .degree = degree, .lmax = lmax}, roof));
      printf("\n");
    }
}

static void print_short_table(const double roof[2]) {
  printf("| Mesh | k = 1, lmax 1 | k = 1, lmax 3 | k = 2, lmax 7 |\n| --- | --- | --- | --- |\n");
  for (int kind = 1; kind < COUNT(meshes); kind++) {
    printf("| %s |", meshes[kind]);
    for (int lmax = 1; lmax <= 7; lmax = 2 * lmax + 1)
      print_entry(measure((setting){.kind = kind, .degree = 1 + lmax / 7, .lmax = lmax}, roof));
    printf("\n");
  }
}

static void print_hosts_table(const double roof[2]) {
  static const char *const names[] = {"portable", "AVX2", "AVX-512"};
  printf("\nAs hosts run it, at k = 1 and lmax 1 with the default flux in space:\n\n"
         "| Mesh | Kernels | νΔx/V = 0.01 | 8 | 1000 |\n| --- | --- | --- | --- | --- |\n");
  for (int kind = 5; kind <= 7; kind += 2)
    for (int isa = (int)sph_best_isa(); isa >= (sph_best_isa() > SPH_ISA_PORTABLE); isa--) {
      printf("| %s | %s |", meshes[kind], names[isa]);
      for (int i = 0; i < 3; i++)
        print_entry(measure((setting){kind, 1, 1, (sapphire_kernel)(SAPPHIRE_KERNEL_PORTABLE + isa),
                                      (const double[]){0.01, 8, 1000}[i]},
                            roof));
      printf("\n");
    }
}

int main(int argc, char **argv) {
  const double roof[2] = {peak_flops(), stream_bandwidth(UNKNOWNS)};
  printf(
      "Roofline: %.0f GFLOP/s, %.0f GB/s. Each entry is ns per unknown, the share of the roofline, "
      "and the gain over one thread.\n\n",
      roof[0] / 1e9, roof[1] / 1e9);
  if (argc > 1) {
    print_whole_table(argv[1], roof);
  } else {
    print_short_table(roof);
    print_hosts_table(roof);
  }
  return 0;
}
