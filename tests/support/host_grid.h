/* A host's grid with all of its variables interleaved, as many codes store them. */
#pragma once

#include "testing.h"

/* U, B, nu and the source come first. */
enum { HOST_NU = 6, HOST_SOURCE = 7, HOST_RESULTS = 8, HOST_VARIABLES = 32 };

typedef struct host_grid {
  int dimensions, cells, ghosts;
  double length_unit;
  double *edges; /* the same on every axis */
  int64_t strides[3];
  double *data;
  sapphire_host *host;
} host_grid;

/* Cells from 0 to `length` in the library's units, whose widths vary by the share `stretch`. */
host_grid host_grid_create(const rig *r, int dimensions, int cells, int ghosts, double length,
                           double stretch, double length_unit);
void host_grid_free(host_grid *g);

/* The variables of a cell, counting ghosts. */
double *host_cell(const host_grid *g, int i, int j, int k);

/* Binds every component of a field or of a moment; the latter from variable `first` on. */
void host_bind_field(const host_grid *g, sapphire_field field);
void host_bind_moment(const host_grid *g, sapphire_moment moment, int components, int first);

/* Fills a field's variables with a callback's values at the cells' centres, over `unit`. */
void host_fill(const host_grid *g, sapphire_field field, sapphire_field_fn function, void *user,
               double t, double unit);
