#include "operators/tally.hpp"

#include <utility>

#include "mesh/loop.hpp"

namespace sotto {

void Tally::settle(const Mesh& mesh) {
  const Vector v = std::exchange(pending, {});
  if (!v.exists()) return;
  maxima = reduce_points<0, 3>(
      "tally", mesh.cells(),
      SOTTO_LAMBDA(auto at) { return values(v[0](at), v[1](at), v[2](at)); });
}

}  // namespace sotto
