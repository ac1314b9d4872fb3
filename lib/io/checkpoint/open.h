/* Opening a checkpoint on any number of ranks. */
#pragma once

#include "base/team.h"

#include <sapphire/dg.h>

/* Creates a state from a checkpoint, spread over a team or, if that is NULL, whole. */
sapphire_status sph_state_open(const char *path, sph_team *team, sapphire_state **state);
