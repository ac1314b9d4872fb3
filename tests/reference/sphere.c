/* The harmonics are polynomials in n, so a complex step differentiates them to round-off. */
#include "reference/sphere.h"

#include "reference/gauss.h"
#include "support/testing.h"

#include <complex.h>
#include <lapacke.h>

/* Y_lms, as docs/equation.md defines and orders it, in the direction of a vector. */
static double complex harmonic(int l, int mode, const double complex v[3]) {
  const int m = abs(mode - l * (l + 1));
  const double complex length = csqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
  double complex cosine = 1, sine = 0; /* of m phi, times sin^m theta */
  double complex legendre = 1, before = 0;
  for (int i = 1; i <= m; i++) {
    const double complex turned = (cosine * v[1] - sine * v[2]) / length;
    sine = (sine * v[1] + cosine * v[2]) / length;
    cosine = turned;
    legendre *= 1 - 2 * i;
  }
  for (int i = m + 1; i <= l; i++) {
    const double complex next = (2 * i - 1) * v[0] / length * legendre - (i + m - 1) * before;
    before = legendre;
    legendre = next / (i - m);
  }
  const double square = (m ? 2 : 1) * (2 * l + 1) / (4 * M_PI) * tgamma(l - m + 1);
  return sqrt(square / tgamma(l + m + 1)) * legendre * (mode > l * (l + 1) ? sine : cosine);
}

static void tabulate(sphere *s, int d, int mode) {
  const double step = 1e-30;
  const double *const n = s->n[d];
  const int l = s->l[mode];
  s->harmonic[d][mode] = creal(harmonic(l, mode, (double complex[]){n[0], n[1], n[2]}));
  for (int a = 0; a < 4; a++) {
    double complex moved[3], mirrored[3];
    for (int b = 0; b < 3; b++) {
      moved[b] = n[b] + (a == b) * step * I;
      mirrored[b] = a == b || a == 3 ? -n[b] : n[b];
    }
    if (a < 3)
      s->gradient[a][d][mode] = cimag(harmonic(l, mode, moved)) / step;
    s->parity[a][mode] += s->weight[d] * s->harmonic[d][mode] * creal(harmonic(l, mode, mirrored));
  }
}

void sphere_init(int lmax, sphere *s) {
  const gauss_rule polar = gauss_rule_of(lmax + 3);
  const int turns = 2 * polar.count;
  s->modes = (lmax + 1) * (lmax + 1);
  s->directions = polar.count * turns;
  memset(s->parity, 0, sizeof s->parity);
  for (int mode = 0; mode < s->modes; mode++)
    s->l[mode] = (int)sqrt(mode);
  for (int d = 0; d < s->directions; d++) {
    const double mu = 2 * polar.node[d / turns] - 1, phi = 2 * M_PI * (d % turns) / turns;
    s->n[d][0] = mu;
    s->n[d][1] = sqrt(1 - mu * mu) * cos(phi);
    s->n[d][2] = sqrt(1 - mu * mu) * sin(phi);
    s->weight[d] = 4 * M_PI * polar.weight[d / turns] / turns;
    for (int mode = 0; mode < s->modes; mode++)
      tabulate(s, d, mode);
  }
}

static double combine(const sphere *s, const double *table, const double *f) {
  double sum = 0;
  for (int mode = 0; mode < s->modes; mode++)
    sum += table[mode] * f[mode];
  return sum;
}

double sphere_value(const sphere *s, const double *f, int direction) {
  return combine(s, s->harmonic[direction], f);
}

void sphere_gradient(const sphere *s, const double *f, int direction, double gradient[3]) {
  for (int a = 0; a < 3; a++)
    gradient[a] = combine(s, s->gradient[a][direction], f);
}

void sphere_add(const sphere *s, const double *function, double *sum) {
  for (int d = 0; d < s->directions; d++)
    for (int mode = 0; mode < s->modes; mode++)
      sum[mode] += s->weight[d] * function[d] * s->harmonic[d][mode];
}

void sphere_add_product(const sphere *s, double factor, const double *function, const double *f,
                        double *sum) {
  double product[MOST_DIRECTIONS];
  for (int d = 0; d < s->directions; d++)
    product[d] = factor * function[d] * sphere_value(s, f, d);
  sphere_add(s, product, sum);
}

void sphere_waves(const sphere *s, const double *function, waves *w) {
  for (int i = 0; i < s->modes; i++) {
    double product[MOST_DIRECTIONS];
    for (int d = 0; d < s->directions; d++)
      product[d] = function[d] * s->harmonic[d][i];
    memset(w->vector[i], 0, sizeof w->vector[i]);
    sphere_add(s, product, w->vector[i]);
  }
  if (LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'U', s->modes, w->vector[0], MOST_MODES, w->speed))
    ck_abort_msg("dsyev failed");
}
