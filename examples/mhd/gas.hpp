/* Ideal MHD along x: finite volumes with limited slopes, the HLL flux and Heun's method. The
 * magnetic pressure is B^2 / 2. Nothing here knows about the library. */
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

  std::vector<double> edges; /* these three include the ghosts */
  std::vector<Cell> cells;
  std::vector<Push> pushes;

  Gas(const std::vector<double> &own_edges, Ends boundaries,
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

private:
  Ends ends;
  std::vector<Cell> before_step, fluxes;

  double longest_step() const;
  void fill_ghosts();
  void take_stage(double dt, double weight);
};
