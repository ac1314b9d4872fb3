#include "run.hpp"

#include <algorithm>

double length_unit() {
  return from_cgs(SAPPHIRE_QUANTITY_LENGTH, cgs::length);
}

void add_x_axis(example &e, const Gas &gas, sapphire_boundary lower, sapphire_boundary upper) {
  const double unit = length_unit();
  std::vector<double> edges;
  for (size_t i = 0; i < gas.all_edges.size(); i += gas.block)
    edges.push_back(unit * gas.all_edges[i]);
  check(sapphire_mesh_add_axis(e.mesh, SAPPHIRE_AXIS_X, int64_t(edges.size() - 1), edges.data()));
  check(sapphire_mesh_set_boundaries(e.mesh, SAPPHIRE_AXIS_X, lower, upper));
  check(sapphire_mesh_set_box(e.mesh, SAPPHIRE_AXIS_X, int64_t(gas.first / gas.block),
                              int64_t((gas.end() - Gas::ghosts) / gas.block)));
}

static void apply_options(const example &e, sapphire_integrator *integrator) {
  check(sapphire_integrator_set_method(integrator, sapphire_method(e.method)));
  check(
      sapphire_integrator_set_step(integrator, from_cgs(SAPPHIRE_QUANTITY_TIME, e.dt * cgs::time)));
  check(sapphire_integrator_set_tolerances(integrator, e.tolerance, 0));
  check(sapphire_integrator_set_order(integrator, 3)); /* the cheapest; the coupling has order 1 */
}

/* The checkpoint's extra values: the host's time, the whole gas, so that any number of ranks can
 * resume, and the diagnostics' memory. The pushes are left out, since starting the library writes
 * them again. */
static std::vector<double> pack(double t, const Gas &gas, const std::vector<double> *memory) {
  std::vector<double> extra = {t};
  const Gas all = gas.whole();
  for (const Cell &cell : all.cells)
    extra.insert(extra.end(), cell.begin(), cell.end());
  if (memory)
    extra.insert(extra.end(), memory->begin(), memory->end());
  return extra;
}

/* Returns the time from which the run goes on. */
static double begin(example &e, Gas &gas, std::vector<double> *memory) {
  std::vector<double> extra = pack(0, gas, memory);
  example_begin_run(&e, int64_t(extra.size()), extra.data());
  const double *next = extra.data() + 1 + gas.first * VARIABLES;
  for (Cell &cell : gas.cells)
    for (double &value : cell)
      value = *next++;
  if (memory)
    std::copy_n(extra.data() + extra.size() - memory->size(), memory->size(), memory->begin());
  return extra[0];
}

static void save(example &e, const std::vector<double> &extra) {
  example_save(&e, int64_t(extra.size()), extra.data());
}

static void print_counts(const Gas &gas, const CosmicRays &rays, double exchanges) {
  int64_t steps = 0;
  check(sapphire_integrator_get_count(rays.integrator(), SAPPHIRE_COUNT_STEPS, &steps));
  print_result("host_cells", double(gas.all_edges.size() - 1));
  print_result("exchanges", exchanges);
  print_result("steps", double(steps));
}

/* Exchanges fall on multiples of the interval, and snapshots on exchanges, so that neither the
 * output nor a break changes the result. */
void evolve(example &e, Gas &gas, CosmicRays &rays, double interval,
            const std::function<void(double t)> &prepare, std::vector<double> *memory) {
  const double slack = 1e-9 * interval;
  const double per_snapshot = std::max(1.0, std::round(e.output_interval / interval));
  apply_options(e, rays.integrator());
  double t = begin(e, gas, memory);
  if (t > e.t_end + slack)
    options_refuse(e.name, "the checkpoint is at t = %g, after --t-end=%g", t, e.t_end);
  prepare(t);
  rays.start(t);
  if (!e.resume)
    example_snapshot(&e);
  example_record(&e);
  double exchanges = std::floor((t + slack) / interval);
  while (t < e.t_end - slack) {
    exchanges++;
    const double next = exchanges * interval > e.t_end + slack ? e.t_end : exchanges * interval;
    gas.advance(next - t);
    t = next;
    prepare(t);
    rays.advance(t);
    example_record(&e);
    if (std::fmod(exchanges, per_snapshot) == 0 || t >= e.t_end - slack)
      example_snapshot(&e);
    progress_show(&e.bar, t, e.t_end);
    if (example_should_save(&e, false))
      save(e, pack(t, gas, memory));
  }
  if (example_should_save(&e, true))
    save(e, pack(t, gas, memory));
  progress_close(&e.bar);
  print_counts(gas, rays, exchanges);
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
