/** Fields from text tables and from Athena++ output. See docs/tables.md. */
#ifndef SAPPHIRE_TABLE_H
#define SAPPHIRE_TABLE_H

#include <sapphire/mesh.h>
#include <sapphire/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Rows of numbers from one file or several, one row per point of a grid. Read the files, choose
 * the columns of the axes and of a field, and call sapphire_model_set_table().
 *
 * A `column` is a name from the header, in any letter case and with or without a unit in brackets,
 * or else a number counted from 1, such as "3". A `factor` multiplies the column to bring it into
 * the library's units. */
typedef struct sapphire_table sapphire_table;

typedef enum sapphire_separator {
  SAPPHIRE_SEPARATOR_AUTO = 0,
  SAPPHIRE_SEPARATOR_BLANKS = 1, /**< Any run of spaces and tabs. */
  SAPPHIRE_SEPARATOR_TAB = 2,
  SAPPHIRE_SEPARATOR_COMMA = 3,
  SAPPHIRE_SEPARATOR_SEMICOLON = 4
} sapphire_separator;

typedef enum sapphire_decimal_mark {
  SAPPHIRE_DECIMAL_AUTO = 0,  /**< The file must show it; otherwise 1,234 is refused. */
  SAPPHIRE_DECIMAL_POINT = 1, /**< 1,234 is 1234. */
  SAPPHIRE_DECIMAL_COMMA = 2  /**< 1.234 is 1234. */
} sapphire_decimal_mark;

/** Creates a table with no rows. */
sapphire_status sapphire_table_create(sapphire_table **table);

void sapphire_table_destroy(sapphire_table *table);

/** Settles what stands between the columns, for the files that are read from now on. */
sapphire_status sapphire_table_set_separator(sapphire_table *table, sapphire_separator separator);

/** Settles the decimal mark, for the files that are read from now on. */
sapphire_status sapphire_table_set_decimal_mark(sapphire_table *table, sapphire_decimal_mark mark);

/** Adds a file's rows. Further files, such as Athena++'s mesh blocks, must have the same columns.
 * A table's files may hold 2 GiB together, in at most 4096 columns. */
sapphire_status sapphire_table_read(sapphire_table *table, const char *path);

/** Chooses the column that holds x, y or z; NULL takes the choice back. Fields do not vary along an
 * axis that has no column. `factor` must not be 0. */
sapphire_status sapphire_table_set_axis(sapphire_table *table, sapphire_axis axis,
                                        const char *column, double factor);

/** Chooses the column that holds one component, counted from 0, of U, B, the scattering rate or the
 * isotropic source; NULL takes the choice back. Components that have no column are zero. */
sapphire_status sapphire_table_set_field(sapphire_table *table, sapphire_field field, int component,
                                         const char *column, double factor);

/** Makes the scattering rate or the source its column times this factor, which is not normalised.
 * With NULL, the default, the field does not depend on momentum. A model that is given the field
 * goes on calling `spectrum` with `user`. */
sapphire_status sapphire_table_set_spectrum(sapphire_table *table, sapphire_field field,
                                            sapphire_spectrum_fn spectrum, void *user);

/** Gives the model a copy of one of the table's fields. It is steady, linear between the points and
 * constant beyond the outermost ones. Each point of the grid must have exactly one row. */
sapphire_status sapphire_model_set_table(sapphire_model *model, sapphire_field field,
                                         const sapphire_table *table);

/** The numbers of rows and of columns; 0 until a file is read. */
sapphire_status sapphire_table_get_size(const sapphire_table *table, int64_t *rows,
                                        int64_t *columns);

/** The name, in UTF-8, of the column with this number, counted from 1; empty if it has none. The
 * table owns the text. */
sapphire_status sapphire_table_get_name(const sapphire_table *table, int64_t number,
                                        const char **name);

/** Copies a column's value in each row, as it was read and with no factor. */
sapphire_status sapphire_table_get_column(const sapphire_table *table, const char *column,
                                          double *values);

/** The number of the grid's points along x, y or z; 0 if the axis has no column. */
sapphire_status sapphire_table_get_point_count(const sapphire_table *table, sapphire_axis axis,
                                               int64_t *count);

/** Copies the grid's increasing points along an axis, in the library's units. They can serve as the
 * edges of a mesh. */
sapphire_status sapphire_table_get_points(const sapphire_table *table, sapphire_axis axis,
                                          double *points);

#ifdef __cplusplus
}
#endif

#endif
