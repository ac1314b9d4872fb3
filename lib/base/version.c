/* The version that the library was built as. */
#include <sapphire/base.h>

const char *sapphire_version(void) {
  return SPH_VERSION;
}
