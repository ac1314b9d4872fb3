/* Assertions on statuses, a seeded generator, and the handles that most tests need. */
#pragma once

#include <check.h>
#include <math.h>
#include <sapphire/sapphire.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

void assert_status(sapphire_status status, sapphire_status wanted, const char *words,
                   const char *file, int line);
void assert_near(double value, double wanted, double tolerance, const char *name, const char *file,
                 int line);

#define OK(call) assert_status((call), SAPPHIRE_OK, "", __FILE__, __LINE__)

/* The message must contain `words`. */
#define FAILS(call, status, words) assert_status((call), (status), (words), __FILE__, __LINE__)
#define REFUSED(call, words) FAILS(call, SAPPHIRE_ERROR_ARGUMENT, words)

#define NEAR(value, wanted, tolerance)                                                             \
  assert_near((value), (wanted), (tolerance), #value, __FILE__, __LINE__)
#define RELATIVE(value, wanted, tolerance) NEAR(value, wanted, (tolerance)*fabs(wanted))

/* A test, and how often it runs with _i = 0, 1, ... */
typedef struct test_entry {
  const TTest *test;
  int rounds;
} test_entry;

void add_rounds(Suite *suite, const TTest *test, int first, int end);
int run_tests(const char *name, const test_entry *tests, int count);

#define TEST_MAIN(name, ...)                                                                       \
  int main(void) {                                                                                 \
    const test_entry tests[] = {__VA_ARGS__};                                                      \
    return run_tests(name, tests, COUNT(tests));                                                   \
  }

typedef struct generator {
  uint64_t state;
} generator;

double random_real(generator *g, double low, double high);
int random_integer(generator *g, int low, int high);

/* Zeroed, and never NULL. */
double *new_array(int64_t size);
double largest_magnitude(int64_t size, const double *values);
double largest_difference(int64_t size, const double *a, const double *b);

/* Fills a 16 x 16 row-major matrix from data/angular-lmax3.txt. */
void load_reference_matrix(const char *name, double matrix[256]);

typedef struct rig {
  sapphire_mesh *mesh;
  sapphire_model *model;
  sapphire_dg *dg;
  sapphire_state *state;
  sapphire_ode *ode;
  sapphire_integrator *integrator;
} rig;

/* An empty mesh, and a model with gamma = 2. The calls on a rig take a distribution as
 * SAPPHIRE_COEFFICIENTS unless its flags say otherwise. */
rig rig_begin(void);
void rig_axis(rig *r, int axis, int cells, double lower, double upper, sapphire_boundary both);
void rig_field(rig *r, sapphire_field field, sapphire_field_fn function, void *user,
               unsigned flags);
void rig_vector(rig *r, sapphire_field field, double x, double y, double z);
void rig_discretise(rig *r, int lmax, int degree);

/* Creates the state, its ODE and an integrator. `initial` may be NULL. */
void rig_start(rig *r, sapphire_field_fn initial, void *user, unsigned flags);
void rig_advance(rig *r, sapphire_method method, double tolerance, double t_end);
void rig_end(rig *r);

double rig_error(const rig *r, sapphire_field_fn exact, void *user, unsigned flags);
double rig_coefficient(const rig *r, double x, double y, double p, int mode);
double rig_particles(const rig *r);
int64_t rig_count(const rig *r, sapphire_count which);
int64_t rig_active_modes(const rig *r);

/* The largest difference between two rigs' coefficients, over the first one's mesh. */
double rig_distance(const rig *a, const rig *b);

/* Replaces the state by a part of its rate of change at time t. */
void rig_take_rate(const rig *r, sapphire_part part, double t);

/* Discretises a rig whose mesh is one cell in p, with inflow faces, and holds the matrices at its
 * middle to those of these names in data/angular-lmax3.txt. */
void assert_point_matrices(rig *r, const char *speed, const char *reaction);

/* The two states must have the same time and, at every node, the same values. */
void assert_same_bits(const rig *a, const rig *b);
