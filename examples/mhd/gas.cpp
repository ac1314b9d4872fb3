#include "gas.hpp"

#include "../support/ranks.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

namespace {

constexpr double courant_number = 0.8;

double dot(const Cell &w, size_t a, size_t b) {
  return w[a] * w[b] + w[a + 1] * w[b + 1] + w[a + 2] * w[b + 2];
}

Cell to_conserved(const Cell &w) {
  Cell q = w;
  for (size_t a = 0; a < 3; a++)
    q[MOMENTUM + a] *= w[DENSITY];
  q[ENERGY] = w[PRESSURE] * (1 / (adiabatic_index - 1)) +
              (w[DENSITY] * dot(w, UX, UX) + dot(w, BX, BX)) / 2;
  return q;
}

Cell to_primitive(const Cell &q) {
  Cell w = q;
  for (size_t a = 0; a < 3; a++)
    w[UX + a] /= q[DENSITY];
  w[PRESSURE] =
      (adiabatic_index - 1) * (q[ENERGY] - (w[DENSITY] * dot(w, UX, UX) + dot(w, BX, BX)) / 2);
  if (!(w[DENSITY] > 0 && w[PRESSURE] > 0))
    throw std::runtime_error("the gas's density or pressure is no longer positive");
  return w;
}

/* No wave is faster than this, relative to the gas. */
double signal_speed(const Cell &w) {
  return std::sqrt((adiabatic_index * w[PRESSURE] + dot(w, BX, BX)) / w[DENSITY]);
}

Cell exact_flux(const Cell &w, const Cell &q) {
  const double total_pressure = w[PRESSURE] + dot(w, BX, BX) / 2;
  Cell flux;
  flux[DENSITY] = q[MOMENTUM];
  for (size_t a = 0; a < 3; a++) {
    flux[MOMENTUM + a] = w[UX] * q[MOMENTUM + a] - w[BX] * w[BX + a];
    flux[BX + a] = w[UX] * w[BX + a] - w[BX] * w[UX + a];
  }
  flux[MOMENTUM] += total_pressure;
  flux[ENERGY] = w[UX] * (q[ENERGY] + total_pressure) - w[BX] * dot(w, UX, BX);
  return flux;
}

Cell hll_flux(const Cell &left, const Cell &right) {
  const double speeds[] = {signal_speed(left), signal_speed(right)};
  const double slowest = std::min({left[UX] - speeds[0], right[UX] - speeds[1], 0.0});
  const double fastest = std::max({left[UX] + speeds[0], right[UX] + speeds[1], 0.0});
  const Cell q[] = {to_conserved(left), to_conserved(right)};
  const Cell f[] = {exact_flux(left, q[0]), exact_flux(right, q[1])};
  const double per_spread = 1 / (fastest - slowest);
  Cell flux;
  for (size_t v = 0; v < VARIABLES; v++)
    flux[v] = per_spread *
              (fastest * f[0][v] - slowest * f[1][v] + slowest * fastest * (q[1][v] - q[0][v]));
  return flux;
}

/* On the face towards `ahead`, with van Leer's limiter. Neighbours must have similar widths. */
Cell face_value(const Cell &behind, const Cell &own, const Cell &ahead) {
  Cell face = own;
  for (size_t v = 0; v < VARIABLES; v++) {
    const double product = (own[v] - behind[v]) * (ahead[v] - own[v]);
    if (product > 0)
      face[v] += product / (ahead[v] - behind[v]);
  }
  return face;
}

/* Ghosts beyond the ends are as wide as the last cell. */
std::vector<double> with_ghosts(std::vector<double> edges) {
  for (size_t g = 0; g < Gas::ghosts; g++) {
    edges.insert(edges.begin(), edges[0] - (edges[1] - edges[0]));
    edges.push_back(edges.back() + (edges.back() - edges[edges.size() - 2]));
  }
  return edges;
}

} // namespace

