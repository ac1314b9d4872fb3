/* The plasma as the scheme sees it: at nodes, on faces, and in shocks. */
#pragma once

#include "reference/scheme.h"

/* At a point of a face, seen from one of its cells. */
typedef struct face_flow {
  double own[3];   /* U at this cell's end */
  double crossing; /* the speed up the axis at which both cells see the plasma pass */
  double rise[3];  /* of U up the axis, at a shock; else 0 */
  enum { NO_SHOCK, AHEAD, BEHIND } position;
} face_flow;

/* Whether particles are injected on this face, as either of its cells places it. */
bool is_pinned(const scheme *s, site face, int axis);

/* Whether that holds for a face between two cells along a spatial axis. */
bool pins_inner_face(const scheme *s, int axis);

face_flow flow_on_face(const scheme *s, site face, int axis);

/* One component of U on the line through a node. */
profile flow_along(const scheme *s, site node, int axis, int component);

/* At a node in space. */
plasma plasma_at(const scheme *s, site at);

/* The strengths of the delta functions in G and a, which only the cell behind a shock feels.
 * Returns false if there are none. */
bool plasma_in_shock(const scheme *s, site face, int axis, plasma *result);
