/* Splits space into one box per rank, or checks the user's boxes. */
#include "mesh/partition.h"

#include "base/numeric.h"
#include "base/processor.h"

#include <inttypes.h>
#include <string.h>

void sph_partition_free(sph_partition *partition) {
  for (int a = 0; a < 3; a++)
    sph_free(partition->cuts[a]);
  sph_free(partition->ranks);
  sph_free(partition->places);
}

bool sph_partition_is_valid(const sph_partition *partition, const sapphire_mesh *mesh) {
  const int ranks = sph_team_size(mesh->team);
  bool valid = sph_box_cells(partition->parts) == ranks;
  for (int a = 0; valid && a < 3; a++) {
    const int64_t *const cuts = partition->cuts[a];
    valid = cuts[0] == 0 && cuts[partition->parts.end[a]] == sph_mesh_space(mesh).end[a];
    for (int64_t part = 0; valid && part < partition->parts.end[a]; part++)
      valid = cuts[part] < cuts[part + 1];
  }
  for (int rank = 0; valid && rank < ranks; rank++) {
    const int place = partition->places[rank];
    valid = place >= 0 && place < ranks && partition->ranks[place] == rank;
  }
  return valid;
}

void sph_partition_part(const sph_partition *partition, int rank, int64_t part[3]) {
  int64_t place = partition->places[rank];
  for (int a = 0; a < 3; place /= partition->parts.end[a++])
    part[a] = place % partition->parts.end[a];
}

sph_box sph_partition_box(const sph_partition *partition, int rank) {
  int64_t part[3];
  sph_partition_part(partition, rank, part);
  sph_box box;
  for (int a = 0; a < 3; a++) {
    box.begin[a] = partition->cuts[a][part[a]];
    box.end[a] = partition->cuts[a][part[a] + 1];
  }
  return box;
}

int sph_partition_neighbour(const sph_partition *partition, const sapphire_mesh *mesh, int rank,
                            int axis, int side) {
  const int64_t count = partition->parts.end[axis];
  int64_t part[3];
  sph_partition_part(partition, rank, part);
  const bool at_end = part[axis] == (side ? count - 1 : 0);
  if (count == 1 || (at_end && mesh->axes[axis].boundary[side] != SAPPHIRE_BOUNDARY_PERIODIC))
    return -1;
  part[axis] = (part[axis] + (side ? 1 : count - 1)) % count;
  return sph_partition_rank(partition, part);
}

/* The largest box's cells, with the idle lanes of its vectors, plus those on its shared faces. */
static double split_cost(const int64_t cells[3], const int64_t parts[3]) {
  double size[3];
  for (int a = 0; a < 3; a++) {
    if (parts[a] > cells[a])
      return INFINITY;
    size[a] = (double)sph_ceil_div(cells[a], parts[a]);
  }
  const double volume = size[0] * size[1] * size[2];
  double cost = ceil(size[0] / SPH_MOST_LANES) * SPH_MOST_LANES * size[1] * size[2];
  for (int a = 0; a < 3; a++)
    cost += (double)sph_imin(parts[a] - 1, 2) * volume / size[a];
  return cost;
}

/* Among equals it prefers the later axes, whose faces lie better in memory. */
static bool find_split(const int64_t cells[3], int ranks, int64_t best[3]) {
  double least = INFINITY;
  for (int x = 1; x <= ranks; x++)
    for (int y = 1; ranks % x == 0 && y <= ranks / x; y++) {
      const int64_t parts[3] = {x, y, ranks / x / y};
      if (ranks / x % y == 0 && split_cost(cells, parts) < least) {
        least = split_cost(cells, parts);
        memcpy(best, parts, sizeof parts);
      }
    }
  return isfinite(least);
}

static sapphire_status split_evenly(sph_box space, int ranks, sph_partition *partition) {
  int usable = (int)sph_imin(ranks, sph_box_cells(space));
  while (!find_split(space.end, usable, partition->parts.end))
    usable--;
  SPH_REQUIRE(usable == ranks,
              "%d ranks cannot each get a box of the mesh's %" PRId64 " x %" PRId64 " x %" PRId64
              " spatial cells, and momentum is never split; use %d, or more cells",
              ranks, space.end[0], space.end[1], space.end[2], usable);
  for (int a = 0; a < 3; a++) {
    const int64_t parts = partition->parts.end[a];
    const int64_t unit =
        a == SPH_X && space.end[a] >= 4 * SPH_MOST_LANES * parts ? SPH_MOST_LANES : 1;
    for (int64_t i = 0; i <= parts; i++)
      partition->cuts[a][i] =
          sph_imin(sph_ceil_div(space.end[a], unit) * i / parts * unit, space.end[a]);
  }
  for (int rank = 0; rank < ranks; rank++)
    partition->ranks[rank] = partition->places[rank] = rank;
  return SAPPHIRE_OK;
}

