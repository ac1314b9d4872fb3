#include "dg/background.h"

#include "base/numeric.h"

enum { SAMPLE_SETS = 14 + 2 * SPH_AXES };

/* Lists every set of samples with the field that it comes from. */
static sph_samples *sample_set(sph_background *b, int i, sapphire_field *field) {
  const struct {
    sph_samples *samples;
    sapphire_field field;
  } sets[] = {{&b->velocity, SAPPHIRE_FIELD_VELOCITY},
              {&b->face_velocity[0], SAPPHIRE_FIELD_VELOCITY},
              {&b->face_velocity[1], SAPPHIRE_FIELD_VELOCITY},
              {&b->face_velocity[2], SAPPHIRE_FIELD_VELOCITY},
              {&b->earlier, SAPPHIRE_FIELD_VELOCITY},
              {&b->later, SAPPHIRE_FIELD_VELOCITY},
              {&b->magnetic, SAPPHIRE_FIELD_MAGNETIC},
              {&b->scattering, SAPPHIRE_FIELD_SCATTERING},
              {&b->source, SAPPHIRE_FIELD_SOURCE},
              {&b->gradient, SAPPHIRE_FIELD_VELOCITY_GRADIENT},
              {&b->acceleration, SAPPHIRE_FIELD_ACCELERATION},
              {&b->gain, SAPPHIRE_FIELD_MOMENTUM_GAIN},
              {&b->face_gain, SAPPHIRE_FIELD_MOMENTUM_GAIN},
              {&b->escape, SAPPHIRE_FIELD_ESCAPE}};
  const int face = i - (int)(sizeof sets / sizeof *sets);
  *field = face < 0 ? sets[i].field : SAPPHIRE_FIELD_INFLOW;
  return face < 0 ? sets[i].samples : &b->inflow[face / 2][face % 2];
}

static void expire(sph_background *background, const sapphire_model *model, bool steady_too) {
  for (int i = 0; i < SAMPLE_SETS; i++) {
    sapphire_field field = SAPPHIRE_FIELD_VELOCITY;
    sph_samples *const samples = sample_set(background, i, &field);
    if (steady_too || !sph_field_is_steady(&model->fields[field]))
      samples->current = false;
  }
}

void sph_background_expire(sph_background *background, const sapphire_dg *dg) {
  expire(background, dg->model, false);
}

static sapphire_status follow_model(sph_background *background, const sapphire_dg *dg) {
  if (background->knows_model && background->model_revision == dg->model->revision)
    return SAPPHIRE_OK;
  background->knows_model = false;
  SPH_TRY(sph_kinematics_update(&background->kinematics, dg));
  SPH_TRY(SPH_RENEW(background->zeros, 2 * (int64_t)dg->grid.level_nodes * dg->grid.lanes));
  expire(background, dg->model, true);
  background->advects = dg->model->terms[SAPPHIRE_TERM_ADVECTION] && dg->grid.dimensions > 0;
  background->drive_is_stale = background->knows_model = true;
  background->model_revision = dg->model->revision;
  background->versions.matrix++;
  return SAPPHIRE_OK;
}

static const sph_field *field_if(const sapphire_dg *dg, sapphire_field field, bool needed) {
  return needed && sph_field_is_given(&dg->model->fields[field]) ? &dg->model->fields[field] : NULL;
}

/* Counts a change also when sampling fails half way. */
static sapphire_status refresh(sph_samples *samples, const sph_field *field,
                               const sph_sampling *sampling, int64_t *version) {
  bool changed = false;
  const sapphire_status status = sph_samples_update(samples, field, sampling, &changed);
  *version += changed;
  return status;
}

/* Short against the fastest signal that the mesh resolves, and long against round-off. */
static double differencing_time(const sapphire_dg *dg, double t) {
  double finest = dg->grid.dimensions > 0 ? 0 : 1;
  for (int a = 0; a < dg->grid.dimensions; a++)
    for (int64_t cell = 0; cell < dg->mesh->axes[a].cells; cell++)
      finest = sph_max(finest, 1 / sph_axis_width(&dg->mesh->axes[a], cell));
  return sph_max(1e-5 / finest, 1e-9 * fabs(t));
}

