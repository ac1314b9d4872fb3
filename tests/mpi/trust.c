/* The check of a state, and the slopes of a host's force, across the ranks' faces. */
#include "ranks.h"

enum { CELLS = 6, SIDE = 2 * CELLS + 2 };

static int waves(double t, const double x[3], double p, double *f, void *user) {
  for (int mode = 0; mode < 4; mode++)
    f[mode] = (mode ? 0 : 5) + sin(mode + 2 * M_PI * x[0] / CELLS) * cos(2 * M_PI * x[1] / CELLS);
  return 0;
}

static rig square_rig(bool spread, int degree, sapphire_boundary boundary) {
  rig r = rig_begin();
  for (int a = 0; a < 2; a++)
    rig_axis(&r, a, CELLS, 0, CELLS, boundary);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, 3, 0, 0);
  rig_discretise(&r, 1, degree);
  if (spread)
    OK(rig_spread(&r));
  rig_start(&r, waves, NULL, 0);
  return r;
}

/* In one corner, so that most ranks see nothing of it. */
static int corner(double t, const double x[3], double p, double *value, void *user) {
  *value = 0.01 * (x[0] > 5.3 && x[1] > 5);
  return 0;
}

START_TEST(all_ranks_give_the_serial_verdict)
{
  const sapphire_field fields[] = {SAPPHIRE_FIELD_VELOCITY, SAPPHIRE_FIELD_SOURCE,
                                   SAPPHIRE_FIELD_ESCAPE};
  char message[512] = "near x = 5.5, y = 5.5";
  for (int spread = 0; spread < 2; spread++) {
    rig r = square_rig(spread, 2, SAPPHIRE_BOUNDARY_PERIODIC);
    OK(sapphire_state_check(r.state, 0.05));
    rig_field(&r, fields[_i], corner, NULL, _i == 1 ? SAPPHIRE_ISOTROPIC : 0);
    FAILS(sapphire_state_check(r.state, 0), SAPPHIRE_ERROR_CONVERGENCE, message);
    strncpy(message, sapphire_last_error(), sizeof message - 1);
    rig_end(&r);
  }
}
END_TEST

/* Two of the host's cells per cell, and a layer of ghosts. Returns the number of cells written. */
static int find_force(const rig *r, double force[SIDE][SIDE]) {
  sapphire_host *host = NULL;
  int64_t first[2], cells[2];
  OK(sapphire_host_create(r->state, &host));
  for (int a = 0; a < 2; a++) {
    double edges[SIDE + 1];
    OK(sapphire_dg_get_box(r->dg, (sapphire_axis)a, &first[a], &cells[a]));
    for (int i = 0; i <= SIDE; i++)
      edges[i] = (double)first[a] + (i - 1) / 2.0;
    OK(sapphire_host_set_axis(host, (sapphire_axis)a, 2 * cells[a], 1, edges));
  }
  OK(sapphire_host_bind_moment(host, SAPPHIRE_MOMENT_FORCE, 0, &force[2 * first[1]][2 * first[0]],
                               (int64_t[]){1, SIDE}));
  OK(sapphire_host_start(host, 0));
  sapphire_host_destroy(host);
  return (int)(4 * cells[0] * cells[1]);
}

START_TEST(a_hosts_force_is_the_serial_one)
{
  double force[2][SIDE][SIDE] = {{{0}}};
  int written = 0;
  for (int spread = 0; spread < 2; spread++) {
    rig r = square_rig(spread, _i % 2,
                       _i / 2 ? SAPPHIRE_BOUNDARY_PERIODIC : SAPPHIRE_BOUNDARY_REFLECTIVE);
    written = find_force(&r, force[spread]);
    rig_end(&r);
  }
  for (int j = 0; j < SIDE; j++)
    for (int i = 0; i < SIDE; i++)
      if (force[1][j][i] != 0) {
        NEAR(force[1][j][i], force[0][j][i], 1e-13);
        written--;
      }
  ck_assert_int_eq(written, 0);
}
END_TEST

RANKS_MAIN({all_ranks_give_the_serial_verdict, 3}, {a_hosts_force_is_the_serial_one, 4})
