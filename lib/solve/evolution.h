/* A state and its operator, offered as an ODE. */
#pragma once

#include "operator/operator.h"
#include "space/state.h"

/* With `reserves`, the first implicit solve takes all the memory that later ones could need. */
sapphire_status sph_evolution_create(sapphire_state *state, bool reserves, sapphire_ode **ode);

sph_operator *sph_evolution_operator(sapphire_ode *ode);
