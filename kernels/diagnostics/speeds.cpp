#include "diagnostics/speeds.hpp"

#include <cmath>

#include "mesh/loop.hpp"
#include "operators/stencil.hpp"

namespace sotto {

Speeds measure_speeds(const Mesh& mesh, const Flow& f) {
  const State s = f.old;
  const Fluid fluid = f.fluid;
  const auto [flow, alfven, signal, speed_squared, mach_squared, minus_least, greatest] =
      reduce<0, 7>(
          "speeds", mesh.cells(), SOTTO_LAMBDA(auto at) {
            const auto magnitude_squared = [&](const Vector& v) {
              return sum_over_axes([&](auto I) { return square(mean_up(I, v[I], at)); });
            };
            const double density = s.density(at);
            const double u_squared = magnitude_squared(s.velocity);
            const double alfven_squared = fluid.magnetism * magnitude_squared(s.field) / density;
            const double alfven_speed = math::sqrt(alfven_squared);
            double flow_rate = 0;
            double alfven_rate = 0;
            double signal_rate = 0;
            for_axes([&](auto I) {
              const double per_width = if_resolved(I, at, at.metric(Metric::inverse_width, I));
              const double u = math::fabs(s.velocity[I](at));
              flow_rate = larger(flow_rate, u * per_width);
              alfven_rate = larger(alfven_rate, alfven_speed * per_width);
              signal_rate = larger(signal_rate, (u + alfven_speed) * per_width);
            });
            const double total_pressure = s.background + fluid.compressibility * s.pressure(at);
            return values(flow_rate, alfven_rate, signal_rate, larger(u_squared, alfven_squared),
                          u_squared * density / total_pressure, -density, density);
          });
  return {flow,
          alfven,
          signal,
          std::sqrt(speed_squared),
          std::sqrt(mach_squared * fluid.compressibility / fluid.gamma),
          -minus_least,
          greatest};
}

}  // namespace sotto
