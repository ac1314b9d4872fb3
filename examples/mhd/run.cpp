#include "run.hpp"

double length_unit() {
  return from_cgs(SAPPHIRE_QUANTITY_LENGTH, cgs::length);
}

void add_x_axis(example &e, const Gas &gas, size_t merged, sapphire_boundary lower,
                sapphire_boundary upper) {
  const double unit = length_unit();
  std::vector<double> edges;
  for (size_t i = Gas::ghosts; i < gas.end(); i += merged)
    edges.push_back(unit * gas.edges[i]);
  edges.push_back(unit * gas.edges[gas.end()]);
  check(sapphire_mesh_add_axis(e.mesh, SAPPHIRE_AXIS_X, int64_t(edges.size() - 1), edges.data()));
  check(sapphire_mesh_set_boundaries(e.mesh, SAPPHIRE_AXIS_X, lower, upper));
}

static void apply_options(const example &e, sapphire_integrator *integrator) {
  check(sapphire_integrator_set_method(integrator, sapphire_method(e.method)));
  check(
      sapphire_integrator_set_step(integrator, from_cgs(SAPPHIRE_QUANTITY_TIME, e.dt * cgs::time)));
  check(sapphire_integrator_set_tolerances(integrator, e.tolerance, 0));
  check(sapphire_integrator_set_order(integrator, 3)); /* the cheapest; the coupling has order 1 */
}

void evolve(example &e, Gas &gas, CosmicRays &rays, double interval,
            const std::function<void(double t)> &prepare) {
  apply_options(e, rays.integrator());
  prepare(0);
  rays.start(0);
  const double exchanges = std::ceil(e.t_end / interval);
  for (int64_t done = 1; double(done) <= exchanges; done++) {
    const double t = e.t_end * double(done) / exchanges;
    gas.advance(e.t_end / exchanges);
    prepare(t);
    rays.advance(t);
    progress_show(&e.bar, t, e.t_end);
  }
  progress_close(&e.bar);
  int64_t steps = 0;
  check(sapphire_integrator_get_count(rays.integrator(), SAPPHIRE_COUNT_STEPS, &steps));
  print_result("host_cells", double(gas.end() - Gas::ghosts));
  print_result("exchanges", exchanges);
  print_result("steps", double(steps));
}

void write_row(sapphire_csv *table, std::initializer_list<double> values) {
  table_row(table, values.begin());
}

Line fit_line(const std::vector<std::array<double, 2>> &points) {
  Line line;
  for (const auto &[x, y] : points) {
    line.mean_x += x / double(points.size());
    line.mean_y += y / double(points.size());
  }
  double covariance = 0;
  double variance = 0;
  for (const auto &[x, y] : points) {
    covariance += (x - line.mean_x) * (y - line.mean_y);
    variance += (x - line.mean_x) * (x - line.mean_x);
  }
  line.slope = covariance / variance;
  return line;
}
