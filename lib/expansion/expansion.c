/* The handle and its index maps. */
#include "expansion/expansion.h"

#include "base/memory.h"
#include "expansion/modes.h"

#include <inttypes.h>

sapphire_status sph_check_lmax(int lmax) {
  SPH_REQUIRE(lmax >= 0 && lmax <= SPH_HIGHEST_LMAX, "lmax = %d must lie between 0 and %d", lmax,
              SPH_HIGHEST_LMAX);
  return SAPPHIRE_OK;
}

sapphire_status sph_unit_vector(const char *name, const double vector[3], double unit[3]) {
  SPH_REQUIRE(vector, "%s is NULL; pass three components", name);
  const double length = hypot(vector[0], hypot(vector[1], vector[2]));
  SPH_REQUIRE(isfinite(length) && length > 0, "%s = (%g, %g, %g) must be finite and not zero", name,
              vector[0], vector[1], vector[2]);
  for (int a = 0; a < 3; a++)
    unit[a] = vector[a] / length;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_expansion_create(int lmax, sapphire_expansion **expansion) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(expansion);
  *expansion = NULL;
  SPH_TRY(sph_check_lmax(lmax));
  SPH_TRY(SPH_ALLOCATE(*expansion, 1));
  (*expansion)->lmax = lmax;
  return SAPPHIRE_OK;
}

void sapphire_expansion_destroy(sapphire_expansion *expansion) {
  sph_free(expansion);
}

sapphire_status sapphire_expansion_get_size(const sapphire_expansion *expansion, int64_t *size) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(expansion);
  SPH_REQUIRE_POINTER(size);
  *size = sph_mode_count(expansion->lmax);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_expansion_get_index(const sapphire_expansion *expansion, int l, int m,
                                             int s, int64_t *index) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(expansion);
  SPH_REQUIRE_POINTER(index);
  SPH_REQUIRE(
      sph_mode_is_valid((sph_mode){l, m, s}, expansion->lmax),
      "(l, m, s) = (%d, %d, %d) is no mode; use 0 <= m <= l <= %d, and s = 0, or 1 if m > 0", l, m,
      s, expansion->lmax);
  *index = sph_mode_index((sph_mode){l, m, s});
  return SAPPHIRE_OK;
}

sapphire_status sapphire_expansion_get_mode(const sapphire_expansion *expansion, int64_t index,
                                            int *l, int *m, int *s) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(expansion);
  SPH_REQUIRE(l && m && s, "l, m or s is NULL; pass valid pointers");
  const int size = sph_mode_count(expansion->lmax);
  SPH_REQUIRE(index >= 0 && index < size, "index = %" PRId64 " must lie between 0 and %d", index,
              size - 1);
  const sph_mode mode = sph_mode_of((int)index);
  *l = mode.l;
  *m = mode.m;
  *s = mode.s;
  return SAPPHIRE_OK;
}
