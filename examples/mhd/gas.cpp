#include "gas.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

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

} // namespace

Gas::Gas(const std::vector<double> &own_edges, Ends boundaries,
         const std::function<Cell(double x)> &initial)
    : edges(own_edges), ends(boundaries) {
  for (size_t g = 0; g < ghosts; g++) {
    edges.insert(edges.begin(), edges.front() - width(0));
    edges.push_back(edges.back() + width(edges.size() - 2));
  }
  for (size_t i = 0; i + 1 < edges.size(); i++)
    cells.push_back(initial(centre(i)));
  pushes.resize(cells.size());
  before_step.resize(cells.size());
  fluxes.resize(cells.size());
  fill_ghosts();
}

Cell Gas::flux(size_t i) const {
  return hll_flux(face_value(cells[i - 2], cells[i - 1], cells[i]),
                  face_value(cells[i + 1], cells[i], cells[i - 1]));
}

double Gas::longest_step() const {
  double step = INFINITY;
  for (size_t i = ghosts; i < end(); i++)
    step = std::min(step, width(i) / (std::abs(cells[i][UX]) + signal_speed(cells[i])));
  return courant_number * step;
}

void Gas::fill_ghosts() {
  for (size_t g = 0; g < ghosts; g++) {
    Cell &right = cells[end() + g];
    if (ends == Ends::periodic) {
      cells[g] = cells[end() - ghosts + g];
      right = cells[ghosts + g];
    } else {
      right = cells[end() - 1];
      right[UX] = cells[0][DENSITY] * cells[0][UX] / right[DENSITY];
    }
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
