/* Opens the modules that lie beside the shared library. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): glibc and musl ask it for dladdr */
#include "base/module.h"

#include "base/error.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* With its last slash, or empty if unknown. It is written once, as the library is loaded, because
 * the loader's name for it may be relative and the host may change its directory later. */
static char folder[PATH_MAX];

__attribute__((constructor)) static void find_folder(void) {
  Dl_info library;
  char *const slash =
      dladdr(folder, &library) && library.dli_fname && realpath(library.dli_fname, folder)
          ? strrchr(folder, '/')
          : NULL;
  *(slash ? slash + 1 : folder) = '\0';
}

const void *sph_module_load(const char *name, const char *table) {
  char path[PATH_MAX + 64];
  (void)snprintf(path, sizeof path, "%slibsapphire-%s-" SPH_VERSION ".so", folder, name);
  const char *const file = path + strlen(folder);
  /* Without a folder in its name, the loader looks along its usual paths. */
  void *const module = dlopen(access(path, F_OK) == 0 ? path : file, RTLD_NOW | RTLD_LOCAL);
  const void *const found = module ? dlsym(module, table) : NULL;
  if (!found)
    sph_set_message("cannot load the module %s (%s); install it beside libsapphire, in %s, and put "
                    "the libraries that it needs on the loader's path",
                    file, dlerror(), folder);
  return found;
}
