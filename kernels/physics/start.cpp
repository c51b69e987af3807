#include "physics/start.hpp"

#include "mesh/loop.hpp"
#include "operators/arithmetic.hpp"
#include "physics/transport.hpp"

namespace sotto {

void add_curl(const Mesh& mesh, double scale, const Vector& potential, const Vector& sum) {
  for (int axis = 0; axis < 3; ++axis) {
    for_each("add curl", mesh.owned(on_faces(axis)), components(SOTTO_LAMBDA(auto I, auto at) {
               if (I == axis) sum[I](at) += scale * curl_on_face(I, potential, at);
             }));
  }
}

double mean_square(const Mesh& mesh, const Vector& v) {
  const auto [total] = reduce_near<1, 0>(
      "mean square", mesh.owned(at_corners), SOTTO_LAMBDA(auto at) {
        return values(integrand_on_faces([&](auto I) { return square(v[I](at)); }, at));
      });
  return total / mesh.volume();
}

std::array<double, 3> mean_vector(const Mesh& mesh, const Vector& v) {
  auto means = reduce_near<3, 0>(
      "mean vector", mesh.owned(at_corners), SOTTO_LAMBDA(auto at) {
        const auto part = [&](auto I) { return face_volume(I, at) * v[I](at); };
        return values(part(X{}), part(Y{}), part(Z{}));
      });
  for (double& mean : means) mean /= mesh.volume();
  return means;
}

void set_poisson_equation(const Mesh& mesh, const Field& density, const Elliptic& equation) {
  const bool weighted = density.exists();
  for_each_near("poisson equation", mesh.closure(), components(SOTTO_LAMBDA(auto I, auto at) {
                  if (I >= at.dimensions) return;
                  equation.absorption(at) = 0;
                  equation.diffusivity[I](at) = weighted ? 1 / volume_mean_down(I, density, at) : 1;
                }));
}

Divergence measure_divergence(const Mesh& mesh, const Vector& v) {
  const auto [total, largest, imbalance, largest_value] = reduce<1, 3>(
      "measure divergence", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double spread = divergence(v, at);
        double finest = 0;
        double size = 0;
        for_axes([&](auto I) {
          size = larger(size, larger(math::fabs(v[I](at)), math::fabs(v[I](up(I, at)))));
          if (I < at.dimensions) finest = larger(finest, at.metric(Metric::inverse_width, I));
        });
        return values(cell_volume(at) * spread, math::fabs(spread), math::fabs(spread) / finest,
                      size);
      });
  return {total / mesh.volume(), largest, imbalance, largest_value};
}

void load_divergence(const Mesh& mesh, const Vector& v, double unit, const FloatField& source) {
  for_each(
      "load divergence", mesh.cells(),
      SOTTO_LAMBDA(auto at) { source(at) = -divergence(v, at) / unit; });
}

double subtract_flux(const Mesh& mesh, const Elliptic& equation, double unit, const Field& density,
                     const Vector& v, const Field& potential) {
  if (potential.exists()) {
    for_each_point(
        "add solution", mesh.cells(),
        SOTTO_LAMBDA(auto at) { potential(at) += unit * equation.solution(at); });
  }
  const bool weighted = density.exists();
  return reduce<0, 1>(
      "subtract flux", mesh.moving(), SOTTO_LAMBDA(auto at) {
        double largest = 0;
        for_axes([&](auto I) {
          if (I >= at.dimensions || equation.diffusivity[I](at) == 0) return;
          // In double precision: refinement would not remove the curl of a rounding error.
          const auto solution = [&](auto cell) -> double { return unit * equation.solution(cell); };
          // At an outlet the solution is zero on the face, half a cell away.
          const double reach = at.metric(Metric::spacing, I) / at.metric(Metric::owned_spacing, I);
          const double flux =
              reach * gradient(I, solution, at) / (weighted ? volume_mean_down(I, density, at) : 1);
          v[I](at) -= flux;
          largest = larger(largest, math::fabs(flux));
        });
        return values(largest);
      })[0];
}

double jump_at_wall(const Mesh& mesh, const Vector& v, int axis, int side) {
  const Box layer = mesh.cells().layer(axis, side * (mesh.cells().end[axis] - 1));
  const double here = mesh.touches_wall(axis, side) ? 1 : 0;
  const double negligible = 1e-9 * measure_divergence(mesh, v).largest_value;
  double worst = 0;
  for (const int along : {(axis + 1) % 3, (axis + 2) % 3}) {
    const Field& b = v[along];
    const auto [jump] = reduce_near<0, 1>(
        "jump at wall", layer, SOTTO_LAMBDA(auto at) {
          double bend = 0;
          for_axes([&](auto I) {
            if (I == axis) bend += gradient(I, b, up(I, at)) - gradient(I, b, at);
          });
          return values(here * math::fabs(bend) / (2 * at.metric(Metric::inverse_width, axis)));
        });
    const double size = largest_size(mesh, b);
    if (size > negligible) worst = larger(worst, jump / size);
  }
  return worst;
}

void change_to_acceleration(const Domain& domain, const Conditions& now, const Gas& gas,
                            const Vector& mass_flux, const Prediction& prediction) {
  const Mesh& mesh = domain.mesh;
  if (now.fluid.isentropic) {
    for (const Field& change : prediction.velocity.components) rescale(change, 1 / now.step.lead());
    return;
  }
  // The conservative form of convection includes u div(rho u), which changes rho and not u.
  for_each(
      "mass outflow", mesh.cells(),
      SOTTO_LAMBDA(auto at) { prediction.density(at) = divergence(mass_flux, at); });
  domain.halo.fill(prediction.density, domain.walls.scalar);
  for_each("acceleration", mesh.moving(), components(SOTTO_LAMBDA(auto I, auto at) {
             const double outflow = volume_mean_down(I, prediction.density, at);
             prediction.velocity[I](at) =
                 prediction.velocity[I](at) / now.step.lead() +
                 gas.mid.velocity[I](at) * outflow / face_density(I, now.step, gas, at).after;
           }));
}

void cancel_wall_currents(const Domain& domain, const Vector& field) {
  const Mesh& mesh = domain.mesh;
  for (const WallRules& component : domain.walls.field) {
    for (const auto& sides : component) {
      for (const WallRule& rule : sides) {
        if (rule.kind == WallRule::mirror) clear(Field{rule.offset.values});
      }
    }
  }
  domain.halo.fill(field, domain.walls.field);

  for (int axis = 0; axis < mesh.dimensions(); ++axis) {
    for (int side = 0; side < 2; ++side) {
      const WallRule& along_next = domain.walls.field[(axis + 1) % 3][axis][side];
      if (!mesh.touches_wall(axis, side) || along_next.kind != WallRule::mirror) continue;
      const SideValues for_next = along_next.offset;
      const SideValues for_previous = domain.walls.field[(axis + 2) % 3][axis][side].offset;
      const double inward = 1 - 2 * side;
      const Box wall = mesh.closure().layer(axis, side * mesh.cells().end[axis]);
      for_each("wall currents", wall, components(SOTTO_LAMBDA(auto I, auto at) {
                 const double step =
                     inward * at.metric(Metric::spacing, axis) * curl_on_edge(I, field, at);
                 if (I == (axis + 1) % 3) for_previous(at) = -step;
                 if (I == (axis + 2) % 3) for_next(at) = step;
               }));
    }
  }
}

}  // namespace sotto
