/* What the cases share: their settings, the library's mesh, and the loop. */
#pragma once

#include "../support/example.h"
#include "coupling.hpp"
#include "units.hpp"

#include <initializer_list>

struct Settings {
  double refinement = 1; /* divides the cells' widths and the time between exchanges */
  double mach = 10;
  double drift = 0.1; /* over c */
};

void run_shock(example &e, const Settings &settings);
void run_modified_shock(example &e, const Settings &settings);
void run_bell(example &e, const Settings &settings);

/* The host's unit of length, in the library's. */
double length_unit();

/* Gives the library one cell along x for each block of the gas's, and each rank those of its slab.
 */
void add_x_axis(example &e, const Gas &gas, sapphire_boundary lower, sapphire_boundary upper);

/* Advances gas and cosmic rays in turn to the final time, at most `interval` at once, with
 * snapshots, probes and checkpoints. `prepare` is called at the start and whenever the gas has
 * reached a new time, before the library reads the arrays. Whatever it accumulates belongs in
 * `memory`, which travels with the checkpoint and must keep its size and be the same on all ranks.
 */
void evolve(example &e, Gas &gas, CosmicRays &rays, double interval,
            const std::function<void(double t)> &prepare, std::vector<double> *memory = nullptr);

void write_row(sapphire_csv *table, std::initializer_list<double> values);

/* The least-squares line through points (x, y). */
struct Line {
  double mean_x = 0, mean_y = 0, slope = 0;
};
Line fit_line(const std::vector<std::array<double, 2>> &points);
