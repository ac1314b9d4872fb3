/** Real spherical harmonics about the x axis, and the matrices that act on their coefficients. */
#ifndef SAPPHIRE_EXPANSION_H
#define SAPPHIRE_EXPANSION_H

#include <sapphire/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The harmonics Y_lms with l <= lmax. Coefficients are ordered 000, 110, 100, 111, 220, 210, ...
 * Matrices are dense and row-major, with (lmax + 1)^2 rows. */
typedef struct sapphire_expansion sapphire_expansion;

typedef enum sapphire_matrix {
  SAPPHIRE_MATRIX_A_X = 0, /**< Multiplication by the direction cosine n_x. */
  SAPPHIRE_MATRIX_A_Y = 1,
  SAPPHIRE_MATRIX_A_Z = 2,
  SAPPHIRE_MATRIX_OMEGA_X = 3, /**< The x component of p x grad_p. */
  SAPPHIRE_MATRIX_OMEGA_Y = 4,
  SAPPHIRE_MATRIX_OMEGA_Z = 5,
  SAPPHIRE_MATRIX_C = 6 /**< Scattering: l (l + 1) / 2 on the diagonal. */
} sapphire_matrix;

/** A function of a unit vector. Returns 0, or anything else to report failure. */
typedef int (*sapphire_sphere_fn)(const double direction[3], double *value, void *user);

sapphire_status sapphire_expansion_create(int lmax, sapphire_expansion **expansion);

void sapphire_expansion_destroy(sapphire_expansion *expansion);

/** The number of coefficients, (lmax + 1)^2. */
sapphire_status sapphire_expansion_get_size(const sapphire_expansion *expansion, int64_t *size);

/** The position of f_lms: l (l + 1) - m for s = 0 (cosine), l (l + 1) + m for s = 1 (sine). */
sapphire_status sapphire_expansion_get_index(const sapphire_expansion *expansion, int l, int m,
                                             int s, int64_t *index);

/** The inverse of sapphire_expansion_get_index(). */
sapphire_status sapphire_expansion_get_mode(const sapphire_expansion *expansion, int64_t index,
                                            int *l, int *m, int *s);

sapphire_status sapphire_expansion_get_matrix(const sapphire_expansion *expansion,
                                              sapphire_matrix which, double *matrix);

/** The product of one to eight matrices, formed before the expansion is cut at lmax. */
sapphire_status sapphire_expansion_get_product(const sapphire_expansion *expansion, int count,
                                               const sapphire_matrix *factors, double *matrix);

/** exp(angle axis.Omega), which turns a distribution by -angle about `axis` (of any length). */
sapphire_status sapphire_expansion_get_rotation(const sapphire_expansion *expansion,
                                                const double axis[3], double angle, double *matrix);

/** The eigenvalues of one of the A matrices in ascending order. Row i of `vectors`, which may be
 * NULL, receives the unit eigenvector of values[i]. */
sapphire_status sapphire_expansion_get_eigensystem(const sapphire_expansion *expansion,
                                                   sapphire_matrix which, double *values,
                                                   double *vectors);

/** The value of every harmonic in `direction` (of any length). */
sapphire_status sapphire_expansion_evaluate(const sapphire_expansion *expansion,
                                            const double direction[3], double *values);

/** The coefficients of a function of direction. The quadrature is exact for functions whose own
 * expansion ends at or before l = lmax + 32. */
sapphire_status sapphire_expansion_project(const sapphire_expansion *expansion,
                                           sapphire_sphere_fn function, void *user,
                                           double *coefficients);

#ifdef __cplusplus
}
#endif

#endif
