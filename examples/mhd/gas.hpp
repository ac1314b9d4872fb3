/* Ideal MHD along x: finite volumes with limited slopes, the HLL flux and Heun's method. The
 * magnetic pressure is B^2 / 2. Each MPI rank holds one slab of cells, with ghosts that mirror its
 * neighbours'. Nothing here knows about the library. */
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <vector>

constexpr double adiabatic_index = 5.0 / 3;

enum Variable { DENSITY, UX, UY, UZ, BX, BY, BZ, PRESSURE, VARIABLES };

/* Conserved values and their fluxes hold momentum in place of U, and energy in place of P. */
enum { MOMENTUM = UX, ENERGY = PRESSURE };

using Cell = std::array<double, VARIABLES>;

/* What acts on the gas from outside, per volume. */
struct Push {
  std::array<double, 3> force;
  double work;
};

enum class Ends {
  periodic,
  /* The inflow on the left stays as it starts. As much mass leaves on the right, which keeps a
   * shock between them in place. */
  wind_tunnel
};

class Gas {
public:
  static constexpr size_t ghosts = 2;

  std::vector<double> all_edges; /* of all ranks' cells, without ghosts */
  size_t block;                  /* slabs are cut at multiples of this many cells */
  size_t first = 0;              /* the number of cells on the ranks to the left */

  std::vector<double> edges; /* these three are this rank's, and include the ghosts */
  std::vector<Cell> cells;
  std::vector<Push> pushes;

  /* `block` must divide the number of cells, and be at least `ghosts`. */
  Gas(const std::vector<double> &grid, size_t block_size, Ends boundaries,
      const std::function<Cell(double x)> &initial);

  /* The gas's own cells run from `ghosts` to just before this. */
  size_t end() const {
    return cells.size() - ghosts;
  }
  double centre(size_t i) const {
    return (edges[i] + edges[i + 1]) / 2;
  }
  double width(size_t i) const {
    return edges[i + 1] - edges[i];
  }

  /* Through the left face of cell i. */
  Cell flux(size_t i) const;

  /* Takes as many steps as the CFL condition asks for, under constant pushes. */
  void advance(double duration);

  /* For reports and checkpoints: copies of all slabs together, on every rank. The whole gas cannot
   * be advanced. The array has one value per cell, ghosts included. */
  Gas whole() const;
  std::vector<double> whole(const std::vector<double> &array) const;

  /* The density beyond the right end of the whole gas, minus that beyond the left. */
  double density_jump() const;

private:
  Ends ends;
  int left = -1, right = -1; /* the neighbouring ranks, if any */
  double mass_inflow = 0;
  std::vector<Cell> before_step, fluxes;

  std::vector<double> gather(const double *values, size_t per_cell) const;
  double longest_step() const;
  void fill_ghosts();
  void take_stage(double dt, double weight);
};
