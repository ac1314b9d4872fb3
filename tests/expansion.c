#include "expansion/angular.h"
#include "expansion/eigen.h"
#include "expansion/ladder.h"
#include "expansion/lapack.h"
#include "support/testing.h"

enum { N = 16 };

static sapphire_expansion *expansion_to(int lmax) {
  sapphire_expansion *expansion = NULL;
  OK(sapphire_expansion_create(lmax, &expansion));
  return expansion;
}

START_TEST(index_maps_are_inverse)
{
  sapphire_expansion *const expansion = expansion_to(63);
  const int first[][3] = {{0, 0, 0}, {1, 1, 0}, {1, 0, 0}, {1, 1, 1}, {2, 2, 0}, {2, 1, 0}};
  int64_t size = 0;
  OK(sapphire_expansion_get_size(expansion, &size));
  ck_assert_int_eq(size, 4096);
  int mode[3];
  int64_t index = 0;
  for (int64_t j = 0; j < size; j++) {
    OK(sapphire_expansion_get_mode(expansion, j, &mode[0], &mode[1], &mode[2]));
    OK(sapphire_expansion_get_index(expansion, mode[0], mode[1], mode[2], &index));
    NEAR((double)index, (double)j, 0);
    if (j < COUNT(first))
      ck_assert(memcmp(mode, first[j], sizeof mode) == 0);
  }
  REFUSED(sapphire_expansion_get_index(expansion, 2, 0, 1, &index), "(2, 0, 1) is no mode");
  REFUSED(sapphire_expansion_get_mode(expansion, size, mode, mode, mode), "index = 4096");
  sapphire_expansion_destroy(expansion);
}
END_TEST

START_TEST(matrices_match_quadrature)
{
  const char *const names[] = {"Ax", "Ay", "Az", "Omega_x", "Omega_y", "Omega_z"};
  sapphire_expansion *const expansion = expansion_to(3);
  double matrix[N * N];
  double wanted[N * N];
  OK(sapphire_expansion_get_matrix(expansion, (sapphire_matrix)_i, matrix));
  load_reference_matrix(names[_i], wanted);
  NEAR(largest_difference(COUNT(matrix), matrix, wanted), 0, 1e-13);
  sapphire_expansion_destroy(expansion);
}
END_TEST

static void add_product(const sapphire_expansion *expansion, double factor, int count, int first,
                        int second, int third, double *sum) {
  double product[N * N];
  OK(sapphire_expansion_get_product(
      expansion, count,
      (sapphire_matrix[]){(sapphire_matrix)first, (sapphire_matrix)second, (sapphire_matrix)third},
      product));
  for (int i = 0; i < N * N; i++)
    sum[i] += factor * product[i];
}

START_TEST(products_give_the_reference_beta_and_r)
{
  const double p = 1.7, energy = hypot(1.3, p), charge = -0.8, nu = 0.4;
  const double a[3] = {0.3, -0.2, 0.5}, field[3] = {0.6, -0.4, 0.9};
  const double g[3][3] = {{0.1, 0.7, -0.3}, {-0.2, 0.4, 0.6}, {0.5, -0.8, -0.9}};
  const int omega = SAPPHIRE_MATRIX_OMEGA_X;
  sapphire_expansion *const e = expansion_to(3);
  double beta[N * N] = {0};
  double r[N * N] = {0};
  add_product(e, nu, 1, SAPPHIRE_MATRIX_C, 0, 0, r);
  for (int b = 0; b < 3; b++) {
    const int c = (b + 1) % 3, d = (b + 2) % 3;
    add_product(e, -energy * a[b], 1, b, 0, 0, beta);
    add_product(e, -charge * field[b] / energy, 1, omega + b, 0, 0, r);
    add_product(e, a[b] * energy / p, 2, c, omega + d, 0, r);
    add_product(e, -a[b] * energy / p, 2, d, omega + c, 0, r);
    for (int i = 0; i < 3; i++) {
      add_product(e, -p * g[i][b], 2, i, b, 0, beta);
      add_product(e, g[i][b], 3, i, c, omega + d, r);
      add_product(e, -g[i][b], 3, i, d, omega + c, r);
    }
  }
  double wanted[N * N];
  load_reference_matrix("beta_p", wanted);
  NEAR(largest_difference(COUNT(beta), beta, wanted), 0, 1e-13);
  load_reference_matrix("R", wanted);
  NEAR(largest_difference(COUNT(r), r, wanted), 0, 1e-13);
  sapphire_expansion_destroy(e);
}
END_TEST

