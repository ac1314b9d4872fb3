/* One good handle of each kind, and good values, for the calls that make_cases.py writes. */
#pragma once

#include "support/testing.h"

enum { FIXTURE_NUMBERS = 1024 };

/* What calls create. */
typedef struct created {
  sapphire_units *units;
  sapphire_expansion *expansion;
  sapphire_mesh *mesh;
  sapphire_model *model;
  sapphire_dg *dg;
  sapphire_state *state;
  sapphire_ode *ode;
  sapphire_integrator *integrator;
  sapphire_indicators *indicators;
  sapphire_adapter *adapter;
  sapphire_host *host;
  sapphire_series *series;
  sapphire_csv *csv;
  sapphire_probes *probes;
  sapphire_table *table;
} created;

typedef struct fixture {
  created good, made, borrowed;
  sapphire_dg *unused_dg;
  sapphire_state *source, *host_state;
  sapphire_ode *own_ode;
  sapphire_host *started_host;
  double ones[FIXTURE_NUMBERS], rising[FIXTURE_NUMBERS], nans[FIXTURE_NUMBERS],
      results[FIXTURE_NUMBERS];
} fixture;

typedef struct call_case {
  const char *function, *change; /* the latter is empty for the good call */
  sapphire_status (*call)(fixture *f);
  bool is_good;
} call_case;

extern const call_case call_cases[];
extern const int call_case_count;

int good_field(double t, const double x[3], double p, double *values, void *user);
int good_directional(double t, const double x[3], double p, const double n[3], double *f,
                     void *user);
int good_spectrum(double p, double *value, void *user);
int good_sphere(const double direction[3], double *value, void *user);
int good_rate(double t, const double *y, double *rate, void *user);
int good_solve(double t, double gamma, const double *y, const double *b, double tolerance,
               double *x, void *user);
int good_radius(double t, double *radius, void *user);
