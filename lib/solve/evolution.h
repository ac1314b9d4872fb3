/* A state and its operator, offered as an ODE. */
#pragma once

#include "space/state.h"
#include "terms/term.h"

/* With `reserves`, the first implicit solve takes all the memory that later ones could need. */
sapphire_status sph_evolution_create(sapphire_state *state, bool reserves, sapphire_ode **ode);

/* The fields at the state's time. */
sapphire_status sph_evolution_background(sapphire_ode *ode, sph_background **background);
