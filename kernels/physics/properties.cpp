#include "physics/properties.hpp"

#include <cmath>
#include <limits>

#include "mesh/loop.hpp"

namespace sotto {
namespace {

constexpr int intervals = 3 << 16;

double intervals_per_log() {
  return intervals / std::log(PropertyTable::hottest / PropertyTable::coldest);
}

double node(double n) { return PropertyTable::coldest * std::exp(n / intervals_per_log()); }

}  // namespace

PropertyTable::PropertyTable(const std::function<double(double)>& of_temperature, Memory& memory) {
  std::vector<double> table(intervals + 2);
  for (std::size_t n = 0; n < table.size() && memory.use() == Memory::allocating; ++n) {
    const double value = of_temperature(node(n));
    table[n] = value > 0 ? value : std::numeric_limits<double>::quiet_NaN();
  }
  table_ = memory.copy_of("property table", table);
}

double PropertyTable::interpolate(const std::function<double(double)>& of_temperature,
                                  double temperature) {
  const double position = intervals_per_log() * std::log(temperature / coldest);
  const double n = std::floor(position);
  const double below = of_temperature(node(n));
  return below + (position - n) * (of_temperature(node(n + 1)) - below);
}

void PropertyTable::evaluate(const Domain& domain, const Field& temperature,
                             const Field& property) const {
  const Span<double> table = table_;
  const double scale = intervals_per_log();
  const double low = coldest;
  const double high = hottest;
  for_each_point(
      "property", domain.mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double position =
            scale * math::log(smaller(larger(temperature(at), low), high) / low);
        const int n = static_cast<int>(position);
        const double value = table(n) + (position - n) * (table(n + 1) - table(n));
        // A NaN that the property caused must not wipe out the evidence.
        if (!math::isnan(temperature(at))) property(at) = value;
      });
  domain.halo.fill(property, domain.walls.scalar);
}

}  // namespace sotto
