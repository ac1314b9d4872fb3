/* Linked into a serial program, this makes mpirun run one copy of it instead of one per rank. */
#include "launcher.h"

__attribute__((constructor)) static void before_main(void) {
  launcher_keep_first();
}
