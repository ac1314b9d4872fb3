/** The library as a cosmic-ray module of a finite-volume code. See docs/embedding.md. */
#ifndef SAPPHIRE_HOST_H
#define SAPPHIRE_HOST_H

#include <sapphire/analysis.h>
#include <sapphire/integrator.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Joins one species' state to the host's arrays. Describe the host's grid and units, bind its
 * arrays, call sapphire_host_start() once, and then sapphire_host_advance() after each of the
 * host's steps. Lengths, times and arrays in this header are in the host's units; momenta, like the
 * mesh and the model, stay in the library's. */
typedef struct sapphire_host sapphire_host;

/** The fields that are later bound replace those of the state's model, so each species needs a
 * model of its own. Other fields stay as the model gives them. */
sapphire_status sapphire_host_create(sapphire_state *state, sapphire_host **host);

void sapphire_host_destroy(sapphire_host *host);

/** Sets the size, in the library's reference units, of the host's unit of length, time, mass or
 * magnetic field. Each is 1 by default. */
sapphire_status sapphire_host_set_unit(sapphire_host *host, sapphire_quantity quantity,
                                       double size);

/** Describes the host's grid along one of the mesh's spatial axes: `cells` cells of its own, with
 * `ghosts` more at each end, and the cells + 2 ghosts + 1 edges of them all. Ghost cells are read
 * but never written. The host's own cells must cover the mesh, but need not match it. */
sapphire_status sapphire_host_set_axis(sapphire_host *host, sapphire_axis axis, int64_t cells,
                                       int64_t ghosts, const double *edges);

/** Binds an array of cell values to one component of U, B, the scattering rate or the source. Cell
 * (i, j, k), counted from the first ghost cell, is values[i strides[0] + j strides[1] +
 * k strides[2]], with one stride per spatial axis. Components that are not bound are zero. Once
 * started, a bound array can be bound again to another address.
 *
 * The source is the number of particles injected per volume and time, isotropically. */
sapphire_status sapphire_host_bind_field(sapphire_host *host, sapphire_field field, int component,
                                         const double *values, const int64_t *strides);

/** Gives the scattering rate or the source its dependence on momentum. The rate is the array times
 * this factor. The source has the shape of this f(p), which the library normalises; on a mesh with
 * momentum it must be given. */
sapphire_status sapphire_host_set_spectrum(sapphire_host *host, sapphire_field field,
                                           sapphire_spectrum_fn spectrum, void *user);

/** Binds an array, laid out as for fields, to receive cell averages of one component of a moment.
 * NULL unbinds it. The current is in the units in which the host's j x B is a force per volume. */
sapphire_status sapphire_host_bind_moment(sapphire_host *host, sapphire_moment moment,
                                          int component, double *values, const int64_t *strides);

/** Binds an array, laid out as for fields, to receive the energy per volume that the particles gave
 * the gas during the latest sapphire_host_advance(). Add it to the gas's total energy in place of
 * the work times the step, and the sum of both energies is kept. It counts all momenta. Bind it
 * before the start, on every rank; afterwards only its address can change. */
sapphire_status sapphire_host_bind_exchange(sapphire_host *host, double *values,
                                            const int64_t *strides);

/** Whether the moments are those of the state as sapphire_state_limit() would leave it, so that no
 * density or pressure is negative, with slopes cut where they overshoot beside a shock. It is on by
 * default. Turn it off if f is a perturbation, which may have either sign. */
sapphire_status sapphire_host_set_limiter(sapphire_host *host, bool on);

/** Limits the moments to particles between two momenta. The default is 0 to infinity. */
sapphire_status sapphire_host_set_momentum_range(sapphire_host *host, double lowest,
                                                 double highest);

/** Lets signals among the particles travel at no more than this fraction of c, which makes steps
 * cheaper where cells are thin. Diffusion and steady states stay as they are, as long as the
 * fraction is far above the flow's speed. It needs lmax = 1. The default is 1. */
sapphire_status sapphire_host_set_light_speed(sapphire_host *host, double fraction);

/** The integrator that advances the state, for its options and counts. The host handle owns it. */
sapphire_status sapphire_host_get_integrator(sapphire_host *host, sapphire_integrator **integrator);

/** Reads the bound fields as they are at time t, gives the state that time, and writes the moments.
 * The grid, the units, the spectra and the set of bound fields are fixed from then on. */
sapphire_status sapphire_host_start(sapphire_host *host, double t);

/** Reads the bound fields as they are at the later time t, advances the state to exactly t through
 * fields that change linearly since the last reading, and writes the moments. After a failure the
 * state and the host's arrays are as they were. */
sapphire_status sapphire_host_advance(sapphire_host *host, double t);

/** Takes back the latest sapphire_host_advance(), and writes the moments of the earlier time. */
sapphire_status sapphire_host_reject(sapphire_host *host);

/** Writes the moments again: after changing the state, the range or the bound moments. */
sapphire_status sapphire_host_write_moments(sapphire_host *host);

#ifdef __cplusplus
}
#endif

#endif
