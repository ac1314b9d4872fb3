/* The model's fields on the grid at one time. Terms that are switched off leave theirs empty. */
#pragma once

#include "dg/kinematics.h"
#include "space/samples.h"

/* What drives changes of momentum, at each spatial node. */
enum {
  SPH_ACCELERATION = 0, /* a_a */
  SPH_GRADIENT = 3,     /* G_ab, 3 a + b further on */
  SPH_DRIVE_TERMS = 12,
  SPH_LEAST = 12, /* bounds on the eigenvalues of -G_ab A^a A^b */
  SPH_GREATEST = 13,
  SPH_PUSH = 14, /* the largest eigenvalue of a_a A^a */
  SPH_DRIVE_SIZE = 15
};

typedef struct sph_drive {
  double *values;             /* [space batch][node][SPH_DRIVE_SIZE][lane] */
  bool *acts;                 /* by space batch; NULL while the momentum term is off */
  bool uses[SPH_DRIVE_TERMS]; /* has been other than zero somewhere */
} sph_drive;

/* Radiation reaction, and the user's own gain of momentum. Each is upwinded by itself. */
typedef struct sph_losses {
  bool radiates, gains;
  bool *flows[2];  /* by face along p: whether they take anything upwards, and downwards */
  int64_t version; /* of the matrix, when the above were found */
} sph_losses;

/* Each rises when the values behind it change. */
typedef struct sph_versions {
  int64_t matrix, drive, inflow;
} sph_versions;

typedef struct sph_background {
  sph_kinematics kinematics;
  sph_samples velocity, face_velocity[3], magnetic, scattering, source, inflow[SPH_AXES][2];
  sph_samples gradient, acceleration; /* as the user gives them */
  sph_samples gain, face_gain, escape;
  sph_samples earlier, later; /* U around the current time */
  double time_difference;     /* between those two */
  sph_drive drive;
  sph_losses losses;
  double *zeros; /* stands in for one level of a component that is zero */
  bool advects, gyrates;
  bool corrects_time;          /* the term is on, and U is not zero */
  bool frozen;                 /* only one time will be asked for; the owner's to set */
  sapphire_flux momentum_flux; /* never SAPPHIRE_FLUX_AUTO */
  bool flow_changes;           /* on this rank */
  bool knows_model, drive_is_stale;
  int64_t model_revision;
  sph_versions versions;
} sph_background;

/* Collective. */
sapphire_status sph_background_update(sph_background *background, const sapphire_dg *dg, double t);

/* Makes the next update sample every field again that is not declared steady. */
void sph_background_expire(sph_background *background, const sapphire_dg *dg);

void sph_background_free(sph_background *background);

/* Works out the drive from the samples. */
sapphire_status sph_drive_update(sph_background *background, const sapphire_dg *dg);

/* Works out the losses from the samples. */
sapphire_status sph_losses_update(sph_background *background, const sapphire_dg *dg);

/* The [node][lane] values of a component that does not depend on momentum; never NULL. */
static inline const double *sph_background_values(const sph_background *background,
                                                  const sph_samples *samples, int component,
                                                  int64_t space_batch) {
  const double *const values = sph_samples_level(samples, component, space_batch, 0, 0);
  return values ? values : background->zeros;
}

/* The same of a field with one component, at one level of a slab. */
static inline const double *sph_background_rates(const sph_background *background,
                                                 const sph_samples *samples, int64_t space_batch,
                                                 int64_t slab, int level) {
  const double *const values = sph_samples_level(samples, 0, space_batch, slab, level);
  return values ? values : background->zeros;
}

/* The [SPH_DRIVE_SIZE][lane] values at one node. */
static inline double *sph_drive_at(const sph_drive *drive, const sph_grid *grid,
                                   int64_t space_batch, int node) {
  return drive->values + (space_batch * grid->level_nodes + node) * SPH_DRIVE_SIZE * grid->lanes;
}

static inline bool sph_drive_acts(const sph_drive *drive, int64_t space_batch) {
  return drive->acts && drive->acts[space_batch];
}

/* Whether radiation reaction or the user's gain acts anywhere. */
static inline bool sph_losses_act(const sph_losses *losses) {
  return losses->radiates || losses->gains;
}
