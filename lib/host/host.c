/* The handle, and the description of the host. */
#include "host/host.h"

#include "solve/evolution.h"

#include <inttypes.h>
#include <string.h>

static sapphire_status create(sapphire_state *state, sapphire_host **host) {
  SPH_TRY(SPH_ALLOCATE(*host, 1));
  sapphire_host *const created = *host;
  sph_retain(&state->references);
  *created = (sapphire_host){
      .state = state, .units = {1, 1, 1, 1}, .momentum_range = {0, INFINITY}, .limits = true};
  for (int a = state->dg->grid.dimensions; a < 3; a++)
    created->axes[a].cells = 1;
  SPH_TRY(sph_state_create(state->dg, &created->earlier));
  SPH_TRY(sph_limiter_create(state->dg, &created->limiter));
  SPH_TRY(sph_evolution_create(state, true, &created->ode));
  return sapphire_integrator_create(created->ode, &created->integrator);
}

sapphire_status sapphire_host_create(sapphire_state *state, sapphire_host **host) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(host);
  *host = NULL;
  SPH_REQUIRE_HANDLE(state);
  const sapphire_status status = SPH_TOGETHER(state->dg->team, create(state, host));
  if (status != SAPPHIRE_OK) {
    sapphire_host_destroy(*host);
    *host = NULL;
  }
  return status;
}

void sapphire_host_destroy(sapphire_host *host) {
  if (!host)
    return;
  for (int a = 0; a < 3; a++) {
    sph_free(host->axes[a].edges);
    sph_free(host->overlaps[a].pieces);
  }
  for (int field = 0; field < SPH_HOST_FIELDS; field++)
    sph_gridded_release(host->fields[field].gridded);
  sph_free(host->weights);
  sph_free(host->nodal_moments);
  sph_free(host->unlimited);
  sph_slopes_free(&host->slopes);
  sph_split_free(&host->split);
  sph_exchange_free(&host->exchange);
  sph_limiter_destroy(host->limiter);
  sapphire_integrator_destroy(host->integrator);
  sapphire_ode_destroy(host->ode);
  sapphire_state_destroy(host->earlier);
  sapphire_state_destroy(host->state);
  sph_free(host);
}

static sapphire_status check_not_started(const sapphire_host *host) {
  SPH_REQUIRE_HANDLE(host);
  SPH_REQUIRE(!host->started,
              "this is fixed by sapphire_host_start; set it before, or create a new host handle");
  return SAPPHIRE_OK;
}

