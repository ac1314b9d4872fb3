/* A strong shock whose front is displaced by amplitude * cos(2 pi y / 40). */
#pragma once

#include "testing.h"

typedef struct corrugated {
  double amplitude;
  int cells[3]; /* along x, y and ln p; with none along y the shock is planar */
  int lmax, degree;
} corrugated;

/* Makes the mesh, the model and the discretisation. */
rig corrugated_rig(corrugated *shock);
