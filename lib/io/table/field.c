/* From a table's columns to a model's field. */
#include "io/table/grid.h"
#include "model/model.h"

#include <stdio.h>

static int components_of(sapphire_field field) {
  return sph_field_kind_of(field)->components == 3 ? 3 : 1;
}

static sapphire_status check_field(const sapphire_table *table, sapphire_field field) {
  SPH_REQUIRE_HANDLE(table);
  SPH_REQUIRE((unsigned)field < SPH_TABLE_FIELDS,
              "field = %d must be U, B, the scattering rate or the source", (int)field);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_table_set_field(sapphire_table *table, sapphire_field field, int component,
                                         const char *column, double factor) {
  SPH_ENTER();
  SPH_TRY(check_field(table, field));
  SPH_REQUIRE(component >= 0 && component < components_of(field),
              "component = %d must be from 0 to %d for %s", component, components_of(field) - 1,
              sph_field_kind_of(field)->name);
  return sph_table_choose(table, column, factor, &table->fields[field].components[component]);
}

sapphire_status sapphire_table_set_spectrum(sapphire_table *table, sapphire_field field,
                                            sapphire_spectrum_fn spectrum, void *user) {
  SPH_ENTER();
  SPH_TRY(check_field(table, field));
  SPH_REQUIRE(sph_field_kind_of(field)->has_momentum,
              "%s does not depend on momentum; only the scattering rate and the source do",
              sph_field_kind_of(field)->name);
  table->fields[field].spectrum = spectrum;
  table->fields[field].user = user;
  return SAPPHIRE_OK;
}

static sapphire_status copy_values(const sapphire_table *table, sapphire_field field,
                                   const int64_t *order, sph_gridded *gridded) {
  SPH_SCOPED double *column = NULL;
  SPH_TRY(SPH_ALLOCATE(column, table->rows));
  for (int c = 0; c < gridded->components; c++) {
    const sph_choice choice = table->fields[field].components[c];
    if (!choice.made)
      continue;
    SPH_TRY(sph_table_extract(table, choice, column));
    for (int64_t i = 0; i < table->rows; i++)
      gridded->values[0][i * gridded->components + c] = column[order[i]];
  }
  return SAPPHIRE_OK;
}

static sapphire_status check_values(const sapphire_table *table, sapphire_field field,
                                    const int64_t *order, const sph_gridded *gridded) {
  const sph_field_kind *const kind = sph_field_kind_of(field);
  for (int64_t i = 0; i < table->rows; i++) {
    const double *const values = gridded->values[0] + i * gridded->components;
    if (!sph_values_are_good(kind, gridded->components, values)) {
      char where[sizeof(sph_place) + 32];
      (void)snprintf(where, sizeof where, " in %s, with its factor",
                     sph_table_place(table, order[i]).text);
      return sph_refuse_values(kind, gridded->components, values, where);
    }
  }
  return SAPPHIRE_OK;
}

/* The caller frees the grid and releases the field, also after a failure. */
static sapphire_status build_field(const sapphire_table *table, sapphire_field field,
                                   sph_table_grid *grid, sph_gridded **gridded) {
  SPH_TRY(sph_table_grid_find(table, grid));
  SPH_TRY(sph_gridded_create(components_of(field), grid->count, true, gridded));
  for (int a = 0; a < 3; a++)
    memcpy((*gridded)->points[a], grid->points[a], (size_t)grid->count[a] * sizeof(double));
  (*gridded)->spectrum = table->fields[field].spectrum;
  (*gridded)->user = table->fields[field].user;
  SPH_TRY(copy_values(table, field, grid->order, *gridded));
  return check_values(table, field, grid->order, *gridded);
}

sapphire_status sapphire_model_set_table(sapphire_model *model, sapphire_field field,
                                         const sapphire_table *table) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(model);
  SPH_TRY(check_field(table, field));
  const sph_choice *const components = table->fields[field].components;
  SPH_REQUIRE(components[0].made || components[1].made || components[2].made,
              "%s has no column; choose it with sapphire_table_set_field",
              sph_field_kind_of(field)->name);
  sph_table_grid grid = {0};
  sph_gridded *gridded = NULL;
  const sapphire_status status = build_field(table, field, &grid, &gridded);
  if (status == SAPPHIRE_OK)
    sph_model_set_gridded(model, field, gridded);
  sph_gridded_release(gridded);
  sph_table_grid_free(&grid);
  return status;
}
