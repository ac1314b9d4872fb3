/* The tensor product of points that a table's rows form. */
#pragma once

#include "io/table/table.h"

typedef struct sph_table_grid {
  int64_t count[3];       /* an axis that has no column has the one point 0 */
  double *points[3];      /* increasing */
  double *coordinates[3]; /* [row] */
  int64_t *order;         /* the row of each point, with x fastest */
} sph_table_grid;

/* The caller frees the zero-initialised grid, also after a failure. */
sapphire_status sph_table_grid_find(const sapphire_table *table, sph_table_grid *grid);
void sph_table_grid_free(sph_table_grid *grid);
