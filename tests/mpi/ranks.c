#include "ranks.h"

#include "space/nodal.h"
#include "support/files.h"

#include <limits.h>
#include <stdio.h>
#include <unistd.h>

int own_rank(void) {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

int rank_count(void) {
  int count = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &count);
  return count;
}

START_TEST(share_a_directory)
{
  char path[PATH_MAX] = "";
  if (own_rank() == 0)
    enter_scratch_directory();
  ck_assert_ptr_nonnull(getcwd(path, sizeof path));
  MPI_Bcast(path, sizeof path, MPI_CHAR, 0, MPI_COMM_WORLD);
  ck_assert_int_eq(chdir(path), 0);
}
END_TEST

static void run_round(const TTest *test, int round) {
  Suite *const suite = suite_create("ranks");
  add_rounds(suite, test, round, round + 1);
  SRunner *const runner = srunner_create(suite);
  srunner_set_fork_status(runner, CK_NOFORK);
  srunner_run_all(runner, CK_SILENT);
  if (srunner_ntests_failed(runner)) {
    srunner_print(runner, CK_NORMAL);
    (void)fflush(stdout);
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
  srunner_free(runner);
  MPI_Barrier(MPI_COMM_WORLD);
}

int run_on_ranks(const test_entry *tests, int count) {
  int level = 0;
  int checks = 0;
  MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &level);
  run_round(share_a_directory, 0);
  for (int i = 0; i < count; i++)
    for (int round = 0; round < tests[i].rounds; round++, checks++)
      run_round(tests[i].test, round);
  if (own_rank() == 0)
    printf("100%%: Checks: %d, Failures: 0, Errors: 0\n", checks);
  MPI_Finalize();
  return EXIT_SUCCESS;
}

sapphire_status rig_spread(rig *r) {
  sapphire_dg *spread = NULL;
  OK(sapphire_mesh_set_communicator(r->mesh, MPI_COMM_WORLD));
  SPH_TRY(sapphire_dg_create(r->mesh, r->model, r->dg->lmax, r->dg->basis.count - 1, &spread));
  OK(sapphire_dg_set_scaling(spread, r->dg->scaling));
  OK(sapphire_dg_set_filter(spread, r->dg->filter_rate));
  OK(sapphire_dg_set_fluxes(spread, r->dg->space_flux, r->dg->momentum_flux));
  OK(sapphire_dg_set_form(spread, r->dg->form));
  sapphire_dg_destroy(r->dg);
  r->dg = spread;
  return SAPPHIRE_OK;
}

double distance_from_serial(const sapphire_state *spread, const sapphire_state *serial) {
  const sapphire_state *const states[2] = {spread, serial};
  const sph_box box = sph_grid_box(&spread->dg->grid);
  const int64_t size = sph_nodal_size(&spread->dg->grid, box);
  ck_assert_int_eq(spread->selection.count, serial->selection.count);
  ck_assert(sph_selection_includes(&spread->selection, &serial->selection));
  double *const values = new_array(2 * size);
  double distance = 0;
  for (int slot = 0; slot < serial->selection.count; slot++) {
    for (int i = 0; i < 2; i++)
      sph_nodal_read((sph_window){&states[i]->dg->grid, box, serial->selection.count, slot},
                     states[i]->solution.values, values + i * size);
    distance = fmax(distance, largest_difference(size, values, values + size));
  }
  free(values);
  return distance / largest_magnitude(serial->solution.size, serial->solution.values);
}