/* The sum must vanish up to l = 63, against the size of its terms. */
static void assert_vanishes(int count, const sph_summand *products, double size) {
  sph_sparse sum;
  OK(sph_sparse_sum_products(count, products, &sum));
  for (int64_t e = 0; e < sum.start[4096]; e++)
    NEAR(sum.entries[e].value, 0, 1e-13 * size);
  sph_sparse_free(&sum);
}

START_TEST(the_algebra_holds_at_lmax_63)
{
  sph_sparse m[7];
  sph_sparse one;
  for (int i = 0; i < 7; i++)
    OK(sph_ladder_matrix(64, (sapphire_matrix)i, &m[i]));
  OK(sph_sparse_create(m[0].rows, m[0].rows, &one));
  for (int row = 0; row < one.rows; row++) {
    sph_sparse_begin_row(&one, row);
    sph_sparse_append(&one, row, row, 1);
  }
  const sph_sparse *const a = m, *const o = m + 3;
  assert_vanishes(
      4, (sph_summand[]){{1, a, a}, {1, a + 1, a + 1}, {1, a + 2, a + 2}, {-1, &one, &one}}, 1);
  assert_vanishes(
      4, (sph_summand[]){{1, o, o}, {1, o + 1, o + 1}, {1, o + 2, o + 2}, {2, &m[6], &one}}, 4032);
  for (int i = 0; i < 3; i++) {
    const int j = (i + 1) % 3, k = (i + 2) % 3;
    assert_vanishes(2, (sph_summand[]){{1, a + i, a + j}, {-1, a + j, a + i}}, 1);
    assert_vanishes(3, (sph_summand[]){{1, o + i, a + j}, {-1, a + j, o + i}, {1, a + k, &one}}, 1);
    assert_vanishes(3, (sph_summand[]){{1, o + i, o + j}, {-1, o + j, o + i}, {1, o + k, &one}},
                    63);
  }
  for (int i = 0; i < 7; i++)
    sph_sparse_free(&m[i]);
  sph_sparse_free(&one);
}
END_TEST

START_TEST(harmonics_match_their_table)
{
  sapphire_expansion *const expansion = expansion_to(2);
  const double x = 2 / 7.0, y = -3 / 7.0, z = 6 / 7.0;
  const double one = sqrt(3 / (4 * M_PI)), two = sqrt(15 / M_PI) / 2;
  const double wanted[9] = {1 / sqrt(4 * M_PI),
                            -one * y,
                            one * x,
                            -one * z,
                            two * (y * y - z * z) / 2,
                            -two * x * y,
                            sqrt(5 / M_PI) * (3 * x * x - 1) / 4,
                            -two * x * z,
                            two * y * z};
  double values[9];
  OK(sapphire_expansion_evaluate(expansion, (double[3]){2, -3, 6}, values));
  NEAR(largest_difference(9, values, wanted), 0, 1e-15);
  REFUSED(sapphire_expansion_evaluate(expansion, (double[3]){0}, values), "not zero");
  sapphire_expansion_destroy(expansion);
}
END_TEST

/* exp(angle axis.Omega) takes f(n) to f(turned n). */
START_TEST(rotations_turn_the_harmonics)
{
  const int lmax = _i ? 63 : 4;
  const int64_t size = (int64_t)(lmax + 1) * (lmax + 1);
  sapphire_expansion *const expansion = expansion_to(lmax);
  double *const rotation = new_array(size * size);
  double *const before = new_array(size);
  double *const after = new_array(size);
  OK(sapphire_expansion_get_rotation(expansion, (double[3]){5, 5, 5}, 2 * M_PI / 3, rotation));
  OK(sapphire_expansion_evaluate(expansion, (double[3]){0.2, -0.5, 0.7}, before));
  OK(sapphire_expansion_evaluate(expansion, (double[3]){0.7, 0.2, -0.5}, after));
  for (int64_t j = 0; j < size; j++) {
    double sum = 0;
    for (int64_t i = 0; i < size; i++)
      sum += before[i] * rotation[i * size + j];
    NEAR(sum, after[j], 1e-12);
  }
  free(rotation);
  free(before);
  free(after);
  sapphire_expansion_destroy(expansion);
}
END_TEST

