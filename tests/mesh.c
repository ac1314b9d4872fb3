#include "mesh/partition.h"
#include "support/testing.h"

START_TEST(uniform_edges_are_even_in_their_coordinate)
{
  rig r = rig_begin();
  double edges[4];
  OK(sapphire_mesh_add_uniform_axis(r.mesh, SAPPHIRE_AXIS_X, 3, -1, 5));
  OK(sapphire_mesh_get_edges(r.mesh, SAPPHIRE_AXIS_X, edges));
  NEAR(largest_difference(4, edges, (double[]){-1, 1, 3, 5}), 0, 1e-15);
  OK(sapphire_mesh_add_uniform_axis(r.mesh, SAPPHIRE_AXIS_LOG_P, 3, 0.1, 100));
  OK(sapphire_mesh_get_edges(r.mesh, SAPPHIRE_AXIS_P, edges));
  NEAR(largest_difference(4, edges, (double[]){0.1, 1, 10, 100}), 0, 1e-14);
  rig_end(&r);
}
END_TEST

START_TEST(graded_edges_grow_from_the_centre)
{
  rig r = rig_begin();
  double edges[8];
  OK(sapphire_mesh_add_graded_axis(r.mesh, SAPPHIRE_AXIS_X, 7, -5, 17, 2, 1));
  OK(sapphire_mesh_get_edges(r.mesh, SAPPHIRE_AXIS_X, edges));
  NEAR(largest_difference(8, edges, (double[]){-5, -1, 1, 2, 3, 5, 9, 17}), 0, 1e-12);
  OK(sapphire_mesh_add_graded_axis(r.mesh, SAPPHIRE_AXIS_Y, 3, 0, 13, 13, 1));
  OK(sapphire_mesh_get_edges(r.mesh, SAPPHIRE_AXIS_Y, edges));
  NEAR(largest_difference(4, edges, (double[]){0, 9, 12, 13}), 0, 1e-12);
  REFUSED(sapphire_mesh_add_graded_axis(r.mesh, SAPPHIRE_AXIS_Z, 4, 0, 1, 0.5, 0.3),
          "at most 0.25");
  REFUSED(sapphire_mesh_add_graded_axis(r.mesh, SAPPHIRE_AXIS_Z, 4, 0, 1, 2, 0.1), "centre = 2");
  rig_end(&r);
}
END_TEST

START_TEST(bad_axes_are_refused_and_change_nothing)
{
  rig r = rig_begin();
  REFUSED(sapphire_mesh_add_axis(r.mesh, SAPPHIRE_AXIS_X, 2, (double[]){0, 2.5, 2.5}),
          "sapphire_mesh_add_axis: edges[2] = 2.5 is not above edges[1] = 2.5");
  REFUSED(sapphire_mesh_add_axis(r.mesh, SAPPHIRE_AXIS_X, 1, (double[]){0, NAN}), "edges[1] = nan");
  REFUSED(sapphire_mesh_add_axis(r.mesh, SAPPHIRE_AXIS_LOG_P, 1, (double[]){0, 1}),
          "p = 0 is not positive");
  REFUSED(sapphire_mesh_add_uniform_axis(r.mesh, SAPPHIRE_AXIS_LOG_P, 1, -2.3, 4), "not ln p");
  REFUSED(sapphire_mesh_add_uniform_axis(r.mesh, SAPPHIRE_AXIS_P, 1, -1, 4), "negative");
  REFUSED(sapphire_mesh_add_uniform_axis(r.mesh, SAPPHIRE_AXIS_X, 0, 0, 1), "cells = 0");
  FAILS(sapphire_mesh_add_uniform_axis(r.mesh, SAPPHIRE_AXIS_X, INT64_MAX, 0, 1),
        SAPPHIRE_ERROR_MEMORY, "overflows");
  REFUSED(sapphire_dg_create(r.mesh, r.model, 1, 1, &r.dg), "no axes");
  rig_axis(&r, SAPPHIRE_AXIS_Y, 2, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  REFUSED(sapphire_mesh_add_uniform_axis(r.mesh, SAPPHIRE_AXIS_Y, 5, 0, 1), "already has");
  REFUSED(sapphire_dg_create(r.mesh, r.model, 1, 1, &r.dg), "a y axis but no x axis");
  REFUSED(sapphire_state_create(r.dg, &r.state), "dg is NULL");
  int64_t cells = -1;
  OK(sapphire_mesh_get_cells(r.mesh, SAPPHIRE_AXIS_Y, &cells));
  ck_assert_int_eq(cells, 2);
  rig_end(&r);
}
END_TEST

START_TEST(periodic_faces_come_in_pairs)
{
  rig r = rig_begin();
  const sapphire_boundary periodic = SAPPHIRE_BOUNDARY_PERIODIC;
  REFUSED(sapphire_mesh_set_boundaries(r.mesh, SAPPHIRE_AXIS_X, periodic, periodic), "no x axis");
  rig_axis(&r, SAPPHIRE_AXIS_X, 1, 0, 1, periodic);
  rig_axis(&r, SAPPHIRE_AXIS_P, 1, 0, 1, SAPPHIRE_BOUNDARY_CONTINUOUS);
  REFUSED(sapphire_mesh_set_boundaries(r.mesh, SAPPHIRE_AXIS_X, SAPPHIRE_BOUNDARY_INFLOW, periodic),
          "only the upper x face is periodic");
  REFUSED(sapphire_mesh_set_boundaries(r.mesh, SAPPHIRE_AXIS_P, periodic, periodic), "momentum");
  rig_end(&r);
}
END_TEST

START_TEST(too_many_unknowns_are_refused)
{
  rig r = rig_begin();
  for (int axis = 0; axis <= SAPPHIRE_AXIS_P; axis++)
    rig_axis(&r, axis, 100000, 1, 2, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  FAILS(sapphire_dg_create(r.mesh, r.model, 3, 3, &r.dg), SAPPHIRE_ERROR_MEMORY, "overflows");
  rig_end(&r);
}
END_TEST

START_TEST(broken_meshes_and_partitions_are_not_valid)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 5, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  sph_partition partition = {0};
  OK(sph_partition_create(r.mesh, &partition));
  ck_assert(sph_mesh_is_valid(r.mesh) && sph_partition_is_valid(&partition, r.mesh));
  sph_axis *const x = &r.mesh->axes[SPH_X];
  if (_i == 0)
    x->edges[2] = x->edges[3];
  else if (_i == 1)
    x->boundary[SPH_UPPER] = SAPPHIRE_BOUNDARY_REFLECTIVE;
  else
    r.mesh->box.end[SPH_X] = 6;
  partition.cuts[_i][1]++;
  ck_assert(!sph_mesh_is_valid(r.mesh) && !sph_partition_is_valid(&partition, r.mesh));
  sph_partition_free(&partition);
  rig_end(&r);
}
END_TEST

TEST_MAIN("mesh", {uniform_edges_are_even_in_their_coordinate, 1},
          {graded_edges_grow_from_the_centre, 1}, {bad_axes_are_refused_and_change_nothing, 1},
          {periodic_faces_come_in_pairs, 1}, {too_many_unknowns_are_refused, 1},
          {broken_meshes_and_partitions_are_not_valid, 3})
