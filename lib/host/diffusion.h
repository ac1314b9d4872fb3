/* The implicit part of a host's step at lmax = 1: the particles' own motion, scattering, gyration
 * and escape. With central fluxes the dipole is eliminated exactly at each node, which leaves one
 * diffusion equation for each node along p. Conjugate residuals solve it with no matrix and no
 * factors, and on a closed mesh every iterate has the right number of particles. */
#pragma once

#include "host/kernels/passes.h"

/* Zero-initialise it. */
typedef struct sph_diffusion {
  sph_buffer room, widths;
} sph_diffusion;

/* (M - gamma K) y = M b, where M is 1 for l = 0 and `inertia` for l = 1. */
typedef struct sph_diffusion_system {
  const sph_operator *op; /* up to date */
  double gamma, inertia, tolerance;
  const double *sizes; /* of the solution, by slab */
  const double *b;
  double *y; /* its isotropic mode holds a first guess */
} sph_diffusion_system;

/* The vectors of a state's size that a solve holds. */
double sph_diffusion_vectors(const sph_operator *op);

/* Collective. `*iterations` receives the most that a level took, or -1 if one stalled. Only the
 * first solve allocates. */
sapphire_status sph_diffusion_solve(sph_diffusion *diffusion, const sph_diffusion_system *system,
                                    int64_t *iterations);
void sph_diffusion_free(sph_diffusion *diffusion);
