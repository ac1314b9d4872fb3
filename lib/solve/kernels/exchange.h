#pragma once

#include "base/simd.h"
#include "solve/front.h"

bool SPH_ISA(sph_exchange)(const sph_front *front);
bool SPH_ISA(sph_reduce)(const sph_front *front);
