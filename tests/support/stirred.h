/* A host whose slow, compressible, magnetised flow changes at each of its steps. */
#pragma once

#include "host_grid.h"

enum { STIRRED_PRESSURE = HOST_RESULTS, STIRRED_ENERGY, STIRRED_EXCHANGE, STIRRED_FORCE };

/* The mesh has one cell to two of the host's, and p runs from 1 to 1000. */
typedef struct stirring {
  int dimensions, cells, p_cells, degree;
  double width;     /* of a host's cell */
  double speed;     /* of the flow */
  double thickness; /* nu times the width, at p = 30 */
  double field;     /* omega over nu there */
  sapphire_boundary boundary;
} stirring;

typedef struct stirred {
  stirring how;
  rig r;
  host_grid g;
  sapphire_integrator *integrator;
  double t;
} stirred;

/* Binds the pressure and the force. The host is not yet started. */
void stirred_create(stirred *s, stirring how);
void stirred_free(stirred *s);

/* The host's own step, with a Courant number of 0.4. */
double stirred_step(const stirred *s);

/* Moves the time on, and fills the host's arrays for it. */
void stirred_move(stirred *s, double step);

/* Starts the host, and takes so many steps over so many of its own. */
void stirred_run(stirred *s, int steps, double own_steps);

/* The mean of a variable over the host's cells, or the mean of its magnitude. */
double stirred_mean(const stirred *s, int variable, bool magnitude);

/* The largest relative difference of two hosts' pressures. */
double stirred_distance(const stirred *a, const stirred *b);
