#include "diagnostics/triad.hpp"

#include <algorithm>

#include "mesh/field.hpp"
#include "mesh/loop.hpp"

namespace sotto {

double measure_triad() {
  constexpr int row = 4096;
  constexpr int rows = 8192;
  Box box{{}, {0, 0, 0}, {row, rows, 1}};
  box.layout.stride_y = row;
  box.layout.size = box.size();
  Memory memory;
  const Vector arrays = memory.vector("triad", box.layout);

  double best = 0;
  for (int trial = 0; trial < 8; ++trial) {
    Device().fence();
    const Kokkos::Timer timer;
    for_each_point(
        "triad", box, SOTTO_LAMBDA(auto at) { arrays[0](at) = arrays[1](at) + 3 * arrays[2](at); });
    Device().fence();
    best = std::max(best, 3 * sizeof(double) * box.size() / timer.seconds());
  }
  return best;
}

}  // namespace sotto
