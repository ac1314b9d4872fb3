/* LAPACKs with 32-bit and 64-bit integers export the same names, and the one that the host links
 * takes the place of ours. It would misread our sizes, and stop the program or overrun arrays. */
#include "expansion/lapack.h"

#include <string.h>

/* The routine that reports the version reads nothing, so it is safe to see how much it writes. */
static int integer_bits(void) {
  union {
    int32_t halves[2];
    lapack_int value;
  } version[3];
  memset(version, -1, sizeof version);
  LAPACKE_ilaver(&version[0].value, &version[1].value, &version[2].value);
  return version[0].halves[1] == -1 ? 32 : 64;
}

sapphire_status sph_lapack_check(void) {
  const int found = integer_bits();
  const int built = 8 * (int)sizeof(lapack_int);
  if (found != built)
    return SPH_FAIL(
        SAPPHIRE_ERROR_UNSUPPORTED,
        "this program's LAPACK has %d-bit integers, but libsapphire was built for "
        "%d-bit ones; link the program with a LAPACK of that kind, or build libsapphire "
        "for the program's with -Dlapacke",
        found, built);
  return SAPPHIRE_OK;
}
