/* The forms' vector kernels. Each adds its product's rate to the batch's `out`. */
#pragma once

#include "forms/kernels/dipole.h"

void SPH_ISA(sph_add_source)(const sph_batch *batch, const sph_product *product, int level);
void SPH_ISA(sph_add_streaming)(const sph_batch *batch, const sph_product *product, int level);
void SPH_ISA(sph_add_force)(const sph_batch *batch, const sph_product *product);
void SPH_ISA(sph_add_drift)(const sph_batch *batch, const sph_product *product);

/* A form acts on one level at a time, or along p on all of them. Reactions have neither kernel,
 * since those of forms/kernels/reaction.h apply them all at once. */
typedef struct sph_form_kernel {
  void (*on_level)(const sph_batch *batch, const sph_product *product, int level);
  void (*along_p)(const sph_batch *batch, const sph_product *product);
  bool (*on_dipole)(const sph_batch *batch, const sph_product *product); /* optional */
} sph_form_kernel;

static inline sph_form_kernel sph_kernel_of(const sph_product *product) {
  static const sph_form_kernel kernels[SPH_FORMS] = {
      [SPH_SOURCE] = {.on_level = SPH_ISA(sph_add_source)},
      [SPH_STREAMING] = {.on_level = SPH_ISA(sph_add_streaming),
                         .on_dipole = SPH_ISA(sph_add_dipole_streaming)},
      [SPH_FORCE] = {.along_p = SPH_ISA(sph_add_force), .on_dipole = SPH_ISA(sph_add_dipole_force)},
      [SPH_DRIFT] = {.along_p = SPH_ISA(sph_add_drift)}};
  return kernels[product->form->kind];
}
