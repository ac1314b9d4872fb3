/* The handle: axes, boundaries and point location. */
#include "mesh/mesh.h"

#include "base/memory.h"
#include "base/numeric.h"

#include <float.h>
#include <inttypes.h>
#include <string.h>

const char *sph_axis_name(int axis) {
  static const char *const names[SPH_AXES] = {"x", "y", "z", "p"};
  return names[axis];
}

static int slot_of(sapphire_axis axis) {
  return axis == SAPPHIRE_AXIS_LOG_P ? SPH_P : (int)axis;
}

sapphire_status sph_axis_slot(sapphire_axis axis, int *slot) {
  SPH_REQUIRE((unsigned)axis <= SAPPHIRE_AXIS_LOG_P, "axis = %d is not a sapphire_axis", (int)axis);
  *slot = slot_of(axis);
  return SAPPHIRE_OK;
}

static bool axis_is_valid(const sph_axis *axis, bool momentum) {
  const bool periodic = axis->boundary[SPH_LOWER] == SAPPHIRE_BOUNDARY_PERIODIC;
  bool valid = periodic == (axis->boundary[SPH_UPPER] == SAPPHIRE_BOUNDARY_PERIODIC) &&
               !(momentum ? periodic : axis->logarithmic);
  for (int64_t cell = 0; valid && cell < axis->cells; cell++)
    valid = sph_axis_width(axis, cell) > 0 && isfinite(sph_axis_width(axis, cell));
  return valid;
}

bool sph_mesh_is_valid(const sapphire_mesh *mesh) {
  bool valid = true;
  for (int a = 0; valid && a < SPH_AXES; a++)
    valid = mesh->axes[a].cells == 0 || axis_is_valid(&mesh->axes[a], a == SPH_P);
  for (int a = 0; valid && a < SPH_P; a++)
    valid = mesh->box.begin[a] >= 0 && mesh->box.begin[a] <= mesh->box.end[a] &&
            mesh->box.end[a] <= mesh->axes[a].cells;
  return valid;
}

static sapphire_status check_axis(const sapphire_mesh *mesh, sapphire_axis axis) {
  SPH_REQUIRE_HANDLE(mesh);
  return sph_axis_slot(axis, &(int){0});
}

static sapphire_status check_present(const sapphire_mesh *mesh, sapphire_axis axis) {
  SPH_TRY(check_axis(mesh, axis));
  SPH_REQUIRE(mesh->axes[slot_of(axis)].cells > 0, "the mesh has no %s axis; add it first",
              sph_axis_name(slot_of(axis)));
  return SAPPHIRE_OK;
}

sapphire_status sapphire_mesh_create(sapphire_mesh **mesh) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(mesh);
  return SPH_ALLOCATE(*mesh, 1);
}

void sapphire_mesh_destroy(sapphire_mesh *mesh) {
  for (int a = 0; mesh && a < SPH_AXES; a++)
    sph_free(mesh->axes[a].edges);
  if (mesh)
    sph_team_release(mesh->team);
  sph_free(mesh);
}

sapphire_status sph_mesh_check_new_axis(const sapphire_mesh *mesh, sapphire_axis axis,
                                        int64_t cells) {
  SPH_TRY(check_axis(mesh, axis));
  SPH_REQUIRE(mesh->axes[slot_of(axis)].cells == 0,
              "the mesh already has its %s axis; create a new mesh to change it",
              sph_axis_name(slot_of(axis)));
  SPH_REQUIRE(cells >= 1, "cells = %" PRId64 " must be at least 1", cells);
  if (cells > INT64_MAX / 1024)
    return SPH_FAIL(SAPPHIRE_ERROR_MEMORY, "cells = %" PRId64 " overflows the sizes; use fewer",
                    cells);
  return SAPPHIRE_OK;
}

