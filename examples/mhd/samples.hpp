/* Even samples of a quantity from t = 0 on. Their spacing doubles whenever they run out of room, so
 * they fit a checkpoint of fixed size and do not depend on when the run ends. */
#pragma once

#include <array>
#include <cstddef>
#include <vector>

class Samples {
public:
  std::vector<double> memory; /* all there is to save */

  explicit Samples(double spacing) : memory(FIRST + ROOM) {
    memory[SPACING] = spacing;
  }

  /* Keeps the value if a sample is due. Call it at every multiple of the first spacing. */
  void offer(double t, double value) {
    auto count = size_t(memory[COUNT]);
    if (t < double(count) * memory[SPACING] * (1 - 1e-9))
      return;
    if (count == ROOM) {
      count /= 2;
      for (size_t i = 0; i < count; i++)
        memory[FIRST + i] = memory[FIRST + 2 * i];
      memory[SPACING] *= 2;
    }
    memory[FIRST + count] = value;
    memory[COUNT] = double(count + 1);
  }

  /* The points (time, value) from t on. */
  std::vector<std::array<double, 2>> since(double t) const {
    std::vector<std::array<double, 2>> points;
    for (size_t i = 0; i < size_t(memory[COUNT]); i++)
      if (double(i) * memory[SPACING] >= t)
        points.push_back({double(i) * memory[SPACING], memory[FIRST + i]});
    return points;
  }

private:
  enum : size_t { SPACING, COUNT, FIRST, ROOM = 256 };
};