sapphire_status sapphire_host_set_unit(sapphire_host *host, sapphire_quantity quantity,
                                       double size) {
  SPH_ENTER();
  SPH_TRY(check_not_started(host));
  SPH_REQUIRE(isfinite(size) && size > 0, "size = %g must be positive and finite", size);
  if (quantity == SAPPHIRE_QUANTITY_LENGTH)
    host->units.length = size;
  else if (quantity == SAPPHIRE_QUANTITY_TIME)
    host->units.time = size;
  else if (quantity == SAPPHIRE_QUANTITY_MASS)
    host->units.mass = size;
  else if (quantity == SAPPHIRE_QUANTITY_MAGNETIC_FIELD)
    host->units.magnetic_field = size;
  else
    return SPH_FAIL(SAPPHIRE_ERROR_ARGUMENT,
                    "quantity = %d follows from length, time, mass and magnetic field; set those",
                    (int)quantity);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_host_set_axis(sapphire_host *host, sapphire_axis axis, int64_t cells,
                                       int64_t ghosts, const double *edges) {
  SPH_ENTER();
  SPH_TRY(check_not_started(host));
  SPH_REQUIRE_POINTER(edges);
  SPH_REQUIRE((unsigned)axis < (unsigned)host->state->dg->grid.dimensions,
              "axis = %d is not one of the mesh's %d spatial axes", (int)axis,
              host->state->dg->grid.dimensions);
  SPH_REQUIRE(cells >= 1 && cells <= INT32_MAX && ghosts >= 0 && ghosts <= INT32_MAX,
              "cells = %" PRId64 " must be positive and ghosts = %" PRId64
              " not negative, and both below 2^31",
              cells, ghosts);
  sph_host_axis added = {cells, ghosts, NULL};
  const int64_t size = sph_host_axis_size(&added);
  SPH_TRY(sph_check_edges(&(sph_axis){.cells = size}, false, edges));
  SPH_TRY(SPH_ALLOCATE(added.edges, size + 1));
  memcpy(added.edges, edges, (size_t)(size + 1) * sizeof *edges);
  sph_free(host->axes[axis].edges);
  host->axes[axis] = added;
  return SAPPHIRE_OK;
}

static sapphire_status bind(const sapphire_host *host, double *values, const int64_t *strides,
                            sph_host_array *array) {
  const int dimensions = host->state->dg->grid.dimensions;
  SPH_REQUIRE(strides || !values || dimensions == 0, "strides is NULL; pass one per spatial axis");
  *array = (sph_host_array){.values = values};
  for (int a = 0; values && strides && a < dimensions; a++)
    array->strides[a] = strides[a];
  return SAPPHIRE_OK;
}

static sapphire_status check_component(int component, int width) {
  SPH_REQUIRE(component >= 0 && component < width, "component = %d must lie between 0 and %d",
              component, width - 1);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_host_bind_field(sapphire_host *host, sapphire_field field, int component,
                                         const double *values, const int64_t *strides) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(host);
  SPH_REQUIRE_POINTER(values);
  SPH_REQUIRE((unsigned)field < SPH_HOST_FIELDS,
              "field = %d cannot come from an array; only U, B, nu and the source can", (int)field);
  SPH_TRY(check_component(component, field <= SAPPHIRE_FIELD_MAGNETIC ? 3 : 1));
  if (!host->fields[field].arrays[component].values)
    SPH_TRY(check_not_started(host));
  return bind(host, (double *)values, strides, &host->fields[field].arrays[component]);
}

sapphire_status sapphire_host_set_spectrum(sapphire_host *host, sapphire_field field,
                                           sapphire_spectrum_fn spectrum, void *user) {
  SPH_ENTER();
  SPH_TRY(check_not_started(host));
  SPH_REQUIRE(field == SAPPHIRE_FIELD_SCATTERING || field == SAPPHIRE_FIELD_SOURCE,
              "field = %d has no spectrum; only the scattering rate and the source have",
              (int)field);
  host->fields[field].spectrum = spectrum;
  host->fields[field].user = user;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_host_bind_moment(sapphire_host *host, sapphire_moment moment,
                                          int component, double *values, const int64_t *strides) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(host);
  SPH_TRY(sph_check_moment(moment));
  SPH_TRY(check_component(component, sph_moment_width((int)moment)));
  return bind(host, values, strides, &host->outputs[sph_moment_start((int)moment) + component]);
}

sapphire_status sapphire_host_bind_exchange(sapphire_host *host, double *values,
                                            const int64_t *strides) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(host);
  SPH_REQUIRE(host->state->dg->grid.axes[SPH_P].present || !values,
              "particles of one momentum exchange no energy; add a momentum axis");
  if (!host->exchanged.values != !values)
    SPH_TRY(check_not_started(host));
  return bind(host, values, strides, &host->exchanged);
}

sapphire_status sapphire_host_set_limiter(sapphire_host *host, bool on) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(host);
  host->limits = on;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_host_set_momentum_range(sapphire_host *host, double lowest,
                                                 double highest) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(host);
  SPH_TRY(sph_check_momentum_range(lowest, highest));
  host->momentum_range[0] = lowest;
  host->momentum_range[1] = highest;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_host_set_light_speed(sapphire_host *host, double fraction) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(host);
  SPH_REQUIRE(fraction >= 1e-12 && fraction <= 1,
              "fraction = %g must lie between 1e-12 and 1; it is the reduced speed over c",
              fraction);
  host->split.slowing = fraction < 1 ? 1 / fraction : 0;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_host_get_integrator(sapphire_host *host,
                                             sapphire_integrator **integrator) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(host);
  SPH_REQUIRE_POINTER(integrator);
  *integrator = host->integrator;
  return SAPPHIRE_OK;
}
