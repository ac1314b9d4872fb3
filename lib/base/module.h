/* Code that needs a large library, which most programs should not have to load.
 *
 * A module is one table of functions, and calls nothing of the library's. The shared library opens
 * it on first use, and never closes it. The static library holds the table itself, as a linker
 * takes only what a program uses. The files that call SPH_MODULE are compiled for each of the two.
 */
#pragma once

#define SPH_MODULE_TABLE __attribute__((visibility("default")))

/* The table of libsapphire-NAME-VERSION.so, or NULL with the message set. */
const void *sph_module_load(const char *name, const char *table);

#ifdef SPH_LOADS_MODULES
#define SPH_MODULE(name, table) sph_module_load(name, #table)
#else
#define SPH_MODULE(name, table) (&(table))
#endif
