#include "physics/conductor.hpp"

#include "mesh/loop.hpp"
#include "operators/calculus.hpp"
#include "physics/heating.hpp"

namespace sotto {

void complete_ohms_law(const Box& box, const Conditions& now, const Conductor& conductor,
                       double counted, const Vector& b, const Vector& electric) {
  const double reference = now.fluid.resistivity;
  for_each("ohm: conductor", box,
           when(conductor.resistivity.exists(),
                components(
                    now.normal(),
                    SOTTO_LAMBDA(auto I, auto at) {
                      electric[I](at) += (reference * conductor.resistivity[I](at) - counted) *
                                         curl_on_edge(I, b, at);
                    })),
           when(conductor.applied.exists(), near(components(
                                                now.normal(), SOTTO_LAMBDA(auto I, auto at) {
                                                  electric[I](at) -= conductor.applied[I](at);
                                                }))));
}

void complete_joule_heat(const Mesh& mesh, const Conditions& now, const Conductor& conductor,
                         const Vector& b, const Vector& edge_heat, const Field& heat) {
  const Fluid& fluid = now.fluid;
  const double joule =
      fluid.compressibility * (fluid.gamma - 1) * fluid.resistivity * fluid.magnetism;
  if (joule == 0 || !conductor.resistivity.exists()) return;
  for_each("heating: conductor", mesh.reach(),
           components(
               now.normal(), SOTTO_LAMBDA(auto I, auto at) {
                 edge_heat[I](at) =
                     joule * (conductor.resistivity[I](at) - 1) * square(curl_on_edge(I, b, at));
               }));
  collect_edge_heat(mesh, now.normal(), edge_heat, heat);
}

std::array<double, 2> measure_conductor(const Mesh& mesh, const Fluid& fluid,
                                        const Conductor& conductor, const Vector& b) {
  const auto [heat, work] = reduce<2, 0>(
      "exchange: conductor", mesh.owned(at_corners), SOTTO_LAMBDA(auto at) {
        Values<2> sums{};
        for_axes([&](auto I) {
          const double current = curl_on_edge(I, b, at);
          sums.value[0] +=
              edge_volume(I, at) * (FieldOr{conductor.resistivity[I]}(at)-1) * square(current);
          sums.value[1] += edge_volume(I, at) * FieldOr{conductor.applied[I], 0}(at)*current;
        });
        return sums;
      });
  const double scale = fluid.magnetism / mesh.volume();
  return {scale * fluid.resistivity * heat, scale * work};
}

}  // namespace sotto
