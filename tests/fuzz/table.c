/* Feeds bytes to the table reader, and on to a model. The input's length picks the settings, so
 * that every table is an input as it stands. */
#include "harness.h"

#include "io/table/table.h"
#include "model/model.h"

#include <stdlib.h>

static void require(bool invariant) {
  if (!invariant)
    abort();
}

/* Every refusal must name the file. */
static bool succeeded(sapphire_status status) {
  require(status == SAPPHIRE_OK || strstr(sapphire_last_error(), "input.txt"));
  return status == SAPPHIRE_OK;
}

static void check_grid(const sph_gridded *gridded, int64_t rows) {
  require(gridded->count[0] * gridded->count[1] * gridded->count[2] == rows);
  for (int a = 0; a < 3; a++)
    for (int64_t i = 1; i < gridded->count[a]; i++)
      require(gridded->points[a][i] > gridded->points[a][i - 1]);
  for (int64_t i = 0; i < rows * gridded->components; i++)
    require(isfinite(gridded->values[0][i]));
}

static void use_table(sapphire_table *table) {
  static const char *const numbers[] = {"1", "2", "3", "4"};
  const sapphire_field field = SAPPHIRE_FIELD_MAGNETIC;
  sapphire_model *model = NULL;
  require(sapphire_model_create(&model) == SAPPHIRE_OK);
  succeeded(sapphire_table_set_field(table, field, 2, "u", 1));
  for (int a = 0; a < 3; a++)
    if (succeeded(sapphire_table_set_axis(table, (sapphire_axis)a, numbers[a], a == 1 ? -2 : 1)) &&
        succeeded(sapphire_table_set_field(table, field, 0, numbers[a + 1], 1)) &&
        succeeded(sapphire_model_set_table(model, field, table)))
      check_grid(model->fields[field].gridded, table->rows);
  sapphire_model_destroy(model);
}

static void read_with(const uint8_t *data, size_t size, sph_dialect dialect) {
  sapphire_table *table = NULL;
  require(sapphire_table_create(&table) == SAPPHIRE_OK);
  table->dialect = dialect;
  sph_text bytes = {.length = (int64_t)size};
  require(sph_buffer_reserve(&bytes.storage, bytes.length, 1) == SAPPHIRE_OK);
  memcpy(bytes.storage.data, data, size);
  /* The buffer's spare room would hide a read past the end from the sanitizer. */
  HIDE_FROM_READS((char *)bytes.storage.data + size, (size_t)bytes.storage.bytes - size);
  if (succeeded(sph_table_add(table, "input.txt", &bytes)))
    use_table(table);
  else
    require(table->rows == 0 && table->files == 0);
  sph_buffer_free(&bytes.storage);
  sapphire_table_destroy(table);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  read_with(data, size, (sph_dialect){0});
  read_with(data, size,
            (sph_dialect){(sapphire_separator)(size % 5), (sapphire_decimal_mark)(size % 3)});
  return 0;
}
