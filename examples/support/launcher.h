/* What mpirun and its kin tell a process through its environment. None of this needs MPI. */
#pragma once

/* This process's rank, or -1 if no launcher started it. */
int launcher_rank(void);

/* For work that cannot be split: ends every rank but the first, with success. */
void launcher_keep_first(void);
