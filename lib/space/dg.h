#pragma once

#include "base/processor.h"
#include "expansion/angular.h"
#include "model/model.h"
#include "space/grid.h"

#include <sapphire/dg.h>

struct sapphire_dg {
  sph_references references;
  int64_t states; /* how many live on it; changed atomically */
  sapphire_mesh *mesh;
  sph_team *team; /* the mesh's */
  sph_partition partition;
  sapphire_model *model;
  int lmax, modes;
  sph_basis basis;
  sph_grid grid;
  sph_angular angular;
  double greatest_cosine;     /* the largest eigenvalue of A^x */
  double least_square_cosine; /* the smallest of A^x A^x, on meshes with momentum */
  sph_isa isa, best_isa;      /* the latter is what all ranks have */
  /* The settings, which sph_dg_create_like() copies. */
  double scaling, filter_rate;
  sapphire_flux space_flux, momentum_flux;
  sapphire_form form;
  sapphire_kernel kernel;
  bool keep_idle_modes, limits;
  int threads;
  int64_t memory_budget; /* in bytes, or 0 for none */
};

sapphire_status sph_dg_create(const sapphire_mesh *mesh, sapphire_model *model, int lmax,
                              int degree, sapphire_dg **dg);

/* The same with the model, the degree and the settings of another. After a failure the caller
 * destroys `*dg`. */
sapphire_status sph_dg_create_like(const sapphire_dg *pattern, const sapphire_mesh *mesh, int lmax,
                                   sapphire_dg **dg);

/* Of the whole mesh, on all ranks. */
static inline double sph_dg_cells(const sapphire_dg *dg) {
  const sph_box space = sph_mesh_space(dg->mesh);
  return (double)space.end[0] * (double)space.end[1] * (double)space.end[2] *
         (double)dg->grid.axes[SPH_P].cells;
}

/* Refuses to store more modes than the budget has room for. */
sapphire_status sph_dg_check_storage(const sapphire_dg *dg, int planes);

/* The momentum of all particles on a mesh without that axis; 0 if the model does not say. */
double sph_fixed_momentum(const sapphire_model *model);

/* Whether advection takes the split form, which conserves particles, and not the paper's. */
static inline bool sph_dg_conserves(const sapphire_dg *dg) {
  return dg->form == SAPPHIRE_FORM_AUTO ? dg->space_flux != SAPPHIRE_FLUX_UPWIND
                                        : dg->form == SAPPHIRE_FORM_CONSERVATIVE;
}

/* The momentum at a node along p, counted through all slabs. */
static inline double sph_dg_momentum(const sapphire_dg *dg, int64_t node) {
  const sph_grid_axis *const axis = &dg->grid.axes[SPH_P];
  return axis->present ? axis->position[node] : sph_fixed_momentum(dg->model);
}

/* The derivative of the momentum axis's coordinate by p. */
static inline double sph_dg_per_momentum(const sapphire_dg *dg, double p) {
  return dg->mesh->axes[SPH_P].logarithmic ? 1 / p : 1;
}

/* The stored unknown over f. */
static inline double sph_dg_scale(const sapphire_dg *dg, double p) {
  return dg->scaling == 0 ? 1 : pow(p, dg->scaling);
}

/* p^2 f dp, per unit of the stored unknown and of the momentum axis's coordinate. */
static inline double sph_dg_shell(const sapphire_dg *dg, double p) {
  return p * p * (dg->mesh->axes[SPH_P].logarithmic ? p : 1) / sph_dg_scale(dg, p);
}

/* Refuses a mesh without momentum for the term of this name. */
sapphire_status sph_dg_require_momentum(const sapphire_dg *dg, const char *term);

/* Refuses a mesh without momentum whose model does not say what energy the particles have. */
sapphire_status sph_dg_check_energy(const sapphire_dg *dg);
