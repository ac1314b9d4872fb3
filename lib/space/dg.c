/* The handle and its settings. */
#include "space/dg.h"

#include "base/numeric.h"
#include "base/polynomial.h"
#include "expansion/eigen.h"
#include "expansion/expansion.h"
#include "expansion/modes.h"
#include "space/selection.h"

#include <inttypes.h>

double sph_fixed_momentum(const sapphire_model *model) {
  const double gamma = model->lorentz_factor;
  return gamma > 1 ? model->mass * sqrt((gamma - 1) * (gamma + 1)) : 0;
}

sapphire_status sph_dg_check_energy(const sapphire_dg *dg) {
  SPH_REQUIRE(dg->grid.axes[SPH_P].present || sph_fixed_momentum(dg->model) > 0,
              "the mesh has no momentum axis, so the particles need an energy; give it with "
              "sapphire_model_set_lorentz_factor");
  return SAPPHIRE_OK;
}

sapphire_status sph_dg_require_momentum(const sapphire_dg *dg, const char *term) {
  SPH_REQUIRE(dg->grid.axes[SPH_P].present,
              "%s needs a momentum axis; add one to the mesh, or remove it from the model", term);
  return SAPPHIRE_OK;
}

/* The widest vectors that the cells along x fill well. */
static sph_isa automatic_isa(const sapphire_dg *dg) {
  const sph_box box = sph_partition_box(&dg->partition, sph_team_rank(dg->team));
  sph_isa isa = dg->best_isa;
  while (isa > SPH_ISA_PORTABLE && 2 * (box.end[SPH_X] - box.begin[SPH_X]) <= sph_isa_lanes(isa))
    isa = (sph_isa)(isa - 1);
  return isa;
}

static sapphire_status use_isa(sapphire_dg *dg, sph_isa isa) {
  __attribute__((cleanup(sph_grid_free))) sph_grid grid = {0};
  SPH_TRY(
      sph_grid_create(dg->mesh, &dg->partition, &dg->basis, sph_isa_lanes(isa), dg->modes, &grid));
  const sph_grid previous = dg->grid;
  dg->grid = grid;
  grid = previous;
  dg->isa = isa;
  return SAPPHIRE_OK;
}

/* The eigenvalues of A^x reach out to the last root of the next Legendre polynomial. */
static sapphire_status find_greatest_cosine(sapphire_dg *dg) {
  SPH_SCOPED double *rule = NULL;
  SPH_TRY(SPH_ALLOCATE(rule, 2 * ((int64_t)dg->lmax + 1)));
  sph_gauss_rule(dg->lmax + 1, rule, rule + dg->lmax + 1);
  dg->greatest_cosine = 2 * rule[dg->lmax] - 1;
  return SAPPHIRE_OK;
}

static sapphire_status find_least_square_cosine(sapphire_dg *dg) {
  __attribute__((cleanup(sph_selection_free))) sph_selection all = {0};
  __attribute__((cleanup(sph_sparse_free))) sph_sparse square = {0};
  __attribute__((cleanup(sph_eigensystem_free))) sph_eigensystem system = {0};
  SPH_TRY(sph_selection_create(dg->lmax, NULL, &all));
  SPH_TRY(sph_sparse_select(&dg->angular.matrices[SPH_STRESS], all.count, all.modes, all.slots,
                            &square));
  SPH_TRY(sph_eigensystem_create(&square, &system));
  dg->least_square_cosine = 1;
  for (int i = 0; i < all.count; i++)
    dg->least_square_cosine = sph_min(dg->least_square_cosine, system.values[i]);
  return SAPPHIRE_OK;
}

/* Ranks that disagree on these would wait for each other's messages for ever. */
static sapphire_status compare_ranks(sapphire_dg *dg) {
  enum { FACTS = 2 * SPH_AXES + 3 };
  double facts[2][FACTS] = {{sph_best_isa(), dg->lmax, dg->basis.count}};
  for (int a = 0; a < SPH_AXES; a++) {
    facts[0][3 + 2 * a] = (double)dg->mesh->axes[a].cells;
    facts[0][4 + 2 * a] = dg->mesh->axes[a].boundary[SPH_LOWER];
  }
  for (int i = 0; i < FACTS; i++)
    facts[1][i] = -facts[0][i];
  sph_team_max_each(dg->team, 2 * (int64_t)FACTS, (double *)facts);
  dg->best_isa = (sph_isa)-facts[1][0];
  for (int i = 1; i < FACTS; i++)
    SPH_REQUIRE(facts[0][i] == -facts[1][i], "the ranks' meshes, degrees or lmax differ; give "
                                             "every rank the whole mesh and the same arguments");
  return sph_team_status(dg->team);
}