START_TEST(eigensystems_diagonalise)
{
  sapphire_expansion *const expansion = expansion_to(3);
  double matrix[N * N], vectors[N * N], values[N];
  OK(sapphire_expansion_get_matrix(expansion, (sapphire_matrix)_i, matrix));
  OK(sapphire_expansion_get_eigensystem(expansion, (sapphire_matrix)_i, values, vectors));
  NEAR(values[N - 1], sqrt((3 + 2 * sqrt(1.2)) / 7), 1e-15);
  for (int k = 0; k < N; k++) {
    ck_assert(k == 0 || values[k] >= values[k - 1]);
    for (int i = 0; i < N * N; i++)
      matrix[i] -= values[k] * vectors[k * N + i / N] * vectors[k * N + i % N];
  }
  NEAR(largest_magnitude(COUNT(matrix), matrix), 0, 1e-14);
  REFUSED(sapphire_expansion_get_eigensystem(expansion, SAPPHIRE_MATRIX_C, values, NULL),
          "A matrices");
  sapphire_expansion_destroy(expansion);
}
END_TEST

static const double beam_axis[3] = {2 / 7.0, -3 / 7.0, 6 / 7.0};

/* The Poisson kernel, whose coefficients are 4 pi r^l Y_lms(axis). */
static int poisson_kernel(const double n[3], double *value, void *user) {
  const double r = *(const double *)user;
  const double cosine = n[0] * beam_axis[0] + n[1] * beam_axis[1] + n[2] * beam_axis[2];
  *value = (1 - r * r) / pow(1 - 2 * r * cosine + r * r, 1.5);
  return 0;
}

START_TEST(projection_finds_known_coefficients)
{
  sapphire_expansion *const expansion = expansion_to(63);
  double *const projected = new_array(4096);
  double *const harmonics = new_array(4096);
  double r = 0.7;
  OK(sapphire_expansion_project(expansion, poisson_kernel, &r, projected));
  OK(sapphire_expansion_evaluate(expansion, beam_axis, harmonics));
  for (int j = 0; j < 4096; j++)
    NEAR(projected[j], 4 * M_PI * pow(r, floor(sqrt(j))) * harmonics[j], 1e-12);
  r = NAN;
  FAILS(sapphire_expansion_project(expansion, poisson_kernel, &r, projected), SAPPHIRE_ERROR_FIELD,
        "finite");
  free(projected);
  free(harmonics);
  sapphire_expansion_destroy(expansion);
}
END_TEST

static bool lapack_is_foreign;

/* Takes the place of LAPACKE's, as a host's library would. */
void LAPACKE_ilaver(lapack_int *vers_major, lapack_int *vers_minor, lapack_int *vers_patch) {
  const bool wide = (sizeof(lapack_int) == 8) != lapack_is_foreign;
  lapack_int *const parts[] = {vers_major, vers_minor, vers_patch};
  for (int i = 0; i < COUNT(parts); i++)
    memcpy(parts[i], wide ? (void *)&(int64_t){3} : (void *)&(int32_t){3}, wide ? 8 : 4);
}

START_TEST(a_lapack_with_other_integers_is_named)
{
  double matrix[4] = {2, 1, 1, 2};
  double values[2];
  double work[10];
  lapack_is_foreign = true;
  FAILS(sph_symmetric_eigen(2, matrix, values, work), SAPPHIRE_ERROR_UNSUPPORTED,
        sizeof(lapack_int) == 4 ? "LAPACK has 64-bit integers" : "LAPACK has 32-bit integers");
  lapack_is_foreign = false;
  OK(sph_symmetric_eigen(2, matrix, values, work));
  NEAR(values[0], 1, 1e-15);
  NEAR(values[1], 3, 1e-15);
}
END_TEST

START_TEST(broken_matrices_and_blocks_are_not_valid)
{
  sph_sparse matrix;
  sph_blocks blocks;
  OK(sph_ladder_matrix(3, SAPPHIRE_MATRIX_A_Y, &matrix));
  OK(sph_blocks_find(N, 1, (const sph_sparse *[]){&matrix}, &blocks));
  ck_assert(sph_sparse_is_valid(&matrix) && sph_blocks_are_valid(&blocks, N));
  matrix.entries[2].column = N;
  blocks.position[5]++;
  ck_assert(!sph_sparse_is_valid(&matrix) && !sph_blocks_are_valid(&blocks, N));
  sph_blocks_free(&blocks);
  sph_sparse_free(&matrix);
}
END_TEST

TEST_MAIN("expansion", {index_maps_are_inverse, 1}, {matrices_match_quadrature, 6},
          {products_give_the_reference_beta_and_r, 1}, {the_algebra_holds_at_lmax_63, 1},
          {harmonics_match_their_table, 1}, {rotations_turn_the_harmonics, 2},
          {eigensystems_diagonalise, 3}, {projection_finds_known_coefficients, 1},
          {a_lapack_with_other_integers_is_named, 1}, {broken_matrices_and_blocks_are_not_valid, 1})
