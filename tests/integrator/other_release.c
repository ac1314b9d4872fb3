/* A program that brings another major release of SUNDIALS, whose names then hide ours. */
#include "support/testing.h"

#include <sundials/sundials_config.h>

int SUNDIALSGetVersionNumber(int *major, int *minor, int *patch, char *label, int length);

int SUNDIALSGetVersionNumber(int *major, int *minor, int *patch, char *label, int length) {
  *major = SUNDIALS_VERSION_MAJOR + 1;
  *minor = *patch = 0;
  label[0] = '\0';
  return 0;
}

static int constant(double t, const double *y, double *rate, void *user) {
  rate[0] = 1;
  return 0;
}

START_TEST(another_major_release_is_named)
{
  rig r = {0};
  OK(sapphire_ode_create(1, constant, NULL, &r.ode));
  OK(sapphire_integrator_create(r.ode, &r.integrator));
  FAILS(sapphire_integrator_advance(r.integrator, 1), SAPPHIRE_ERROR_UNSUPPORTED,
        "was built for " SUNDIALS_VERSION);
  rig_end(&r);
}
END_TEST

TEST_MAIN("another SUNDIALS", {another_major_release_is_named, 1})