static sapphire_status set_up(sapphire_dg *dg, const sapphire_mesh *mesh, int degree) {
  const bool has_momentum = mesh->axes[SPH_P].cells > 0;
  sph_basis_init(degree, &dg->basis);
  SPH_TRY(sph_mesh_copy(mesh, &dg->mesh));
  SPH_TRY(compare_ranks(dg));
  SPH_TRY(sph_partition_create(mesh, &dg->partition));
  SPH_TRY(use_isa(dg, automatic_isa(dg)));
  SPH_TRY(sph_angular_create(dg->lmax, has_momentum, &dg->angular));
  SPH_TRY(find_greatest_cosine(dg));
  return has_momentum ? find_least_square_cosine(dg) : SAPPHIRE_OK;
}

static sapphire_status create(const sapphire_mesh *mesh, sapphire_model *model, int lmax,
                              int degree, sapphire_dg **dg) {
  SPH_TRY(sph_mesh_check(mesh));
  SPH_REQUIRE_HANDLE(model);
  SPH_TRY(sph_check_lmax(lmax));
  SPH_REQUIRE(degree >= 0 && degree < SPH_MOST_NODES, "degree = %d must lie between 0 and %d",
              degree, SPH_MOST_NODES - 1);
  SPH_TRY(SPH_ALLOCATE(*dg, 1));
  sph_retain(&model->references);
  **dg = (sapphire_dg){
      .team = mesh->team, .model = model, .lmax = lmax, .modes = sph_mode_count(lmax)};
  return set_up(*dg, mesh, degree);
}

sapphire_status sph_dg_create(const sapphire_mesh *mesh, sapphire_model *model, int lmax,
                              int degree, sapphire_dg **dg) {
  *dg = NULL;
  const sapphire_status status =
      sph_team_conclude(mesh->team, create(mesh, model, lmax, degree, dg));
  if (status != SAPPHIRE_OK) {
    sapphire_dg_destroy(*dg);
    *dg = NULL;
  }
  return status;
}

sapphire_status sapphire_dg_create(const sapphire_mesh *mesh, sapphire_model *model, int lmax,
                                   int degree, sapphire_dg **dg) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(dg);
  *dg = NULL;
  SPH_REQUIRE_HANDLE(mesh);
  sph_team_resume(mesh->team);
  return sph_dg_create(mesh, model, lmax, degree, dg);
}

void sapphire_dg_destroy(sapphire_dg *dg) {
  if (!dg || !sph_release(&dg->references))
    return;
  sph_angular_free(&dg->angular);
  sph_grid_free(&dg->grid);
  sph_partition_free(&dg->partition);
  sapphire_mesh_destroy(dg->mesh);
  sapphire_model_destroy(dg->model);
  sph_free(dg);
}

static sapphire_status check_unused(const sapphire_dg *dg) {
  SPH_REQUIRE_HANDLE(dg);
  SPH_REQUIRE(__atomic_load_n(&dg->states, __ATOMIC_RELAXED) == 0,
              "the discretisation already has states; make this setting before creating any");
  return SAPPHIRE_OK;
}

