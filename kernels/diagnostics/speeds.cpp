#include "diagnostics/speeds.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/loop.hpp"
#include "operators/stencil.hpp"

namespace sotto {

Speeds measure_speeds(const Mesh& mesh, const Fluid& fluid, const State& s, const Vector& field) {
  // A wave is overdamped if its wavenumber passes this many times its speed.
  const double cutoff = 2 / std::max(fluid.resistivity, 1e-100);
  const double least_wavenumber = 1.5 / mesh.longest_side();
  const auto [flow, alfven, signal, flow_squared, mach_squared, minus_least, greatest, live,
              fastest_alfven, pressure] =
      reduce_near<0, 10>(
          "speeds", mesh.cells(), SOTTO_LAMBDA(auto at) {
            const auto magnitude_squared = [&](const Vector& v) {
              return sum_over_axes([&](auto I) { return square(mean_up(I, v[I], at)); });
            };
            const double density = s.density(at);
            const double u_squared = magnitude_squared(s.velocity);
            const double alfven_squared = fluid.magnetism * magnitude_squared(field) / density;
            const double alfven_speed = math::sqrt(alfven_squared);
            const double reach =
                cutoff * alfven_speed > least_wavenumber ? cutoff * alfven_speed : 0;
            double live_rate = 0;
            double flow_rate = 0;
            double alfven_rate = 0;
            double signal_rate = 0;
            for_axes([&](auto I) {
              const double per_width = if_resolved(I, at, at.metric(Metric::inverse_width, I));
              const double u = math::fabs(s.velocity[I](at));
              flow_rate = larger(flow_rate, u * per_width);
              alfven_rate = larger(alfven_rate, alfven_speed * per_width);
              signal_rate = larger(signal_rate, (u + alfven_speed) * per_width);
              live_rate = larger(live_rate, (u + alfven_speed) * per_width -
                                                alfven_speed * larger(per_width - reach, 0.0));
            });
            const double total_pressure = s.background + fluid.compressibility * s.pressure(at);
            return values(flow_rate, alfven_rate, signal_rate, u_squared,
                          u_squared * density / total_pressure, -density, density, live_rate,
                          alfven_speed, math::fabs(s.pressure(at)));
          });
  return {flow,
          alfven,
          signal,
          std::max(std::sqrt(flow_squared), fastest_alfven),
          std::sqrt(mach_squared * fluid.compressibility / fluid.gamma),
          -minus_least,
          greatest,
          live,
          std::sqrt(flow_squared),
          fastest_alfven,
          pressure};
}

}  // namespace sotto
