/* Where the scheme looks: nodes and face points, and the fields and the unknown there. */
#pragma once

#include "reference/gauss.h"
#include "reference/kinetic.h"
#include "reference/sphere.h"

typedef struct scheme {
  given_problem given;
  given_field f; /* the state, which is only ever read at the nodes */
  double t;
  gauss_rule rule;
  sphere sphere;
  double greatest_cosine, least_square_cosine; /* the extreme eigenvalues of n_x and n_x^2 */
  bool conserves;
  /* What holds at some node of the mesh; see survey(). */
  bool has_field[3], has_flow[3], has_fast_flow, has_thick_cell, has_shock[3];
} scheme;

/* For the caller to free. */
scheme *scheme_create(const given_problem *given, given_field f, double t);

enum { FACE = MOST_POINTS }; /* plus 0 for a cell's lower face, or 1 for its upper one */

/* Along each axis, a cell and one of its nodes or faces. */
typedef struct site {
  int cell[AXES], point[AXES];
} site;

static inline site moved(site at, int axis, int point) {
  at.point[axis] = point;
  return at;
}

/* Steps through all nodes from the site of zeros, and returns false after the last. */
bool next_node(const scheme *s, site *at);

/* The same through the nodes in space of one cell, at one momentum, from first_node(). */
site first_node(site at);
bool next_node_in_cell(const scheme *s, site *at);

/* Moves a point on a face to the cell beyond it. Returns false on the outside of the mesh. */
bool cross_face(const scheme *s, site *face, int axis);

double position(const scheme *s, site at, int axis);

/* A cell's width in the axis's coordinate, and the derivative of the position by that coordinate.
 */
double width(const scheme *s, site at, int axis);
double jacobian(const scheme *s, site at, int axis);

double speed_at(const scheme *s, site at);

/* Particles per unit of the momentum coordinate, over the unknown. */
double shell(const scheme *s, site at);

void scale(const scheme *s, double factor, double *values);
void add_scaled(const scheme *s, double factor, const double *values, double *sum);

/* x, y, z and p. */
void locate(const scheme *s, site at, double where[AXES]);

/* These write up to MOST_MODES values. */
void call_field(given_field field, double t, const double where[AXES], double values[MOST_MODES]);
void field_at(const scheme *s, sapphire_field field, site at, double values[MOST_MODES]);

/* The unknown p^sigma f at a node, and p^sigma times a distribution of the model's anywhere. */
typedef void quantity(const scheme *s, site at, double values[MOST_MODES]);
quantity unknown;
void scaled_field_at(const scheme *s, sapphire_field field, site at, double values[MOST_MODES]);

/* The sum of a quantity over the line of nodes along an axis, with these weights. */
void sum_line(const scheme *s, quantity *of, site at, int axis, const double *weights,
              double sum[MOST_MODES]);

/* A quantity's polynomial along an axis, at a face; and its slope at a node. */
void trace(const scheme *s, quantity *of, site face, int axis, double values[MOST_MODES]);
void slope(const scheme *s, quantity *of, site node, int axis, double values[MOST_MODES]);

/* c times the unknown's slope at a node, in the split form. */
void split_slope(const scheme *s, const profile *c, site node, int axis, double values[MOST_MODES]);

/* The weak derivative along an axis at a node, of a quantity that is also known on the faces. */
void weak_slope(const scheme *s, quantity *inside, const double *const faces[2], site node,
                int axis, double values[MOST_MODES]);

/* What a unit of flux into a cell through one face adds to the rate at a node. */
double lift(const scheme *s, site node, int axis, int side);
