#include "dg/kinematics.h"

static sph_radiation radiation_at(const sapphire_model *model, double p) {
  const double strength = model->radiation_constant * pow(model->charge, 4) / pow(model->mass, 3);
  const double square = p * p / (model->mass * model->mass);
  const double gamma = sqrt(1 + square);
  return (sph_radiation){.cooling = strength * gamma,
                         .turning = strength / gamma,
                         .along = strength * 4 * square / gamma,
                         .total = strength * (2 + 4 * square) / gamma};
}

static sph_particle particle_at(const sapphire_dg *dg, double p) {
  const double energy = hypot(dg->model->mass, p);
  const bool logarithmic = dg->mesh->axes[SPH_P].logarithmic;
  return (sph_particle){
      .speed = p / energy,
      .gyration = dg->model->terms[SAPPHIRE_TERM_ROTATION] ? dg->model->charge / energy : 0,
      .stretch = logarithmic ? 1 : p,
      .inertia = logarithmic ? energy / p : energy,
      .scale = sph_dg_scale(dg, p),
      .shell = sph_dg_shell(dg, p),
      .per_momentum = logarithmic ? 1 / p : 1,
      .radiation = radiation_at(dg->model, p)};
}

sapphire_status sph_kinematics_update(sph_kinematics *kinematics, const sapphire_dg *dg) {
  const sph_grid_axis *const axis = &dg->grid.axes[SPH_P];
  kinematics->fixed_momentum = sph_fixed_momentum(dg->model);
  SPH_TRY(sph_dg_check_energy(dg));
  SPH_TRY(SPH_RENEW(kinematics->nodes, axis->cells * axis->nodes));
  SPH_TRY(SPH_RENEW(kinematics->faces, axis->cells + 1));
  const sph_points points = sph_grid_points(&dg->grid, &kinematics->fixed_momentum);
  for (int64_t i = 0; i < axis->cells * axis->nodes; i++)
    kinematics->nodes[i] = particle_at(dg, points.position[SPH_P][i]);
  for (int64_t face = 0; axis->present && face <= axis->cells; face++)
    kinematics->faces[face] = particle_at(dg, dg->mesh->axes[SPH_P].edges[face]);
  return SAPPHIRE_OK;
}

void sph_kinematics_free(sph_kinematics *kinematics) {
  sph_free(kinematics->nodes);
  sph_free(kinematics->faces);
}
