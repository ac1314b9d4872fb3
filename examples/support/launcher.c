#include "launcher.h"

#include <stdlib.h>

int launcher_rank(void) {
  const char *const names[] = {"OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK"};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
    const char *const rank = getenv(names[i]);
    if (rank)
      return (int)strtol(rank, NULL, 10);
  }
  return -1;
}

void launcher_keep_first(void) {
  if (launcher_rank() > 0)
    exit(0);
}