Gas::Gas(const std::vector<double> &grid, size_t block_size, Ends boundaries,
         const std::function<Cell(double x)> &initial)
    : all_edges(grid), block(block_size), ends(boundaries) {
  const int rank = ranks_own();
  const int ranks = ranks_count();
  const size_t blocks = (grid.size() - 1) / block;
  if (size_t(ranks) > blocks)
    throw std::invalid_argument("the gas has cells for at most " + std::to_string(blocks) +
                                " ranks; use fewer, or refine it");
  first = blocks * size_t(rank) / size_t(ranks) * block;
  const size_t next = blocks * size_t(rank + 1) / size_t(ranks) * block;
  if (rank > 0 || ends == Ends::periodic)
    left = (rank + ranks - 1) % ranks;
  if (rank + 1 < ranks || ends == Ends::periodic)
    right = (rank + 1) % ranks;

  const std::vector<double> padded = with_ghosts(grid);
  edges.assign(padded.data() + first, padded.data() + next + 2 * ghosts + 1);
  for (size_t i = 0; i + 1 < edges.size(); i++)
    cells.push_back(initial(centre(i)));
  const Cell inflow = initial((padded[0] + padded[1]) / 2);
  mass_inflow = inflow[DENSITY] * inflow[UX];
  pushes.resize(cells.size());
  before_step.resize(cells.size());
  fluxes.resize(cells.size());
  fill_ghosts();
}

/* Each rank adds its own cells to zeros. The ranks at the ends add their outer ghosts too. */
std::vector<double> Gas::gather(const double *values, size_t per_cell) const {
  std::vector<double> all((all_edges.size() - 1 + 2 * ghosts) * per_cell);
  const size_t from = ranks_own() == 0 ? 0 : ghosts;
  const size_t to = ranks_own() == ranks_count() - 1 ? cells.size() : end();
  std::copy(values + from * per_cell, values + to * per_cell, &all[(first + from) * per_cell]);
  ranks_sum(int(all.size()), all.data());
  return all;
}

std::vector<double> Gas::whole(const std::vector<double> &array) const {
  return gather(array.data(), 1);
}

Gas Gas::whole() const {
  const std::vector<double> values = gather(cells[0].data(), VARIABLES);
  Gas all = *this;
  all.first = 0;
  all.edges = with_ghosts(all_edges);
  all.cells.resize(values.size() / VARIABLES);
  for (size_t i = 0; i < all.cells.size(); i++)
    std::copy_n(&values[i * VARIABLES], VARIABLES, all.cells[i].begin());
  all.pushes.clear();
  return all;
}

double Gas::density_jump() const {
  double jump = (right < 0 ? cells.back()[DENSITY] : 0) - (left < 0 ? cells.front()[DENSITY] : 0);
  ranks_sum(1, &jump);
  return jump;
}

Cell Gas::flux(size_t i) const {
  return hll_flux(face_value(cells[i - 2], cells[i - 1], cells[i]),
                  face_value(cells[i + 1], cells[i], cells[i - 1]));
}

double Gas::longest_step() const {
  double step = INFINITY;
  for (size_t i = ghosts; i < end(); i++)
    step = std::min(step, width(i) / (std::abs(cells[i][UX]) + signal_speed(cells[i])));
  return courant_number * -ranks_max(-step);
}

void Gas::fill_ghosts() {
  constexpr int count = int(ghosts * VARIABLES);
  ranks_pass(count, cells[ghosts].data(), left, cells[end()].data(), right);
  ranks_pass(count, cells[end() - ghosts].data(), right, cells[0].data(), left);
  for (size_t i = end(); right < 0 && i < cells.size(); i++) {
    cells[i] = cells[end() - 1];
    cells[i][UX] = mass_inflow / cells[i][DENSITY];
  }
}

/* An Euler step, blended by `weight` with the values before the whole step. */
void Gas::take_stage(double dt, double weight) {
  for (size_t i = ghosts; i <= end(); i++)
    fluxes[i] = flux(i);
  for (size_t i = ghosts; i < end(); i++) {
    Cell q = to_conserved(cells[i]);
    for (size_t a = 0; a < 3; a++)
      q[MOMENTUM + a] += dt * pushes[i].force[a];
    q[ENERGY] += dt * pushes[i].work;
    const double ratio = dt / width(i);
    for (size_t v = 0; v < VARIABLES; v++)
      q[v] = weight * (q[v] - ratio * (fluxes[i + 1][v] - fluxes[i][v])) +
             (1 - weight) * before_step[i][v];
    cells[i] = to_primitive(q);
  }
  fill_ghosts();
}

void Gas::advance(double duration) {
  while (duration > 0) {
    const double dt = duration / std::ceil(duration / longest_step());
    std::transform(cells.begin(), cells.end(), before_step.begin(), to_conserved);
    take_stage(dt, 1);
    take_stage(dt, 0.5);
    duration -= dt;
  }
}
