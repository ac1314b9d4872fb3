/* From the user's settings to a concrete method. */
#include "base/numeric.h"
#include "integrator/integrator.h"

/* Evaluations of F that an explicit treatment of a part takes. Infinite if the fixed step is too
 * long for it. */
static sapphire_status explicit_cost(const sapphire_integrator *integrator, sapphire_part part,
                                     double span, double per_step, double *cost) {
  sapphire_ode *const ode = integrator->ode;
  double radius = 0;
  if (ode->has_radius[part])
    SPH_TRY(ode->operations->radius(ode, part, ode->solution->time, &radius));
  const double lowest_reach = 1.7; /* of the explicit tables */
  if (integrator->fixed_step > 0)
    *cost = integrator->fixed_step * radius <= lowest_reach
                ? per_step * ceil(span / integrator->fixed_step)
                : INFINITY;
  else
    *cost = per_step * ceil(sph_max(span * radius / SPH_RK4_REACH, 1));
  return SAPPHIRE_OK;
}

/* Implicit steps follow the solution, which is unknown beforehand, so their number is a guess. */
static double implicit_cost(const sapphire_integrator *integrator, double span) {
  const double typical_steps = 40;
  double steps = typical_steps;
  if (integrator->fixed_step > 0)
    steps = span / integrator->fixed_step;
  else if (integrator->next_step > 0)
    steps = sph_min(typical_steps, span / integrator->next_step);
  return integrator->ode->solve_cost * ceil(steps);
}

static sapphire_status cheapest_method(const sapphire_integrator *integrator, double span,
                                       sapphire_method *method) {
  const sapphire_ode *const ode = integrator->ode;
  const bool can_solve = ode->has_solve[SAPPHIRE_PART_WHOLE];
  const bool can_split = ode->has_split && ode->has_solve[SAPPHIRE_PART_IMPLICIT];
  if (!ode->has_radius[SAPPHIRE_PART_WHOLE]) { /* whoever gives a solve expects stiffness */
    *method = can_split ? SAPPHIRE_METHOD_IMEX
                        : (can_solve ? SAPPHIRE_METHOD_IMPLICIT : SAPPHIRE_METHOD_EXPLICIT);
    return SAPPHIRE_OK;
  }
  double costs[] = {[SAPPHIRE_METHOD_IMPLICIT] =
                        can_solve ? implicit_cost(integrator, span) : INFINITY,
                    [SAPPHIRE_METHOD_IMEX] = INFINITY};
  SPH_TRY(
      explicit_cost(integrator, SAPPHIRE_PART_WHOLE, span, 7, &costs[SAPPHIRE_METHOD_EXPLICIT]));
  if (can_split)
    SPH_TRY(
        explicit_cost(integrator, SAPPHIRE_PART_EXPLICIT, span, 25, &costs[SAPPHIRE_METHOD_IMEX]));
  costs[integrator->current_method] /= 3; /* a change allocates anew, so it must be well worth it */
  *method = SAPPHIRE_METHOD_EXPLICIT;
  for (int other = SAPPHIRE_METHOD_IMPLICIT; other <= SAPPHIRE_METHOD_IMEX; other++)
    if (costs[other] < costs[*method])
      *method = (sapphire_method)other;
  return SAPPHIRE_OK;
}

static sapphire_status check_needs(const sapphire_integrator *integrator, sph_scheme scheme) {
  const sapphire_ode *const ode = integrator->ode;
  SPH_REQUIRE(scheme.method != SAPPHIRE_METHOD_IMEX || ode->has_split,
              "IMEX needs an ODE in two parts; give them with sapphire_ode_set_split");
  SPH_REQUIRE(!sph_scheme_solves(scheme) || ode->has_solve[sph_scheme_implicit_part(scheme)],
              "this method needs the ODE's shifted solve; give it with sapphire_ode_set_solve");
  SPH_REQUIRE(scheme.adaptive || integrator->fixed_step > 0 || ode->has_radius[SAPPHIRE_PART_WHOLE],
              "this method has no error control; give a step with sapphire_integrator_set_step");
  return SAPPHIRE_OK;
}

sapphire_status sph_integrator_choose(const sapphire_integrator *integrator, double t_end,
                                      sph_scheme *scheme) {
  *scheme = (sph_scheme){.method = integrator->method, .order = integrator->order};
  if (scheme->method == SAPPHIRE_METHOD_AUTO)
    SPH_TRY(cheapest_method(integrator, t_end - integrator->ode->solution->time, &scheme->method));
  if (scheme->method == SAPPHIRE_METHOD_CRANK_NICOLSON)
    *scheme = (sph_scheme){.method = SAPPHIRE_METHOD_THETA, .theta = 0.5};
  else if (scheme->method == SAPPHIRE_METHOD_THETA && integrator->theta == 0)
    scheme->method = SAPPHIRE_METHOD_FORWARD_EULER;
  else if (scheme->method == SAPPHIRE_METHOD_THETA)
    scheme->theta = integrator->theta;
  scheme->adaptive = scheme->method >= SAPPHIRE_METHOD_EXPLICIT && integrator->fixed_step == 0;
  return check_needs(integrator, *scheme);
}
