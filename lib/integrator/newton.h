/* The solver of implicit stages: Newton's method on the ODE's own shifted solve. ARKODE's own
 * Newton solver reaches a linear solver only through error weights, which the stepper does not use.
 */
#pragma once

#include "integrator/attempt.h"
#include "integrator/vectors.h"

#include <sundials/sundials_nonlinearsolver.h>

/* The owner sets the first five members, and owns the vectors. */
typedef struct sph_newton {
  sph_attempt *attempt;
  void *memory; /* ARKStep's */
  N_Vector residual, correction;
  N_Vector last_stage; /* the value of the stage at the step's end, once it is solved */
  double gamma;        /* that stage's diagonal weight times the step; the owner resets it to 0 */
  SUNNonlinSolSysFn stage_residual;
} sph_newton;

/* The solver to give to ARKStep, or NULL. Free it with SUNNonlinSolFreeEmpty(). */
SUNNonlinearSolver sph_newton_create(sph_newton *newton, SUNContext context);

/* Turns the result of an IMEX step into one whose stiff components are in balance.
 *
 * The tables end with an explicit update d from the last stage, which the implicit part S never
 * sees. In a stiff component d outgrows the component itself by the factor step * |S|. This takes
 * P^m d off again, with P = 1 - 1 / (1 - gamma S). P tends to 1 for stiff components and is
 * O(step) for the others, and m is so large that the method keeps its order. */
sapphire_status sph_newton_relax(sph_newton *newton, N_Vector result);
