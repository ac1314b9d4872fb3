#include "base/backoff.h"
#include "base/memory.h"
#include "base/polynomial.h"
#include "base/threads.h"
#include "base/vector.h"
#include "support/testing.h"

#include <stdio.h>

static double convert(const sapphire_units *units, sapphire_quantity quantity,
                      sapphire_unit_system to) {
  double value = 0;
  OK(sapphire_units_convert(units, quantity, 1, SAPPHIRE_UNITS_REFERENCE, to, &value));
  return value;
}

START_TEST(default_units_are_the_papers)
{
  sapphire_units *units = NULL;
  OK(sapphire_units_create(&units));
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_RATE, SAPPHIRE_UNITS_SI), 9.578833160e-3, 1e-9);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_TIME, SAPPHIRE_UNITS_CGS), 1 / 9.578833160e-3, 1e-9);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_LENGTH, SAPPHIRE_UNITS_CGS), 3.129738800e12, 2e-8);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_MOMENTUM, SAPPHIRE_UNITS_SI), 5.014394376e-19, 1e-9);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_MOMENTUM, SAPPHIRE_UNITS_CGS), 5.014394376e-14, 1e-9);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_MASS, SAPPHIRE_UNITS_CGS), 1.672621923e-24, 1e-9);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_CHARGE, SAPPHIRE_UNITS_CGS), 4.803204713e-10, 1e-9);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_VELOCITY, SAPPHIRE_UNITS_CGS), 2.99792458e10, 1e-15);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_ENERGY, SAPPHIRE_UNITS_CGS), 1.503277616e-3, 1e-9);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_MAGNETIC_FIELD, SAPPHIRE_UNITS_CGS), 1e-6, 1e-15);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_NUMBER_DENSITY, SAPPHIRE_UNITS_CGS),
           pow(3.1297388e12, -3), 1e-7);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_PRESSURE, SAPPHIRE_UNITS_CGS),
           1.503277616e-3 * pow(3.1297388e12, -3), 1e-7);
  sapphire_units_destroy(units);
}
END_TEST

START_TEST(reference_values_can_change)
{
  sapphire_units *units = NULL;
  OK(sapphire_units_create(&units));
  OK(sapphire_units_set_reference(units, SAPPHIRE_QUANTITY_MASS, 9.1093837015e-28,
                                  SAPPHIRE_UNITS_CGS));
  OK(sapphire_units_set_reference(units, SAPPHIRE_QUANTITY_MAGNETIC_FIELD, 1, SAPPHIRE_UNITS_SI));
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_RATE, SAPPHIRE_UNITS_SI), 1.75882001076e11, 1e-10);
  REFUSED(sapphire_units_set_reference(units, SAPPHIRE_QUANTITY_LENGTH, 1, SAPPHIRE_UNITS_SI),
          "follows from");
  REFUSED(sapphire_units_set_reference(units, SAPPHIRE_QUANTITY_MASS, -1, SAPPHIRE_UNITS_SI),
          "sapphire_units_set_reference: value = -1");
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_MASS, SAPPHIRE_UNITS_SI), 9.1093837015e-31, 1e-14);
  sapphire_units_destroy(units);
}
END_TEST

START_TEST(gauss_rules_are_exact)
{
  const int count = 1 + 9 * _i;
  double nodes[100];
  double weights[100];
  sph_gauss_rule(count, nodes, weights);
  for (int power = 0; power < 2 * count; power++) {
    double sum = 0;
    for (int i = 0; i < count; i++)
      sum += weights[i] * pow(nodes[i], power);
    RELATIVE(sum, 1.0 / (power + 1), 1e-13);
  }
}
END_TEST

START_TEST(vector_passes_cover_every_length)
{
  const sph_extent extent = {(const int[]){1, 31, 33, 20011}[_i], 3, NULL};
  double *const x = new_array(extent.size);
  double *const y = new_array(extent.size);
  const double n = (double)extent.size;
  for (int i = 0; i < extent.size; i++) {
    x[i] = i + 1;
    y[i] = 1;
  }
  ck_assert(sph_vector_dot(extent, x, y) == n * (n + 1) / 2);
  ck_assert(sph_vector_add(extent, -2, x, 3, y, y));
  double peak = 0;
  sph_vector_peaks(extent, 1, y, &peak);
  ck_assert(peak == fabs(3 - 2 * n) && y[0] == 1 && y[extent.size] == 0);
  x[extent.size - 1] = NAN;
  ck_assert(!sph_vector_copy(extent, x, y));
  sph_vector_peaks(extent, 1, y, &peak);
  ck_assert(isinf(peak));
  free(x);
  free(y);
}
END_TEST

