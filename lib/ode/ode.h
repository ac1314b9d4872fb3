#pragma once

#include "base/memory.h"
#include "base/vector.h"

#include <float.h>
#include <math.h>
#include <sapphire/ode.h>

/* Never seen by users: the system needs more unknowns, which `prepare` will give it. */
#define SPH_OUTGROWN ((sapphire_status)15)

enum { SPH_PARTS = 3 };

/* RK4 is stable on the left half disc of this radius. */
#define SPH_RK4_REACH 2.6

/* `values` comes from sph_allocate(); an integrator may exchange it for another such array. */
typedef struct sph_solution {
  double time;
  int64_t size;
  double *values;
  bool advancing; /* an integrator is at work, so callbacks may only read */
} sph_solution;

sapphire_status sph_solution_check_idle(const sph_solution *solution);

/* (1 - gamma J) x = b */
typedef struct sph_shifted_system {
  sapphire_part part;
  double t, gamma, tolerance;
  const double *y, *b;
  double *x;
} sph_shifted_system;

/* The vectors that a Runge-Kutta method with this many stored rates holds beside the solution.
 * An IMEX method also keeps its last stage, and each part's rate at the step's start. */
static inline int sph_stepping_vectors(int rates, bool explicit_part, bool implicit_part) {
  return rates + (implicit_part ? 6 : 2) + (explicit_part && implicit_part ? 3 : 0);
}

/* The span of one advance, and how closely to look for events in it. */
typedef struct sph_horizon {
  double start, end;
  double briefest;  /* the duration of the briefest event that must be found */
  double tolerance; /* relative changes far below this do not matter */
} sph_horizon;

/* What lies ahead of a step. */
typedef struct sph_outlook {
  double step; /* to try; on return, cut so that its stages miss no event */
  double jump; /* on return: the first jump that is not behind the start, or infinity */
} sph_outlook;

/* A jump at t lies within this distance of t. */
static inline double sph_jump_margin(const sph_horizon *horizon, double t) {
  return 4 * DBL_EPSILON * (fabs(t) + DBL_EPSILON * DBL_EPSILON * (horizon->end - horizon->start));
}

typedef struct sph_ode_operations {
  /* Optional. Readies the system for the solution's time; may change the solution's size. */
  sapphire_status (*prepare)(sapphire_ode *ode);
  sapphire_status (*evaluate)(sapphire_ode *ode, sapphire_part part, double t, const double *y,
                              double *rate);
  sapphire_status (*solve)(sapphire_ode *ode, const sph_shifted_system *system);
  sapphire_status (*radius)(sapphire_ode *ode, sapphire_part part, double t, double *radius);
  void (*destroy)(void *context);
  /* Optional. Refuses a method that would hold more vectors than the budget allows. */
  sapphire_status (*afford)(sapphire_ode *ode, int vectors, bool solves_whole);
  /* Optional and collective. Looks for events in the ODE's dependence on time, from `t` on. What it
   * has seen holds until the next `prepare`. */
  sapphire_status (*look_ahead)(sapphire_ode *ode, const sph_horizon *horizon, double t,
                                sph_outlook *outlook);
  /* Optional and collective. Changes the solution in place after each accepted step. */
  void (*after_step)(sapphire_ode *ode);
} sph_ode_operations;

struct sapphire_ode {
  sph_references references;
  const sph_ode_operations *operations;
  void *context;
  sph_solution *solution;
  bool linear, has_split, has_solve[SPH_PARTS], has_radius[SPH_PARTS];
  sph_team *team;       /* among which the unknowns are shared out */
  bool fixed_size;      /* a user holds arrays of this size */
  int64_t groups;       /* equal runs of unknowns that share one size in error control */
  const double *cliffs; /* optional: see sph_floor_sizes() */
  int threads;          /* a limit, or 0 for none */
  double solve_cost;    /* of an implicit step of the whole, in evaluations of F */
  int64_t iterations;   /* that the solves took in all */
};

/* Takes over `context`, also on failure. */
sapphire_status sph_ode_create(const sph_ode_operations *operations, void *context,
                               sph_solution *solution, sapphire_ode **ode);

sapphire_status sph_ode_prepare(sapphire_ode *ode);

static inline sph_extent sph_ode_extent(const sapphire_ode *ode) {
  return (sph_extent){ode->solution->size, ode->threads, ode->team};
}
