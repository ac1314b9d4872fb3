/* The output directory and its CSV files. */
#include "example.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

const char *output_path(const example *e, const char *name, char path[PATH_SIZE]) {
  if (snprintf(path, PATH_SIZE, "%s/%s", e->output, name) >= PATH_SIZE)
    options_refuse(e->name, "--output is too long");
  return path;
}

/* Returns 0, or errno with `path` cut to the directory that failed. */
static int make_directories(char *path) {
  for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = '\0';
    if (mkdir(path, 0777) != 0 && errno != EEXIST)
      return errno;
    *slash = '/';
  }
  return 0;
}

void make_output_directory(const example *e) {
  char path[PATH_SIZE];
  output_path(e, "", path);
  const int error = (int)ranks_max(ranks_own() == 0 ? make_directories(path) : 0);
  if (error)
    ranks_fail(1, "%s: cannot create %s: %s", e->name, path, strerror(error));
}

/* The other ranks know nothing of the tables. */
static void check_alone(sapphire_status status) {
  if (status != SAPPHIRE_OK)
    ranks_abort(sapphire_last_error());
}

sapphire_csv *table_continue(const example *e, const char *name, const char *header, double t) {
  if (!*e->output)
    return NULL;
  char path[PATH_SIZE];
  output_path(e, name, path);
  if (ranks_own() > 0)
    return NULL;
  char text[256];
  const char *names[16];
  int columns = 0;
  snprintf(text, sizeof text, "%s", header);
  for (char *rest = text; rest && columns < 16;)
    names[columns++] = strsep(&rest, ",");
  sapphire_csv *table = NULL;
  check_alone(sapphire_csv_create(path, columns, names, t, &table));
  return table;
}

sapphire_csv *table_open(const example *e, const char *name, const char *header) {
  return table_continue(e, name, header, -INFINITY);
}

void table_row(sapphire_csv *table, const double *values) {
  if (table)
    check_alone(sapphire_csv_write(table, values));
}

void table_flush(sapphire_csv *table) {
  if (table)
    check_alone(sapphire_csv_flush(table));
}

void table_close(sapphire_csv *table) {
  table_flush(table);
  sapphire_csv_destroy(table);
}
