/* The random problems, together with a description of each for the reference operator. */
#pragma once

#include "reference/problem.h"
#include "support/random_problem.h"

/* A random problem, harsh for two seeds in three. The fields of `given` point into `drawn`. */
rig noted_rig(random_problem *drawn, int seed, given_problem *given);