static sapphire_status sample_rate_of_flow(sph_background *b, const sapphire_dg *dg,
                                           const sph_field *velocity, sph_sampling sampling) {
  const double t = sampling.time;
  const double half = velocity ? differencing_time(dg, t) : 1;
  b->time_difference = (t + half) - (t - half);
  sampling.time = t - half;
  SPH_TRY(sph_samples_update(&b->earlier, velocity, &sampling, &b->drive_is_stale));
  sampling.time = t + half;
  return sph_samples_update(&b->later, velocity, &sampling, &b->drive_is_stale);
}

static sapphire_status sample_flow(sph_background *b, const sapphire_dg *dg,
                                   const sph_sampling *sampling, bool drives) {
  const bool corrects = dg->model->terms[SAPPHIRE_TERM_TIME_CORRECTION];
  const sph_field *const velocity =
      field_if(dg, SAPPHIRE_FIELD_VELOCITY, b->advects || drives || corrects);
  const sph_field *const acceleration = field_if(dg, SAPPHIRE_FIELD_ACCELERATION, drives);
  bool *const stale = &b->drive_is_stale;
  SPH_TRY(sph_samples_update(&b->velocity, velocity, sampling, stale));
  b->corrects_time = corrects && !sph_samples_are_zero(&b->velocity);
  for (int a = 0; a < dg->grid.dimensions; a++) {
    sph_sampling faces = *sampling;
    faces.points = sph_points_on_faces(&dg->grid, faces.points, a);
    SPH_TRY(sph_samples_update(&b->face_velocity[a], velocity, &faces, stale));
  }
  SPH_TRY(sph_samples_update(&b->gradient, field_if(dg, SAPPHIRE_FIELD_VELOCITY_GRADIENT, drives),
                             sampling, stale));
  SPH_TRY(sph_samples_update(&b->acceleration, acceleration, sampling, stale));
  const bool differences = drives && velocity && !sph_field_is_steady(velocity) &&
                           (!acceleration || dg->momentum_flux == SAPPHIRE_FLUX_AUTO);
  return sample_rate_of_flow(b, dg, differences ? velocity : NULL, *sampling);
}

/* This looks only at the present, so that a resumed run decides as the unbroken one did. */
static bool flow_changes(const sph_background *b, const sapphire_model *model) {
  if (b->later.width == 0)
    return !sph_field_is_steady(&model->fields[SAPPHIRE_FIELD_VELOCITY_GRADIENT]) ||
           !sph_field_is_steady(&model->fields[SAPPHIRE_FIELD_ACCELERATION]);
  return !sph_samples_equal(&b->earlier, &b->later);
}

static bool flow_is_steady(const sapphire_model *model) {
  return sph_field_is_steady(&model->fields[SAPPHIRE_FIELD_VELOCITY]) &&
         sph_field_is_steady(&model->fields[SAPPHIRE_FIELD_VELOCITY_GRADIENT]) &&
         sph_field_is_steady(&model->fields[SAPPHIRE_FIELD_ACCELERATION]);
}

static sapphire_flux choose_momentum_flux(sph_background *b, const sapphire_dg *dg, bool drives) {
  if (dg->momentum_flux != SAPPHIRE_FLUX_AUTO)
    return dg->momentum_flux;
  if (!drives || b->frozen || flow_is_steady(dg->model))
    return SAPPHIRE_FLUX_UPWIND;
  if (b->drive_is_stale)
    b->flow_changes = flow_changes(b, dg->model);
  return sph_team_any(dg->team, b->flow_changes) ? SAPPHIRE_FLUX_HLL : SAPPHIRE_FLUX_UPWIND;
}

static sapphire_status update_flow(sph_background *b, const sapphire_dg *dg,
                                   const sph_sampling *sampling) {
  const bool drives = dg->model->terms[SAPPHIRE_TERM_MOMENTUM] && dg->grid.axes[SPH_P].present;
  SPH_TRY(sample_flow(b, dg, sampling, drives));
  const sapphire_flux flux = choose_momentum_flux(b, dg, drives);
  b->drive_is_stale |= flux != b->momentum_flux;
  if (!b->drive_is_stale)
    return SAPPHIRE_OK;
  b->versions.matrix++;
  b->versions.drive++;
  b->momentum_flux = flux;
  if (drives) {
    SPH_TRY(sph_drive_update(b, dg));
  } else {
    sph_free(b->drive.acts);
    b->drive.acts = NULL;
  }
  b->drive_is_stale = false;
  return SAPPHIRE_OK;
}

