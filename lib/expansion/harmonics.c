/* Evaluates the harmonics by recurrence, and projects onto them ring by ring. */
#include "expansion/harmonics.h"

#include "base/memory.h"
#include "base/numeric.h"
#include "base/polynomial.h"
#include "expansion/expansion.h"
#include "expansion/modes.h"

#include <string.h>

/* Fills every l of one m from Y_mm, by the recurrence of the normalised Legendre functions. */
static void climb_in_l(int lmax, int m, int s, double cosine, double first, double *values) {
  double previous = 0;
  double current = first;
  double coupling = 0;
  for (int l = m; l <= lmax; l++) {
    values[sph_mode_index((sph_mode){l, m, s})] = current;
    const double next_coupling = sqrt((l + 1.0 - m) * (l + 1 + m) / ((2.0 * l + 1) * (2 * l + 3)));
    const double next = (cosine * current - coupling * previous) / next_coupling;
    previous = current;
    current = next;
    coupling = next_coupling;
  }
}

void sph_harmonics(int lmax, const double unit_direction[3], double *values) {
  const double *const n = unit_direction;
  double real = 1 / SPH_SQRT_4PI; /* Y_mm0 + i Y_mm1 is a multiple of (n_y + i n_z)^m */
  double imaginary = 0;
  climb_in_l(lmax, 0, 0, n[0], real, values);
  for (int m = 1; m <= lmax; m++) {
    const double factor = -sqrt((m == 1 ? 2 : 1) * (2.0 * m + 1) / (2 * m));
    const double turned = factor * (real * n[1] - imaginary * n[2]);
    imaginary = factor * (real * n[2] + imaginary * n[1]);
    real = turned;
    climb_in_l(lmax, m, 0, n[0], real, values);
    climb_in_l(lmax, m, 1, n[0], imaginary, values);
  }
}

sapphire_status sph_sphere_rule_create(int lmax, int extra_rings, sph_sphere_rule *rule) {
  *rule = (sph_sphere_rule){.lmax = lmax, .rings = lmax + 1 + extra_rings};
  const int64_t size = sph_mode_count(lmax);
  SPH_TRY(SPH_ALLOCATE(rule->cosines, rule->rings));
  SPH_TRY(SPH_ALLOCATE(rule->weights, rule->rings));
  SPH_TRY(SPH_ALLOCATE(rule->legendre, rule->rings * size));
  SPH_TRY(SPH_ALLOCATE(rule->waves, 4 * (int64_t)rule->rings));
  sph_gauss_rule(rule->rings, rule->cosines, rule->weights);
  for (int ring = 0; ring < rule->rings; ring++) {
    const double cosine = rule->cosines[ring] = 2 * rule->cosines[ring] - 1;
    rule->weights[ring] *= 2 * SPH_PI / rule->rings;
    sph_harmonics(lmax, (const double[3]){cosine, sqrt(1 - cosine * cosine), 0},
                  rule->legendre + ring * size);
  }
  for (int64_t step = 0; step < 2 * (int64_t)rule->rings; step++) {
    rule->waves[2 * step] = cos(SPH_PI * (double)step / rule->rings);
    rule->waves[2 * step + 1] = sin(SPH_PI * (double)step / rule->rings);
  }
  return SAPPHIRE_OK;
}

void sph_sphere_rule_free(sph_sphere_rule *rule) {
  sph_free(rule->cosines);
  sph_free(rule->weights);
  sph_free(rule->legendre);
  sph_free(rule->waves);
  *rule = (sph_sphere_rule){0};
}

/* fourier[2 m + s] receives the ring's sum of the function times cos or sin of m phi. */
static sapphire_status transform_ring(const sph_sphere_rule *rule, int ring,
                                      sapphire_sphere_fn function, void *user, double *fourier) {
  const double cosine = rule->cosines[ring];
  const double sine = sqrt(1 - cosine * cosine);
  const int64_t steps = 2 * (int64_t)rule->rings;
  memset(fourier, 0, 2 * (size_t)(rule->lmax + 1) * sizeof *fourier);
  for (int64_t step = 0; step < steps; step++) {
    const double n[3] = {cosine, sine * rule->waves[2 * step], sine * rule->waves[2 * step + 1]};
    double value = 0;
    const int code = function(n, &value, user);
    if (code != 0)
      return SPH_FAIL(SAPPHIRE_ERROR_CALLBACK, "the callback returned %d in direction (%g, %g, %g)",
                      code, n[0], n[1], n[2]);
    if (!isfinite(value))
      return SPH_FAIL(SAPPHIRE_ERROR_FIELD,
                      "the function is %g in direction (%g, %g, %g); it must be finite", value,
                      n[0], n[1], n[2]);
    for (int64_t m = 0; m <= rule->lmax; m++)
      for (int s = 0; s < 2; s++)
        fourier[2 * m + s] += value * rule->waves[2 * (m * step % steps) + s];
  }
  return SAPPHIRE_OK;
}

sapphire_status sph_sphere_project(const sph_sphere_rule *rule, sapphire_sphere_fn function,
                                   void *user, double *coefficients) {
  SPH_ASSERT(rule->lmax <= SPH_HIGHEST_LMAX && rule->rings > rule->lmax);
  const int64_t size = sph_mode_count(rule->lmax);
  double fourier[2 * (SPH_HIGHEST_LMAX + 1)];
  memset(coefficients, 0, (size_t)size * sizeof *coefficients);
  for (int ring = 0; ring < rule->rings; ring++) {
    SPH_TRY(transform_ring(rule, ring, function, user, fourier));
    for (int j = 0; j < size; j++) {
      const sph_mode mode = sph_mode_of(j);
      coefficients[j] +=
          rule->weights[ring] * fourier[2 * mode.m + mode.s] *
          rule->legendre[ring * size + sph_mode_index((sph_mode){mode.l, mode.m, 0})];
    }
  }
  return SAPPHIRE_OK;
}

sapphire_status sapphire_expansion_evaluate(const sapphire_expansion *expansion,
                                            const double direction[3], double *values) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(expansion);
  SPH_REQUIRE_POINTER(values);
  double unit[3];
  SPH_TRY(sph_unit_vector("direction", direction, unit));
  sph_harmonics(expansion->lmax, unit, values);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_expansion_project(const sapphire_expansion *expansion,
                                           sapphire_sphere_fn function, void *user,
                                           double *coefficients) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(expansion);
  SPH_REQUIRE_POINTER(function);
  SPH_REQUIRE_POINTER(coefficients);
  __attribute__((cleanup(sph_sphere_rule_free))) sph_sphere_rule rule = {0};
  SPH_TRY(sph_sphere_rule_create(expansion->lmax, 16, &rule));
  return sph_sphere_project(&rule, function, user, coefficients);
}
