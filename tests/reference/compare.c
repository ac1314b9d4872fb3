/* Each kernel, through the public API, against the reference operator. */
#include "reference/form.h"
#include "reference/notes.h"

static const double now = 0.3;

/* So rough that every mode has large jumps on every face. */
static int rough(double t, const double x[3], double p, double *f, void *lmax) {
  for (int mode = 0; mode < pow(*(const int *)lmax + 1, 2); mode++)
    f[mode] = sin(mode * mode + (37 + mode) * x[0] + 41 * x[1] + 43 * x[2] + 29 * p);
  return 0;
}

/* Replaces the rig's state by a part of the rate of change at `y`. */
static void take_rate(const rig *r, sapphire_part part, int64_t size, const double *y) {
  double *const rate = new_array(size);
  OK(sapphire_ode_evaluate(r->ode, part, now, y, rate));
  OK(sapphire_ode_set_values(r->ode, now, rate));
  free(rate);
}

/* The library differences U over about 4e-6 in time, which magnifies round-off. */
static double tolerance_for(const given_problem *given) {
  const bool differences = given->axes[MOMENTUM_AXIS].cells &&
                           given->fields[SAPPHIRE_FIELD_VELOCITY].function &&
                           !given->fields[SAPPHIRE_FIELD_ACCELERATION].function;
  return differences ? 1e-9 : 2e-12;
}

static void compare_part(const rig *r, const scheme *s, sapphire_part part, const rates *wanted) {
  double size = 1, error = 0;
  site node = {0};
  do {
    const double x[3] = {position(s, node, 0), position(s, node, 1), position(s, node, 2)};
    const double p = position(s, node, MOMENTUM_AXIS);
    double own[MOST_MODES];
    if (sapphire_state_get_coefficients(r->state, x, p, own) != SAPPHIRE_OK)
      ck_abort_msg("%s", sapphire_last_error());
    for (int mode = 0; mode < s->sphere.modes; mode++)
      own[mode] *= pow(p, s->given.scaling);
    error = fmax(error, largest_difference(s->sphere.modes, own, wanted->part[part]));
    size = fmax(size, largest_magnitude(s->sphere.modes, wanted->part[part]));
    wanted++;
  } while (next_node(s, &node));
  NEAR(error / size, 0, tolerance_for(&s->given));
}

/* Returns false if the processor lacks the kernel. */
static bool compare_kernel(int seed, sapphire_kernel kernel, const scheme *s, const rates *wanted) {
  random_problem drawn;
  rig r = noted_rig(&drawn, seed, &(given_problem){0});
  const bool exists = sapphire_dg_set_kernel(r.dg, kernel) != SAPPHIRE_ERROR_UNSUPPORTED;
  if (exists) {
    int64_t size = 0;
    rig_start(&r, s->f.function, s->f.user, 0);
    OK(sapphire_ode_get_size(r.ode, &size));
    double *const y = new_array(size);
    OK(sapphire_ode_get_values(r.ode, NULL, y));
    for (sapphire_part part = 0; part <= SAPPHIRE_PART_IMPLICIT; part++) {
      take_rate(&r, part, size, y);
      compare_part(&r, s, part, wanted);
    }
    free(y);
  }
  rig_end(&r);
  return exists;
}

START_TEST(every_kernel_solves_the_kinetic_equation)
{
  random_problem drawn;
  given_problem given;
  rig r = noted_rig(&drawn, _i, &given);
  scheme *const s = scheme_create(&given, (given_field){rough, &given.lmax}, now);
  survey(s);
  int64_t unknowns = 0;
  OK(sapphire_dg_get_unknowns(r.dg, &unknowns));
  rates *const wanted = calloc((size_t)(unknowns / s->sphere.modes), sizeof *wanted);
  ck_assert_ptr_nonnull(wanted);
  site node = {0};
  rates *next = wanted;
  do
    *next++ = reference_rates(s, node);
  while (next_node(s, &node));
  for (sapphire_kernel k = SAPPHIRE_KERNEL_REFERENCE; k <= SAPPHIRE_KERNEL_AVX512; k++)
    ck_assert(compare_kernel(_i, k, s, wanted) || k > SAPPHIRE_KERNEL_PORTABLE);
  free(wanted);
  free(s);
  rig_end(&r);
}
END_TEST

TEST_MAIN("reference", {every_kernel_solves_the_kinetic_equation, 168})