sapphire_status sph_check_edges(const sph_axis *added, bool momentum, const double *edges) {
  for (int64_t i = 0; i <= added->cells; i++)
    SPH_REQUIRE(isfinite(edges[i]), "edges[%" PRId64 "] = %g must be finite", i, edges[i]);
  SPH_REQUIRE(!added->logarithmic || edges[0] > 0,
              "p = %g is not positive, as a logarithmic axis needs; give p itself, not ln p",
              edges[0]);
  SPH_REQUIRE(!momentum || edges[0] >= 0, "p = %g is negative; start the axis at 0 or above",
              edges[0]);
  for (int64_t i = 1; i <= added->cells; i++) {
    const double width =
        sph_axis_coordinate(added, edges[i]) - sph_axis_coordinate(added, edges[i - 1]);
    SPH_REQUIRE(width >= DBL_MIN && isfinite(width),
                "edges[%" PRId64 "] = %.15g is not above edges[%" PRId64
                "] = %.15g by a finite width; sort the edges and remove repeats",
                i, edges[i], i - 1, edges[i - 1]);
  }
  return SAPPHIRE_OK;
}

static sapphire_status copy_edges(sph_axis *axis, const double *edges) {
  SPH_TRY(SPH_ALLOCATE(axis->edges, axis->cells + 1));
  memcpy(axis->edges, edges, (size_t)(axis->cells + 1) * sizeof *edges);
  return SAPPHIRE_OK;
}

