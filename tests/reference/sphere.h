/* Quadrature over directions, which is exact for two harmonics times a polynomial of degree 5.
 * A "function" here is an array of values by direction, and `f` one of coefficients by mode. */
#pragma once

enum { MOST_MODES = 100, MOST_DIRECTIONS = 288 };

typedef struct sphere {
  int modes, directions;
  int l[MOST_MODES];
  double n[MOST_DIRECTIONS][3], weight[MOST_DIRECTIONS];
  double harmonic[MOST_DIRECTIONS][MOST_MODES];
  double gradient[3][MOST_DIRECTIONS][MOST_MODES]; /* of the harmonics, on the unit sphere */
  /* The factor that a mode gains when n_x, n_y, n_z or all three change sign. */
  double parity[4][MOST_MODES];
} sphere;

void sphere_init(int lmax, sphere *s);

/* f and its gradient on the sphere, in one direction. */
double sphere_value(const sphere *s, const double *f, int direction);
void sphere_gradient(const sphere *s, const double *f, int direction, double gradient[3]);

/* Adds `factor` times the coefficients of `function` times f to `sum`. */
void sphere_add_product(const sphere *s, double factor, const double *function, const double *f,
                        double *sum);

/* Adds those of `function` alone. */
void sphere_add(const sphere *s, const double *function, double *sum);

/* The ascending eigenvalues of multiplication by a function, and the unit vectors as rows. */
typedef struct waves {
  double speed[MOST_MODES], vector[MOST_MODES][MOST_MODES];
} waves;

void sphere_waves(const sphere *s, const double *function, waves *w);
