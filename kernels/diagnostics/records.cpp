#include "diagnostics/records.hpp"

#include "mesh/loop.hpp"

namespace sotto {

void update_mean(const Mesh& mesh, double share, double offset, const Field& sample,
                 const Field& mean) {
  for_each_point(
      "statistics: mean", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double excess = sample(at) = sample(at) + offset - mean(at);
        mean(at) += share * excess;
      });
}

void update_covariance(const Mesh& mesh, double share, const Field& first, const Field& second,
                       const Field& covariance) {
  for_each_point(
      "statistics: covariance", mesh.cells(), SOTTO_LAMBDA(auto at) {
        covariance(at) = (1 - share) * (covariance(at) + share * first(at) * second(at));
      });
}

void interpolate_at(const Layout& layout, const Brackets& points, const Field& field,
                    const Span<double>& result) {
  for_all(
      "interpolate", result.size(), KOKKOS_LAMBDA(std::int64_t n) {
        double sum = 0;
        for (int corner = 0; corner < 1 << layout.dimensions; ++corner) {
          double weight = 1;
          std::ptrdiff_t offset = layout.origin;
          for (int axis = 0; axis < layout.dimensions; ++axis) {
            const Bracket bracket =
                points.along[axis](n / points.period[axis] % points.along[axis].size());
            const int upper = corner >> axis & 1;
            weight *= upper == 1 ? bracket.above : bracket.below;
            offset += (bracket.index + upper) * layout.stride(axis);
          }
          if (weight != 0) sum += weight * field.values(offset);
        }
        result(n) = sum;
      });
}

}  // namespace sotto