START_TEST(oversized_allocations_are_refused)
{
  double *array = NULL;
  FAILS(SPH_ALLOCATE(array, INT64_MAX / 4), SAPPHIRE_ERROR_MEMORY, "out of memory");
  ck_assert_str_eq(sapphire_version(), PROJECT_VERSION);
  char declared[32];
  (void)snprintf(declared, sizeof declared, "%d.%d.%d", SAPPHIRE_VERSION_MAJOR,
                 SAPPHIRE_VERSION_MINOR, SAPPHIRE_VERSION_PATCH);
  ck_assert_str_eq(declared, PROJECT_VERSION);
}
END_TEST

/* A run on a made-up clock, whose regions each hold `work` seconds for two threads. */
typedef struct pretence {
  sph_backoff backoff;
  double now;
  int in_turn; /* regions that were not started */
} pretence;

/* Returns the time taken, over that of one thread. */
static double pretend(pretence *p, int regions, double work, double lateness) {
  const double begin = p->now;
  for (int region = 0; region < regions; region++) {
    const double start = p->now;
    const bool paused = sph_backoff_is_paused(&p->backoff, start);
    p->now += paused ? work : work / 2 + lateness;
    p->in_turn += paused;
    if (!paused)
      sph_backoff_record(&p->backoff, start, p->now, work);
  }
  return (p->now - begin) / (regions * work);
}

START_TEST(threads_back_off_under_load_and_return_after_it)
{
  generator g = {(uint64_t)_i + 1};
  const double work = pow(10, random_real(&g, -5, -1));
  const double time_slice = pow(10, random_real(&g, -3, -1.5));
  const int second = (int)(1 / work);
  pretence p = {.now = pow(10, random_real(&g, 0, 7))};
  RELATIVE(pretend(&p, second, work, 0), 0.5, 1e-3);
  ck_assert_double_lt(pretend(&p, 5 * second, work, time_slice), 1.07);
  ck_assert_int_eq(p.in_turn > 0, time_slice > work / 2);
  pretend(&p, 3 * second, work, 0);
  RELATIVE(pretend(&p, second, work, 0), 0.5, 1e-3);
  ck_assert_int_eq(p.backoff.setbacks, 0);
}
END_TEST

START_TEST(an_odd_late_thread_causes_no_pause)
{
  pretence p = {0};
  pretend(&p, 1, 1e-4, 1e-3);
  for (int round = 0; round < 20; round++) {
    pretend(&p, 1000, 1e-4, 2e-6);
    pretend(&p, 1, 1e-4, 15e-3);
  }
  ck_assert_int_eq(p.in_turn, 0);
}
END_TEST

START_TEST(a_suspended_process_soon_has_its_threads_back)
{
  sph_backoff backoff = {0};
  sph_backoff_record(&backoff, 100, 4000, 1e-3);
  ck_assert(sph_backoff_is_paused(&backoff, 4000.5) && !sph_backoff_is_paused(&backoff, 4001.5));
  ck_assert(!sph_backoff_is_paused(&backoff, 3000));
}
END_TEST

static void count_visits(void *context, int64_t begin, int64_t end, int thread) {
  int(*const visits)[8] = context;
  for (int64_t item = begin; item < end; item++)
    __atomic_add_fetch(&visits[item][thread], 1, __ATOMIC_RELAXED);
}

/* Regions of so little work lose time, so the later ones run in turn. */
START_TEST(each_item_is_handled_once)
{
  generator g = {7};
  for (int round = 0; round < 3000; round++) {
    int visits[40][8] = {{0}};
    const int threads = random_integer(&g, 1, 5);
    const int items = random_integer(&g, 0, 38);
    if (round % 2)
      sph_share(threads, items, count_visits, visits);
    else
      sph_share_uneven(threads, items, random_integer(&g, 1, 9), count_visits, visits);
    int wrong = 0;
    for (int item = 0; item < COUNT(visits); item++) {
      int sum = 0;
      for (int thread = 0; thread < threads; thread++)
        sum += visits[item][thread];
      wrong += sum != (item < items);
    }
    ck_assert_int_eq(wrong, 0);
  }
}
END_TEST

TEST_MAIN("base", {default_units_are_the_papers, 1}, {reference_values_can_change, 1},
          {gauss_rules_are_exact, 10}, {vector_passes_cover_every_length, 4},
          {oversized_allocations_are_refused, 1},
          {threads_back_off_under_load_and_return_after_it, 20},
          {an_odd_late_thread_causes_no_pause, 1},
          {a_suspended_process_soon_has_its_threads_back, 1}, {each_item_is_handled_once, 1})
