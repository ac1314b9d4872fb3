/** Snapshots, CSV files and checkpoints. See docs/files.md. */
#ifndef SAPPHIRE_IO_H
#define SAPPHIRE_IO_H

#include <sapphire/analysis.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A time series of VTU snapshots with its PVD index, for ParaView and VisIt. */
typedef struct sapphire_series sapphire_series;

/** The series is `path`.pvd and `path`_0000.vtu onwards, in a directory that must exist. If the
 * index exists, the series goes on from it. */
sapphire_status sapphire_series_create(const char *path, sapphire_series **series);

void sapphire_series_destroy(sapphire_series *series);

/** Writes the coefficients up to this l only; -1 writes none. The default is all. */
sapphire_status sapphire_series_set_lmax(sapphire_series *series, int lmax);

/** Writes space alone, with the coefficients at the momentum p. A mesh with four axes needs this.
 */
sapphire_status sapphire_series_set_momentum(sapphire_series *series, double p);

/** Adds a moment of all particles to each snapshot. */
sapphire_status sapphire_series_add_moment(sapphire_series *series, sapphire_moment moment);

/** Adds the state at its time. Snapshots from that time on leave the index and the disk, so a run
 * that is resumed or repeated lists each time once. */
sapphire_status sapphire_series_write(sapphire_series *series, const sapphire_state *state);

/** A CSV file of numbers. They keep every digit and use a decimal point under any locale. */
typedef struct sapphire_csv sapphire_csv;

/** Starts a file with `columns` named columns. If it exists with the same columns, its rows whose
 * first value is below `keep_below` stay: pass the time from which a run goes on, or -INFINITY to
 * keep none. If it has such rows under other columns, the call fails and leaves it alone. */
sapphire_status sapphire_csv_create(const char *path, int columns, const char *const *names,
                                    double keep_below, sapphire_csv **csv);

/** Flushes and closes the file. Call sapphire_csv_flush() first to hear of a failure. */
void sapphire_csv_destroy(sapphire_csv *csv);

sapphire_status sapphire_csv_write(sapphire_csv *csv, const double *row);

sapphire_status sapphire_csv_flush(sapphire_csv *csv);

/** The coefficients at fixed points over time, in one CSV file. */
typedef struct sapphire_probes sapphire_probes;

sapphire_status sapphire_probes_create(const char *path, sapphire_probes **probes);

void sapphire_probes_destroy(sapphire_probes *probes);

/** Adds a point, before the first write. Its columns are called "`name` f_000" and so on. */
sapphire_status sapphire_probes_add(sapphire_probes *probes, const char *name, const double x[3],
                                    double p);

/** Adds a row. The first call keeps the rows of an existing file that precede the state's time, and
 * fails if their columns differ. */
sapphire_status sapphire_probes_write(sapphire_probes *probes, const sapphire_state *state);

/** Writes the coefficients at each node along an axis, on the line through (x, p): a profile, or
 * along momentum a spectrum. */
sapphire_status sapphire_state_write_line(const sapphire_state *state, const char *path,
                                          sapphire_axis axis, const double x[3], double p);

/** Writes f over direction at a point: `rings` even steps in cos(theta), twice as many in phi. */
sapphire_status sapphire_state_write_directions(const sapphire_state *state, const char *path,
                                                const double x[3], double p, int rings);

/** Writes an HDF5 checkpoint. A file of that name is replaced only by a complete new one. `extra`,
 * which may be NULL if `extra_count` is 0, is stored with it, for whatever else your run needs. */
sapphire_status sapphire_state_save(const sapphire_state *state, const char *path,
                                    int64_t extra_count, const double *extra);

/** Reads a checkpoint of the same mesh, degree, lmax, scaling and species, with its time.
 * `extra_count` is 0, or the number of extra values that were saved. */
sapphire_status sapphire_state_load(sapphire_state *state, const char *path, int64_t extra_count,
                                    double *extra);

/** Creates a state from any checkpoint, on the file's own discretisation and with a model that has
 * its species and no fields. Use it for analysis, or as the source of sapphire_state_transfer(). */
sapphire_status sapphire_state_open(const char *path, sapphire_state **state);

#ifdef __cplusplus
}
#endif

#endif
