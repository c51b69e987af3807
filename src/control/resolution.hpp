#pragma once

#include <vector>

#include "equations/quantity.hpp"
#include "setup/remarks.hpp"

namespace sotto {

/// Watches whether the grid resolves each quantity.
class Resolution {
 public:
  Resolution(const Mesh& mesh, Quantities quantities);

  /// Measures the old level, which is that of `time`.
  void observe(double time);
  /// The largest, when last observed.
  [[nodiscard]] double roughness() const;
  /// Warns of a quantity that has been rough since before `time`, without getting smoother. A
  /// sudden start is rough for a while on any grid.
  void warn(Remarks& remarks, double time, bool may_dissipate) const;

  std::vector<double*> numbers();

 private:
  struct Past {
    double roughness = 0;
    double peak = 0;  ///< since `since`
    double since = infinity;
  };

  const Mesh* mesh_;
  Quantities quantities_;
  std::vector<Past> past_;
};

}  // namespace sotto
