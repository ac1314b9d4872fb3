/* A line such as "64 64 1" above the rows, which gives the size of the grid and is no row. */
#pragma once

#include "io/table/layout.h"

/* Sets `*line` to its number, or to 0 if the layout's first row is truly a row. Fails where that
 * cannot be told, or where the rows do not bear the sizes out. `cells` is scratch space. */
sapphire_status sph_find_size_line(const char *path, const sph_layout *layout, sph_cells *cells,
                                   int64_t *line);
