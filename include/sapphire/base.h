/** Status codes, messages, the version and units. */
#ifndef SAPPHIRE_BASE_H
#define SAPPHIRE_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/** The version of these headers. */
#define SAPPHIRE_VERSION_MAJOR 1
#define SAPPHIRE_VERSION_MINOR 1
#define SAPPHIRE_VERSION_PATCH 0

#ifdef __cplusplus
extern "C" {
#endif

/** What every call that can fail returns. After a failure, sapphire_last_error() says more. The
 * call's handles are as they were, unless its own description says otherwise, and a handle that it
 * should have created is NULL. Handles may be destroyed in any order, and so may NULL. */
typedef enum sapphire_status {
  SAPPHIRE_OK = 0,
  SAPPHIRE_ERROR_ARGUMENT = 1,    /**< An argument or a setting is invalid. */
  SAPPHIRE_ERROR_MEMORY = 2,      /**< Memory ran out, a size overflowed or a budget was passed. */
  SAPPHIRE_ERROR_CALLBACK = 3,    /**< A callback reported failure. */
  SAPPHIRE_ERROR_FIELD = 4,       /**< A field is not finite or outside its physical range. */
  SAPPHIRE_ERROR_UNSTABLE = 5,    /**< The time step is unstable, or the solution blew up. */
  SAPPHIRE_ERROR_SINGULAR = 6,    /**< The problem has no unique solution. */
  SAPPHIRE_ERROR_CONVERGENCE = 7, /**< A solver did not reach its tolerance. */
  SAPPHIRE_ERROR_UNSUPPORTED = 8, /**< This build or this processor lacks the feature. */
  SAPPHIRE_CANCELLED = 9,         /**< The progress callback asked to stop. */
  SAPPHIRE_ERROR_FILE = 10,       /**< A file cannot be read, understood or written. */
  SAPPHIRE_ERROR_MPI = 11         /**< MPI reported a failure, or is not running. */
} sapphire_status;

/** The message of this thread's latest failure: the call, the cause and the mend. It lasts until
 * the thread's next call that returns a status, and is empty before the first failure. */
const char *sapphire_last_error(void);

/** The version of the linked library, as "major.minor.patch". */
const char *sapphire_version(void);

/** A reference mass, charge and magnetic field. With c = 1 they fix every unit of the library. */
typedef struct sapphire_units sapphire_units;

typedef enum sapphire_unit_system {
  SAPPHIRE_UNITS_REFERENCE = 0, /**< The units in which the library takes and returns values. */
  SAPPHIRE_UNITS_SI = 1,
  SAPPHIRE_UNITS_CGS = 2 /**< Gaussian. */
} sapphire_unit_system;

typedef enum sapphire_quantity {
  SAPPHIRE_QUANTITY_TIME = 0,
  SAPPHIRE_QUANTITY_LENGTH = 1,
  SAPPHIRE_QUANTITY_MASS = 2,
  SAPPHIRE_QUANTITY_CHARGE = 3,
  SAPPHIRE_QUANTITY_VELOCITY = 4,
  SAPPHIRE_QUANTITY_MOMENTUM = 5,
  SAPPHIRE_QUANTITY_ENERGY = 6,
  SAPPHIRE_QUANTITY_MAGNETIC_FIELD = 7,
  SAPPHIRE_QUANTITY_RATE = 8,
  SAPPHIRE_QUANTITY_NUMBER_DENSITY = 9,
  SAPPHIRE_QUANTITY_PRESSURE = 10 /**< Also energy density. */
} sapphire_quantity;

/** Creates the default units: the proton's mass and charge, and one microgauss. */
sapphire_status sapphire_units_create(sapphire_units **units);

void sapphire_units_destroy(sapphire_units *units);

/** Changes the reference mass, charge or magnetic field to a positive `value` in SI or cgs. */
sapphire_status sapphire_units_set_reference(sapphire_units *units, sapphire_quantity quantity,
                                             double value, sapphire_unit_system system);

/** Converts `value` from one system of units to another. */
sapphire_status sapphire_units_convert(const sapphire_units *units, sapphire_quantity quantity,
                                       double value, sapphire_unit_system from,
                                       sapphire_unit_system to, double *result);

#ifdef __cplusplus
}
#endif

#endif