static sapphire_status sample_inflow(sph_background *b, const sapphire_dg *dg,
                                     const sph_sampling *sampling) {
  const sph_field *const inflow = field_if(dg, SAPPHIRE_FIELD_INFLOW, true);
  for (int face = 0; face < 2 * SPH_AXES; face++) {
    const int axis = face / 2;
    const int side = face % 2;
    if (dg->grid.axes[axis].boundary[side] != SAPPHIRE_BOUNDARY_INFLOW)
      continue;
    SPH_REQUIRE(inflow,
                "the %s %s face is an inflow boundary, but the model has no inflow; set "
                "SAPPHIRE_FIELD_INFLOW",
                side ? "upper" : "lower", sph_axis_name(axis));
    sph_sampling boundary = *sampling;
    boundary.points = sph_points_on_boundary(&dg->grid, boundary.points, axis, side);
    SPH_TRY(refresh(&b->inflow[axis][side], inflow, &boundary, &b->versions.inflow));
  }
  return SAPPHIRE_OK;
}

static sapphire_status update_losses(sph_background *b, const sapphire_dg *dg,
                                     const sph_sampling *sampling) {
  const sph_field *const gain = field_if(dg, SAPPHIRE_FIELD_MOMENTUM_GAIN, true);
  SPH_REQUIRE(dg->grid.axes[SPH_P].present || (!gain && !dg->model->terms[SAPPHIRE_TERM_RADIATION]),
              "%s needs a momentum axis; add one to the mesh, or remove it from the model",
              gain ? gain->kind->name : "radiation reaction");
  sph_sampling faces = *sampling;
  faces.points = sph_points_on_faces(&dg->grid, faces.points, SPH_P);
  SPH_TRY(refresh(&b->gain, gain, sampling, &b->versions.matrix));
  SPH_TRY(refresh(&b->face_gain, gain, &faces, &b->versions.matrix));
  SPH_TRY(refresh(&b->escape, field_if(dg, SAPPHIRE_FIELD_ESCAPE, true), sampling,
                  &b->versions.matrix));
  return sph_losses_update(b, dg);
}

sapphire_status sph_background_update(sph_background *background, const sapphire_dg *dg, double t) {
  sph_background *const b = background;
  SPH_TRY(follow_model(b, dg));
  const bool *const terms = dg->model->terms;
  const sph_sampling sampling = {sph_grid_points(&dg->grid, &b->kinematics.fixed_momentum), t,
                                 dg->modes, dg->threads};
  SPH_TRY(update_flow(b, dg, &sampling));
  SPH_TRY(refresh(&b->magnetic,
                  field_if(dg, SAPPHIRE_FIELD_MAGNETIC,
                           terms[SAPPHIRE_TERM_ROTATION] || terms[SAPPHIRE_TERM_RADIATION]),
                  &sampling, &b->versions.matrix));
  b->gyrates = terms[SAPPHIRE_TERM_ROTATION] && !sph_samples_are_zero(&b->magnetic);
  SPH_TRY(refresh(&b->scattering,
                  field_if(dg, SAPPHIRE_FIELD_SCATTERING, terms[SAPPHIRE_TERM_COLLISION]),
                  &sampling, &b->versions.matrix));
  SPH_TRY(update_losses(b, dg, &sampling));
  bool source_changed = false;
  SPH_TRY(sph_samples_update(&b->source,
                             field_if(dg, SAPPHIRE_FIELD_SOURCE, terms[SAPPHIRE_TERM_SOURCE]),
                             &sampling, &source_changed));
  return sample_inflow(b, dg, &sampling);
}

void sph_background_free(sph_background *background) {
  for (int i = 0; i < SAMPLE_SETS; i++) {
    sapphire_field field = SAPPHIRE_FIELD_VELOCITY;
    sph_samples_free(sample_set(background, i, &field));
  }
  sph_kinematics_free(&background->kinematics);
  sph_free(background->drive.values);
  sph_free(background->drive.acts);
  sph_free(background->losses.flows[0]);
  sph_free(background->losses.flows[1]);
  sph_free(background->zeros);
}
