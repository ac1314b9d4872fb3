#include "standing_shock.hpp"

static constexpr double upstream_length = 10, downstream_length = 3;

double seed_shape(double p) {
  const double distance = std::log(p / seed_momentum) / seed_width;
  return std::exp(-distance * distance / 2) / (std::sqrt(2 * M_PI) * seed_width);
}

Cell behind_shock(const Cell &ahead) {
  const double g = adiabatic_index;
  const double ram = ahead[DENSITY] * ahead[UX] * ahead[UX];
  const double magnetic = ahead[BY] * ahead[BY] / 2;
  /* The compression r solves a r^2 + b r = c. */
  const double a = 2 * (2 - g) * magnetic;
  const double b = 2 * g * (ahead[PRESSURE] + magnetic) + (g - 1) * ram;
  const double c = (g + 1) * ram;
  const double r = 2 * c / (b + std::sqrt(b * b + 4 * a * c));
  Cell behind = ahead;
  behind[DENSITY] *= r;
  behind[UX] /= r;
  behind[BY] *= r;
  behind[PRESSURE] += ram * (1 - 1 / r) + magnetic * (1 - r * r);
  return behind;
}

Gas standing_shock(const Cell &upstream, double finest, double core) {
  const auto cells_within = [=](double length) {
    return 2 * int(std::ceil(std::asinh(length / core) * core / finest / 2));
  };
  std::vector<double> edges;
  for (int i = -cells_within(upstream_length); i <= cells_within(downstream_length); i++)
    edges.push_back(core * std::sinh(i * finest / core));
  return {edges, 2, Ends::wind_tunnel,
          [&](double x) { return x < 0 ? upstream : behind_shock(upstream); }};
}

void discretise_shock(example &e, const Gas &gas, sapphire_boundary upstream, int folds,
                      int cells_per_fold) {
  const int folds_below = 2;
  add_x_axis(e, gas, upstream, SAPPHIRE_BOUNDARY_CONTINUOUS);
  check(sapphire_mesh_add_uniform_axis(
      e.mesh, SAPPHIRE_AXIS_LOG_P, (folds_below + folds) * cells_per_fold,
      seed_momentum * std::exp(-folds_below), seed_momentum * std::exp(folds)));
  e.lmax = 1;
  example_discretise(&e, 2);
  check(sapphire_dg_set_scaling(e.dg, 4));
  example_create_state(&e);
}

void set_scattering(const Gas &gas, CosmicRays &rays) {
  for (size_t i = 0; i < gas.cells.size(); i++)
    rays.scattering[i] =
        light_speed * light_speed * gas.cells[i][DENSITY] / (3 * diffusion_coefficient);
}

size_t shock_face(const Gas &gas) {
  const auto fall = [&](size_t i) {
    return (gas.cells[i - 1][UX] - gas.cells[i][UX]) / (gas.centre(i) - gas.centre(i - 1));
  };
  size_t steepest = Gas::ghosts;
  for (size_t i = Gas::ghosts; i < gas.end(); i++)
    if (fall(i) > fall(steepest))
      steepest = i;
  return steepest;
}
