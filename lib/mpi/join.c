/* Finds MPI, checks that it is of the kind that the library was built for, and creates a team. */
#include "mpi/join.h"

#include "mpi/transport.h"

#include <string.h>

/* The members of a family share their handles and constants. Vendors rename both, so an MPI that is
 * not known here has the benefit of the doubt. */
#ifdef OPEN_MPI
static const char own_family[] = "Open MPI";
#elif defined(MPICH_VERSION)
static const char own_family[] = "MPICH";
#else
static const char own_family[] = "a vendor's MPI";
#endif

static const struct {
  const char *words, *family;
} known[] = {{"Open MPI", "Open MPI"},     {"Spectrum MPI", "Open MPI"},
             {"MPICH", "MPICH"},           {"MVAPICH", "MPICH"},
             {"Intel(R) MPI", "MPICH"},    {"HPE MPT", "a vendor's MPI"},
             {"SGI MPT", "a vendor's MPI"}};

static sapphire_status check_family(const sph_mpi_module *mpi) {
  char text[SPH_MPI_DESCRIPTION];
  mpi->describe(text);
  text[strcspn(text, ",\n")] = '\0';
  for (char *tab = strchr(text, '\t'); tab; tab = strchr(tab, '\t'))
    *tab = ' ';
  for (size_t i = 0; i < sizeof known / sizeof *known; i++)
    if (strstr(text, known[i].words) && strcmp(known[i].family, own_family) != 0)
      return SPH_FAIL(SAPPHIRE_ERROR_MPI,
                      "the program uses \"%s\", but libsapphire was built with %s; build both with "
                      "the same MPI, as in CC=mpicc meson setup",
                      text, own_family);
  return SAPPHIRE_OK;
}

static sapphire_status open_team(MPI_Comm communicator, sph_mpi_team *team) {
  const sph_mpi_module *const mpi = SPH_MODULE("mpi", sph_mpi_table);
  if (!mpi)
    return SAPPHIRE_ERROR_UNSUPPORTED;
  SPH_TRY(check_family(mpi));
  if (!mpi->is_running())
    return SPH_FAIL(SAPPHIRE_ERROR_MPI,
                    "MPI is not running; call this between MPI_Init and MPI_Finalize, and of the "
                    "MPI that libsapphire was built with (%s)",
                    own_family);
  SPH_REQUIRE(
      mpi->open(communicator, team),
      "communicator is MPI_COMM_NULL or an inter-communicator; pass one such as MPI_COMM_WORLD");
  return SAPPHIRE_OK;
}

sapphire_status sph_team_create(MPI_Comm communicator, sph_team **team) {
  *team = NULL;
  /* It starts on the stack, so that even a failure to allocate it is collective. */
  sph_mpi_team own;
  SPH_TRY(open_team(communicator, &own));
  sph_mpi_team *kept = NULL;
  const sapphire_status status = sph_team_conclude(&own.team, SPH_ALLOCATE(kept, 1));
  if (status != SAPPHIRE_OK || !kept || own.team.size == 1) {
    own.team.transport->close(&own.team);
    sph_free(kept);
    return status;
  }
  *kept = own;
  *team = &kept->team;
  return SAPPHIRE_OK;
}