sapphire_status sapphire_dg_set_scaling(sapphire_dg *dg, double sigma) {
  SPH_ENTER();
  SPH_TRY(check_unused(dg));
  const sph_axis *const momentum = &dg->mesh->axes[SPH_P];
  SPH_REQUIRE(isfinite(sigma), "sigma = %g must be finite", sigma);
  SPH_REQUIRE(sigma == 0 || momentum->cells > 0, "scaling needs a momentum axis; use sigma = 0");
  for (int side = 0; side < 2 && sigma != 0; side++) {
    const double p = momentum->edges[side * momentum->cells];
    SPH_REQUIRE(p > 0 && fabs(sigma * log10(p)) < 100,
                "p^sigma is out of range at p = %g for sigma = %g; start the axis above 0, or use "
                "a smaller sigma",
                p, sigma);
  }
  dg->scaling = sigma;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_dg_set_filter(sapphire_dg *dg, double rate) {
  SPH_ENTER();
  SPH_TRY(check_unused(dg));
  SPH_REQUIRE(isfinite(rate) && rate >= 0, "rate = %g must be finite and not negative", rate);
  dg->filter_rate = rate;
  return SAPPHIRE_OK;
}

static sapphire_status use_kernel(sapphire_dg *dg, sapphire_kernel kernel) {
  const sph_isa isa = kernel < SAPPHIRE_KERNEL_PORTABLE
                          ? automatic_isa(dg)
                          : (sph_isa)(kernel - SAPPHIRE_KERNEL_PORTABLE);
  if (isa > dg->best_isa)
    return SPH_FAIL(SAPPHIRE_ERROR_UNSUPPORTED, "this processor lacks %s; use SAPPHIRE_KERNEL_AUTO",
                    isa == SPH_ISA_AVX2 ? "AVX2 or FMA" : "AVX-512");
  SPH_TRY(use_isa(dg, isa));
  dg->kernel = kernel;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_dg_set_kernel(sapphire_dg *dg, sapphire_kernel kernel) {
  SPH_ENTER();
  SPH_TRY(check_unused(dg));
  SPH_REQUIRE((unsigned)kernel <= SAPPHIRE_KERNEL_AVX512, "kernel = %d is not a sapphire_kernel",
              (int)kernel);
  return use_kernel(dg, kernel);
}

sapphire_status sph_dg_create_like(const sapphire_dg *pattern, const sapphire_mesh *mesh, int lmax,
                                   sapphire_dg **dg) {
  SPH_TRY(sph_dg_create(mesh, pattern->model, lmax, pattern->basis.count - 1, dg));
  sapphire_dg *const created = *dg;
  created->scaling = pattern->scaling;
  created->filter_rate = pattern->filter_rate;
  created->space_flux = pattern->space_flux;
  created->momentum_flux = pattern->momentum_flux;
  created->form = pattern->form;
  created->keep_idle_modes = pattern->keep_idle_modes;
  created->limits = pattern->limits;
  created->threads = pattern->threads;
  created->memory_budget = pattern->memory_budget;
  return use_kernel(created, pattern->kernel);
}

sapphire_status sapphire_dg_set_fluxes(sapphire_dg *dg, sapphire_flux space,
                                       sapphire_flux momentum) {
  SPH_ENTER();
  SPH_TRY(check_unused(dg));
  SPH_REQUIRE((unsigned)space <= SAPPHIRE_FLUX_HLL && (unsigned)momentum <= SAPPHIRE_FLUX_HLL,
              "space = %d or momentum = %d is not a sapphire_flux", (int)space, (int)momentum);
  dg->space_flux = space;
  dg->momentum_flux = momentum;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_dg_set_form(sapphire_dg *dg, sapphire_form form) {
  SPH_ENTER();
  SPH_TRY(check_unused(dg));
  SPH_REQUIRE((unsigned)form <= SAPPHIRE_FORM_CONSERVATIVE, "form = %d is not a sapphire_form",
              (int)form);
  dg->form = form;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_dg_set_limiter(sapphire_dg *dg, bool on) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(dg);
  dg->limits = on;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_dg_set_threads(sapphire_dg *dg, int threads) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(dg);
  SPH_REQUIRE(threads >= 0 && threads <= 4096, "threads = %d must lie between 0 and 4096", threads);
  dg->threads = threads;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_dg_set_drop_idle_modes(sapphire_dg *dg, bool drop) {
  SPH_ENTER();
  SPH_TRY(check_unused(dg));
  dg->keep_idle_modes = !drop;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_dg_set_memory_budget(sapphire_dg *dg, int64_t bytes) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(dg);
  SPH_REQUIRE(bytes >= 0, "bytes = %" PRId64 " must be positive, or 0 for no limit", bytes);
  dg->memory_budget = bytes;
  return SAPPHIRE_OK;
}

sapphire_status sph_dg_check_storage(const sapphire_dg *dg, int planes) {
  const double bytes = 8 * (double)sph_grid_plane_size(&dg->grid) * planes;
  if (dg->memory_budget && bytes > (double)dg->memory_budget)
    return SPH_FAIL(SAPPHIRE_ERROR_MEMORY,
                    "the state needs at least %.1f MB, but the budget is %.1f MB; raise the "
                    "budget, or use fewer cells or a lower degree",
                    bytes / 1e6, (double)dg->memory_budget / 1e6);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_dg_describe(const sapphire_dg *dg, const sapphire_mesh **mesh,
                                     sapphire_model **model, int *lmax, int *degree) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(dg);
  if (mesh)
    *mesh = dg->mesh;
  if (model)
    *model = dg->model;
  if (lmax)
    *lmax = dg->lmax;
  if (degree)
    *degree = dg->basis.count - 1;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_dg_get_box(const sapphire_dg *dg, sapphire_axis axis, int64_t *first,
                                    int64_t *cells) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(dg);
  SPH_REQUIRE_POINTER(first);
  SPH_REQUIRE_POINTER(cells);
  int a = 0;
  SPH_TRY(sph_axis_slot(axis, &a));
  *first = dg->grid.axes[a].first;
  *cells = dg->grid.axes[a].present ? dg->grid.axes[a].cells : 0;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_dg_get_unknowns(const sapphire_dg *dg, int64_t *unknowns) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(dg);
  SPH_REQUIRE_POINTER(unknowns);
  *unknowns = (int64_t)sph_dg_cells(dg) * dg->grid.nodes * dg->modes;
  return SAPPHIRE_OK;
}