sapphire_status sph_mesh_store_axis(sapphire_mesh *mesh, sapphire_axis axis, int64_t cells,
                                    const double *edges) {
  sph_axis added = {.cells = cells, .logarithmic = axis == SAPPHIRE_AXIS_LOG_P};
  SPH_TRY(sph_check_edges(&added, slot_of(axis) == SPH_P, edges));
  SPH_TRY(copy_edges(&added, edges));
  mesh->axes[slot_of(axis)] = added;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_mesh_add_axis(sapphire_mesh *mesh, sapphire_axis axis, int64_t cells,
                                       const double *edges) {
  SPH_ENTER();
  SPH_TRY(sph_mesh_check_new_axis(mesh, axis, cells));
  SPH_REQUIRE_POINTER(edges);
  return sph_mesh_store_axis(mesh, axis, cells, edges);
}

sapphire_status sapphire_mesh_set_boundaries(sapphire_mesh *mesh, sapphire_axis axis,
                                             sapphire_boundary lower, sapphire_boundary upper) {
  SPH_ENTER();
  SPH_TRY(check_present(mesh, axis));
  SPH_REQUIRE((unsigned)lower <= SAPPHIRE_BOUNDARY_REFLECTIVE &&
                  (unsigned)upper <= SAPPHIRE_BOUNDARY_REFLECTIVE,
              "lower = %d or upper = %d is not a sapphire_boundary", (int)lower, (int)upper);
  const int slot = slot_of(axis);
  const bool periodic = lower == SAPPHIRE_BOUNDARY_PERIODIC;
  SPH_REQUIRE(periodic == (upper == SAPPHIRE_BOUNDARY_PERIODIC),
              "only the %s %s face is periodic; make both faces periodic, or neither",
              periodic ? "lower" : "upper", sph_axis_name(slot));
  SPH_REQUIRE(!periodic || slot != SPH_P, "momentum cannot be periodic; choose another boundary");
  mesh->axes[slot].boundary[SPH_LOWER] = lower;
  mesh->axes[slot].boundary[SPH_UPPER] = upper;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_mesh_set_box(sapphire_mesh *mesh, sapphire_axis axis, int64_t first,
                                      int64_t cells) {
  SPH_ENTER();
  SPH_TRY(check_present(mesh, axis));
  SPH_REQUIRE(slot_of(axis) != SPH_P, "every rank holds all momenta; give a spatial axis");
  SPH_REQUIRE(first >= 0 && cells >= 1 && first <= mesh->axes[axis].cells - cells,
              "first = %" PRId64 " and cells = %" PRId64 " must pick at least one of the %" PRId64
              " cells along %s",
              first, cells, mesh->axes[axis].cells, sph_axis_name((int)axis));
  mesh->box.begin[axis] = first;
  mesh->box.end[axis] = first + cells;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_mesh_get_cells(const sapphire_mesh *mesh, sapphire_axis axis,
                                        int64_t *cells) {
  SPH_ENTER();
  SPH_TRY(check_axis(mesh, axis));
  SPH_REQUIRE_POINTER(cells);
  *cells = mesh->axes[slot_of(axis)].cells;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_mesh_get_edges(const sapphire_mesh *mesh, sapphire_axis axis,
                                        double *edges) {
  SPH_ENTER();
  SPH_TRY(check_present(mesh, axis));
  SPH_REQUIRE_POINTER(edges);
  const sph_axis *const stored = &mesh->axes[slot_of(axis)];
  memcpy(edges, stored->edges, (size_t)(stored->cells + 1) * sizeof *edges);
  return SAPPHIRE_OK;
}

sapphire_status sph_mesh_locate(const sapphire_mesh *mesh, int axis, double position, int64_t *cell,
                                double *fraction) {
  const sph_axis *const along = &mesh->axes[axis];
  const double first = along->edges[0];
  const double last = along->edges[along->cells];
  const double slack = 8 * DBL_EPSILON; /* an end that the user computed another way still counts */
  SPH_REQUIRE(position >= first - slack * fabs(first) && position <= last + slack * fabs(last),
              "%s = %.15g lies outside the mesh; use a value from %.15g to %.15g",
              sph_axis_name(axis), position, first, last);
  const int64_t low = sph_bracket(along->edges, along->cells, position);
  *cell = low;
  *fraction =
      (sph_axis_coordinate(along, position) - sph_axis_coordinate(along, along->edges[low])) /
      sph_axis_width(along, low);
  return SAPPHIRE_OK;
}

int sph_mesh_dimensions(const sapphire_mesh *mesh) {
  int dimensions = 0;
  while (dimensions < SPH_P && mesh->axes[dimensions].cells > 0)
    dimensions++;
  return dimensions;
}

sph_box sph_mesh_space(const sapphire_mesh *mesh) {
  sph_box space = {{0}, {0}};
  for (int a = 0; a < SPH_P; a++)
    space.end[a] = sph_imax(mesh->axes[a].cells, 1);
  return space;
}

sapphire_status sph_mesh_check(const sapphire_mesh *mesh) {
  SPH_REQUIRE_HANDLE(mesh);
  SPH_ASSERT(sph_mesh_is_valid(mesh));
  const int dimensions = sph_mesh_dimensions(mesh);
  for (int a = dimensions; a < SPH_P; a++)
    SPH_REQUIRE(mesh->axes[a].cells == 0, "the mesh has a %s axis but no %s axis; use x, xy or xyz",
                sph_axis_name(a), sph_axis_name(dimensions));
  SPH_REQUIRE(dimensions > 0 || mesh->axes[SPH_P].cells > 0, "the mesh has no axes; add one");
  return SAPPHIRE_OK;
}

sapphire_status sph_mesh_copy(const sapphire_mesh *mesh, sapphire_mesh **copy) {
  SPH_TRY(SPH_ALLOCATE(*copy, 1));
  (*copy)->team = sph_team_retain(mesh->team);
  (*copy)->box = mesh->box;
  for (int a = 0; a < SPH_AXES; a++) {
    if (mesh->axes[a].cells == 0)
      continue;
    (*copy)->axes[a] = mesh->axes[a];
    if (copy_edges(&(*copy)->axes[a], mesh->axes[a].edges) != SAPPHIRE_OK) {
      sapphire_mesh_destroy(*copy);
      *copy = NULL;
      return SAPPHIRE_ERROR_MEMORY;
    }
  }
  return SAPPHIRE_OK;
}
