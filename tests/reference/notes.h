/* The random problems, together with a description of each for the reference operator. */
#pragma once

#include "reference/problem.h"
#include "support/random_problem.h"

/* random_rig(), which also fills `given`. Its fields point into `drawn`. */
rig noted_rig(random_problem *drawn, int seed, given_problem *given);
