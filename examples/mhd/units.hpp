/* The host's code units, which suit a young supernova remnant in a thin medium. */
#pragma once

#include <cmath>

namespace cgs {
constexpr double light_speed = 2.99792458e10, proton_mass = 1.67262192e-24;
constexpr double proton_charge = 4.80320471e-10;

/* The size of one code unit. That of B makes the magnetic pressure B^2 / 2. */
constexpr double length = 1e15, speed = 3e8, density = 0.01 * proton_mass;
constexpr double time = length / speed, mass = density * length * length * length;
constexpr double pressure = density * speed * speed;
inline double field() {
  return std::sqrt(4 * M_PI * pressure);
}
} // namespace cgs

constexpr double light_speed = cgs::light_speed / cgs::speed;
