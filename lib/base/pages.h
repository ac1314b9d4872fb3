/* Fresh memory is mapped page by page as it is touched, which in a virtual machine can cost more
 * than the work done on it. */
#pragma once

#include <stdint.h>

/* Maps the small pages of a zeroed array from sph_allocate() at once, where the system can. Call it
 * only for arrays that are about to be used whole, since they then take up memory. */
void sph_map_pages(double *values, int64_t count);
