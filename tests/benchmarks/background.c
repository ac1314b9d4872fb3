/* What a background that changes at every step costs, against a constant one. */
#include "fields.h"

typedef struct stepping {
  rig r;
  double t;
} stepping;

static void take_steps(void *context) {
  stepping *const s = context;
  s->t += 4e-5;
  OK(sapphire_integrator_advance(s->r.integrator, s->t));
}

typedef struct setting {
  const char *name;
  int cells[4];
  double squeeze;
  sapphire_flux flux;
} setting;

static double step_time(const setting *c, int lmax, bool changes) {
  busy_flow flow = {c->squeeze, changes ? 0.01 : 0};
  stepping s = {busy_rig(c->cells, &flow, changes ? 0 : SAPPHIRE_STEADY), 0};
  rig_discretise(&s.r, lmax, 2);
  OK(sapphire_dg_set_fluxes(s.r.dg, SAPPHIRE_FLUX_UPWIND, c->flux));
  rig_start(&s.r, busy_start, NULL, SAPPHIRE_ISOTROPIC);
  OK(sapphire_integrator_set_method(s.r.integrator, SAPPHIRE_METHOD_RK4));
  OK(sapphire_integrator_set_step(s.r.integrator, 1e-5));
  const double time = best_time(take_steps, &s, 0.3) / 4;
  rig_end(&s.r);
  return time;
}

int main(void) {
  const setting settings[] = {
      {"x, p; compression", {256, 0, 0, 32}, 0.1, SAPPHIRE_FLUX_AUTO},
      {"xy, p; compression", {16, 16, 0, 16}, 0.1, SAPPHIRE_FLUX_AUTO},
      {"xy, p; shear", {16, 16, 0, 16}, 0, SAPPHIRE_FLUX_AUTO},
      {"xyz, p; shear", {8, 4, 4, 16}, 0, SAPPHIRE_FLUX_AUTO},
      {"xy", {64, 64, 0, 0}, 0.1, SAPPHIRE_FLUX_AUTO},
      {"xyz", {16, 16, 16, 0}, 0.1, SAPPHIRE_FLUX_AUTO},
      {"xy, p; shear; upwinding forced", {8, 4, 0, 16}, 0, SAPPHIRE_FLUX_UPWIND}};
  printf("Each entry is ms per RK4 step at k = 2 with constant U and B, and the factor when they "
         "change.\n\n");
  printf("| Mesh and flow | lmax 1 | lmax 2 | lmax 3 |\n| --- | --- | --- | --- |\n");
  for (int i = 0; i < COUNT(settings); i++) {
    printf("| %s |", settings[i].name);
    for (int lmax = 1; lmax <= 3; lmax++) {
      const double constant = step_time(&settings[i], lmax, false);
      printf(" %.2f, %.2f× |", 1e3 * constant, step_time(&settings[i], lmax, true) / constant);
    }
    printf("\n");
  }
  return 0;
}
