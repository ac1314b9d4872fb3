/** Runs across MPI ranks. sapphire.h does not include this header. See docs/parallel.md.
 *
 * Once a mesh has a communicator, the calls that create, change, read or write what lives on it are
 * collective: every rank makes them, in the same order and with the same arguments, and gets the
 * same results. If one fails on any rank, all return that status and message. The library calls MPI
 * only from the thread that calls it, and never initialises or finalises it. */
#ifndef SAPPHIRE_MPI_H
#define SAPPHIRE_MPI_H

#include <mpi.h>
#include <sapphire/sapphire.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Spreads every discretisation that is made from this mesh over the ranks of a communicator, of
 * which the library makes its own duplicate. Each rank gets one box of space, with all momenta. It
 * fails if the program's MPI is of another family than the library's. */
sapphire_status sapphire_mesh_set_communicator(sapphire_mesh *mesh, MPI_Comm communicator);

/** Like sapphire_state_open(), with the state spread over a communicator. */
sapphire_status sapphire_state_open_parallel(const char *path, MPI_Comm communicator,
                                             sapphire_state **state);

#ifdef __cplusplus
}
#endif

#endif
