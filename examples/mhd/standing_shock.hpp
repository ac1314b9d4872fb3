/* What the two shocks share. Gas of density 1 enters from the left at speed 1. */
#pragma once

#include "run.hpp"

/* Over the density. It makes the diffusion length 1 on both sides of the shock, and the precursor
 * stable against Drury's acoustic instability. */
constexpr double diffusion_coefficient = 1;

/* Cosmic rays start in a Gaussian in ln p around this momentum, in units of m c. */
constexpr double seed_momentum = 1000, seed_width = 0.4;

/* p^4 f of that Gaussian, with unit integral over ln p. */
double seed_shape(double p);

/* The Rankine-Hugoniot state behind a standing shock. B must lie along x or along y. */
Cell behind_shock(const Cell &ahead);

/* A shock at x = 0. Cells are `finest` wide there, and widen in proportion to |x| beyond `core`. */
Gas standing_shock(const Cell &upstream, double finest, double core);

/* Creates the library's state, with momenta from below the seed to e^folds times it. */
void discretise_shock(example &e, const Gas &gas, sapphire_boundary upstream, int folds,
                      int cells_per_fold);

void set_scattering(const Gas &gas, CosmicRays &rays);

/* The face across which the speed falls most steeply, in the whole gas. */
size_t shock_face(const Gas &gas);