/* `boxes` holds [rank][axis][begin, end]. Each cut is where a box that starts at the last one ends.
 */
static void follow_cuts(const double *boxes, int ranks, int a, sph_partition *partition) {
  int64_t *const cuts = partition->cuts[a];
  int64_t *const count = &partition->parts.end[a];
  for (bool found = true; found;) {
    found = false;
    for (int64_t rank = 0; rank < ranks; rank++)
      if ((int64_t)boxes[6 * rank + 2 * a] == cuts[*count]) {
        cuts[++*count] = (int64_t)boxes[6 * rank + 2 * a + 1];
        found = true;
      }
  }
}

/* The place in the grid that a box fills exactly, or -1. */
static int find_place(const sph_partition *partition, const double *box) {
  int64_t place = 0;
  for (int64_t a = 2; a >= 0; a--) {
    const int64_t *const cuts = partition->cuts[a];
    int64_t part = 0;
    while (part < partition->parts.end[a] &&
           (cuts[part] != (int64_t)box[2 * a] || cuts[part + 1] != (int64_t)box[2 * a + 1]))
      part++;
    if (part == partition->parts.end[a])
      return -1;
    place = place * partition->parts.end[a] + part;
  }
  return (int)place;
}

static sapphire_status adopt_boxes(const sapphire_mesh *mesh, sph_box space,
                                   sph_partition *partition) {
  const int ranks = sph_team_size(mesh->team);
  SPH_SCOPED double *boxes = NULL;
  SPH_TRY(SPH_ALLOCATE(boxes, 6 * (int64_t)ranks));
  for (int64_t a = 0, own = sph_team_rank(mesh->team); a < 3; a++) {
    boxes[6 * own + 2 * a] = (double)mesh->box.begin[a];
    boxes[6 * own + 2 * a + 1] = (double)(mesh->box.end[a] ? mesh->box.end[a] : space.end[a]);
  }
  sph_team_sum_each(mesh->team, 6 * (int64_t)ranks, boxes);
  SPH_TRY(sph_team_status(mesh->team));
  for (int a = 0; a < 3; a++) {
    follow_cuts(boxes, ranks, a, partition);
    SPH_REQUIRE(partition->cuts[a][partition->parts.end[a]] == space.end[a],
                "no box starts at cell %" PRId64 " along %s; the ranks' boxes must tile the mesh, "
                "which needs sapphire_mesh_set_communicator",
                partition->cuts[a][partition->parts.end[a]], sph_axis_name(a));
  }
  SPH_REQUIRE(sph_box_cells(partition->parts) == ranks,
              "the boxes cut the mesh into a grid of %" PRId64
              " parts, but there are %d ranks; give each rank one part of a grid",
              sph_box_cells(partition->parts), ranks);
  memset(partition->ranks, -1, (size_t)ranks * sizeof *partition->ranks);
  for (int rank = 0; rank < ranks; rank++) {
    const int place = partition->places[rank] = find_place(partition, boxes + 6 * (int64_t)rank);
    SPH_REQUIRE(place >= 0 && partition->ranks[place] < 0,
                "the box of rank %d overlaps another or is out of line with them; give each rank "
                "one part of a grid",
                rank);
    partition->ranks[place] = rank;
  }
  return SAPPHIRE_OK;
}

sapphire_status sph_partition_create(const sapphire_mesh *mesh, sph_partition *partition) {
  const int ranks = sph_team_size(mesh->team);
  for (int a = 0; a < 3; a++)
    SPH_TRY(SPH_ALLOCATE(partition->cuts[a], ranks + 1));
  SPH_TRY(SPH_ALLOCATE(partition->ranks, ranks));
  SPH_TRY(SPH_ALLOCATE(partition->places, ranks));
  const bool given =
      sph_team_any(mesh->team, mesh->box.end[0] || mesh->box.end[1] || mesh->box.end[2]);
  SPH_TRY(sph_team_status(mesh->team));
  SPH_TRY(given ? adopt_boxes(mesh, sph_mesh_space(mesh), partition)
                : split_evenly(sph_mesh_space(mesh), ranks, partition));
  SPH_ASSERT(sph_partition_is_valid(partition, mesh));
  return SAPPHIRE_OK;
}
