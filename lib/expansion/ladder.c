/* Takes the matrix elements between complex harmonics over to the real ones. */
#include "expansion/ladder.h"

#include "expansion/modes.h"

#include <complex.h>
#include <stdlib.h>

/* <l + dl, m + 1| sin(theta) exp(i phi) |l, m> for complex harmonics. */
static double raising_cosine(int l, int m, int dl) {
  if (dl == 1)
    return -sqrt((l + m + 1.0) * (l + m + 2) / ((2.0 * l + 1) * (2 * l + 3)));
  if (dl == -1)
    return sqrt((l - m - 1.0) * (l - m) / ((2.0 * l - 1) * (2 * l + 1)));
  return 0;
}

/* <l + dl, m + dm| operator |l, m> for complex harmonics about x, with Omega = i L. */
static double complex complex_element(sapphire_matrix which, int l, int m, int dl, int dm) {
  const int high = dl > 0 ? l + 1 : l;
  const bool sideways = abs(dm) == 1;
  const double cosine = sideways ? dm * raising_cosine(l, dm * m, dl) / 2 : 0;
  const double spin = sideways && dl == 0 ? sqrt((l - dm * m) * (l + dm * m + 1.0)) / 2 : 0;
  switch (which) {
  case SAPPHIRE_MATRIX_A_X:
    return dm == 0 && dl != 0 ? sqrt((high * high - m * m) / (4.0 * high * high - 1)) : 0;
  case SAPPHIRE_MATRIX_A_Y:
    return cosine;
  case SAPPHIRE_MATRIX_A_Z:
    return -I * (dm * cosine);
  case SAPPHIRE_MATRIX_OMEGA_X:
    return dm == 0 && dl == 0 ? I * (double)m : 0;
  case SAPPHIRE_MATRIX_OMEGA_Y:
    return I * spin;
  case SAPPHIRE_MATRIX_OMEGA_Z:
    return dm * spin;
  default:
    return dm == 0 && dl == 0 ? l * (l + 1) / 2.0 : 0;
  }
}

/* The weight of Y_l^(sign m) in Y_lms, without the normalisation. */
static double complex complex_weight(sph_mode mode, int sign) {
  const double phase = sign < 0 && mode.m % 2 ? -1 : 1;
  return mode.s ? -I * (sign * phase) : phase;
}

static double real_element(sapphire_matrix which, sph_mode row, sph_mode column) {
  double complex sum = 0;
  for (int to = row.m ? -1 : 1; to <= 1; to += 2)
    for (int from = column.m ? -1 : 1; from <= 1; from += 2)
      sum += conj(complex_weight(row, to)) * complex_weight(column, from) *
             complex_element(which, column.l, from * column.m, row.l - column.l,
                             to * row.m - from * column.m);
  return creal(sum) / sqrt((row.m ? 2 : 1) * (column.m ? 2 : 1));
}

static void fill_row(int lmax, sapphire_matrix which, int row, sph_sparse *matrix) {
  const sph_mode to = sph_mode_of(row);
  const int dl = which <= SAPPHIRE_MATRIX_A_Z ? 1 : 0;
  sph_sparse_begin_row(matrix, row);
  for (int l = to.l >= dl ? to.l - dl : dl; l <= to.l + dl && l <= lmax; l += 2)
    for (int m = to.m ? to.m - 1 : 0; m <= to.m + 1 && m <= l; m++)
      for (int s = 0; s <= (m > 0); s++) {
        const sph_mode from = {l, m, s};
        const double value = real_element(which, to, from);
        if (value != 0)
          sph_sparse_append(matrix, row, sph_mode_index(from), value);
      }
}

sapphire_status sph_ladder_matrix(int lmax, sapphire_matrix which, sph_sparse *matrix) {
  const int rows = sph_mode_count(lmax);
  const int64_t most_per_row = 4;
  SPH_TRY(sph_sparse_create(rows, most_per_row * rows, matrix));
  for (int row = 0; row < rows; row++)
    fill_row(lmax, which, row, matrix);
  SPH_ASSERT(sph_sparse_is_valid(matrix));
  return SAPPHIRE_OK;
}
