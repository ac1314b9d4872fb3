/* One field, however it was given, and its checked values at a point. */
#pragma once

#include "base/error.h"
#include "base/numeric.h"
#include "model/directional.h"
#include "model/gridded.h"

#include <sapphire/model.h>
#include <string.h>

enum { SPH_MOST_COMPONENTS = 9 };

typedef enum sph_range { SPH_ANY_VALUE, SPH_NOT_NEGATIVE, SPH_BELOW_LIGHT_SPEED } sph_range;

typedef struct sph_field_kind {
  const char *name;
  int components; /* 0 for a distribution */
  bool has_momentum;
  sph_range range;
} sph_field_kind;

const sph_field_kind *sph_field_kind_of(sapphire_field field);

/* The kind of initial data and of exact solutions. */
const sph_field_kind *sph_distribution_kind(void);

typedef enum sph_origin {
  SPH_ABSENT,
  SPH_CONSTANT,
  SPH_FUNCTION,
  SPH_GRIDDED,
  SPH_DIRECTIONAL
} sph_origin;

/* Of `function`, `directional` and `gridded`, only the one that the origin names is set. A constant
 * has passed sph_values_are_good(), and only a distribution can be directional. */
typedef struct sph_field {
  const sph_field_kind *kind;
  int64_t revision; /* rises whenever the model's field is set anew */
  sph_origin origin;
  unsigned flags;
  sapphire_field_fn function;
  void *user;
  sapphire_directional_fn directional;
  const sph_sphere_rule *rule; /* optional, for the latter; without it each point makes its own */
  double constant[SPH_MOST_COMPONENTS];
  sph_gridded *gridded; /* a reference, which the model holds */
} sph_field;

/* Whether the field is as described above. */
bool sph_field_is_valid(const sph_field *field);

/* A distribution's callback must name its form, since f and f_000 are easily confused. */
sapphire_status sph_check_flags(const char *name, bool needs_form, unsigned flags);

/* A NULL function gives an absent field. */
sapphire_status sph_field_from_function(const sph_field_kind *kind, sapphire_field_fn function,
                                        void *user, unsigned flags, sph_field *field);
sapphire_status sph_field_from_directional(const sph_field_kind *kind,
                                           sapphire_directional_fn function, void *user,
                                           unsigned flags, sph_field *field);
sapphire_status sph_field_from_constant(const sph_field_kind *kind, const double *values,
                                        sph_field *field);

static inline bool sph_field_is_given(const sph_field *field) {
  return field->origin != SPH_ABSENT;
}

static inline bool sph_field_is_steady(const sph_field *field) {
  return !sph_field_is_given(field) || (field->flags & SAPPHIRE_STEADY);
}

static inline bool sph_field_has_momentum(const sph_field *field) {
  return field->kind->has_momentum && !(field->flags & SAPPHIRE_INDEPENDENT_OF_P);
}

/* How many values sph_field_evaluate() writes, in an expansion with `modes` modes. */
static inline int sph_field_width(const sph_field *field, int modes) {
  if (field->kind->components)
    return field->kind->components;
  return field->flags & SAPPHIRE_ISOTROPIC ? 1 : modes;
}

/* A time and a position in the order x, y, z, p. */
typedef struct sph_event {
  double t, position[4];
} sph_event;

static inline bool sph_values_are_good(const sph_field_kind *kind, int width,
                                       const double *values) {
  double poison = 0;
  for (int i = 0; i < width; i++)
    poison += 0 * values[i];
  if (kind->range == SPH_BELOW_LIGHT_SPEED && width == 3)
    return sph_dot3(values, values) < 1;
  return poison == 0 && (kind->range != SPH_NOT_NEGATIVE || values[0] >= 0);
}

/* Says what is wrong with values that are not good. `where` follows the value in the message. */
sapphire_status sph_refuse_values(const sph_field_kind *kind, int width, const double *values,
                                  const char *where);

sapphire_status sph_field_interpolate(const sph_field *field, const sph_event *at, double *values);

sapphire_status sph_field_project(const sph_field *field, const sph_event *at, int modes,
                                  double *values);

/* Explains a callback's failure code, or else its values. */
sapphire_status sph_field_refuse_call(const sph_field *field, const sph_event *at, int code,
                                      int width, const double *values);

/* Writes `width` checked values. A distribution always comes as its leading coefficients. This is
 * inline because, with a constant width, it costs less than most callbacks do. */
static inline __attribute__((always_inline)) sapphire_status
sph_field_evaluate(const sph_field *field, const sph_event *at, int width, double *values) {
  if (field->origin == SPH_FUNCTION) {
    memset(values, 0, (size_t)width * sizeof *values);
    const int code = field->function(at->t, at->position, at->position[3], values, field->user);
    if (code != 0 || !sph_values_are_good(field->kind, width, values))
      return sph_field_refuse_call(field, at, code, width, values);
  } else if (field->origin == SPH_GRIDDED) {
    SPH_TRY(sph_field_interpolate(field, at, values));
  } else if (field->origin == SPH_DIRECTIONAL) {
    SPH_TRY(sph_field_project(field, at, width, values));
  } else {
    memcpy(values, field->constant, (size_t)width * sizeof *values);
  }
  if (field->kind->components == 0 && (field->flags & SAPPHIRE_ISOTROPIC))
    values[0] *= SPH_SQRT_4PI;
  return SAPPHIRE_OK;
}
