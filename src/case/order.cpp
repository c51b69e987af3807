#include "case/order.hpp"

#include <fmt/format.h>

#include "case/expression.hpp"
#include "case/key_error.hpp"
#include "case/keys.hpp"

namespace sotto {
namespace {

/// Of a periodic direction.
double distance_across(const std::vector<double>& faces, std::size_t cell) {
  cell %= faces.size() - 1;
  return faces[cell + 1] - faces[cell];
}

void check_smoothness(const Case& problem, int axis) {
  Case::Direction direction = problem.grid[axis];
  if (direction.cells > 1 << 18) return;
  const std::vector<double> faces = direction.faces(formula_constants(problem));
  for (int cell = 0; cell < direction.cells; ++cell) {
    const double ratio = distance_across(faces, cell + 1) / distance_across(faces, cell);
    // Its widths and weights turn negative from about three times as much.
    if (ratio < 3 && ratio > 1 / 3.0) continue;
    throw KeyError("grid.order",
                   fmt::format("4 needs cells that vary smoothly, also across a periodic end, but "
                               "at {} = {:g} two neighbours differ by a factor of {:.2g}",
                               axis_name(axis), faces[cell + 1], std::max(ratio, 1 / ratio)));
  }
}

/// A gas rests only where its means match its differences.
void check_gravity(const Case& problem, int axis) {
  if (!problem.forcing.gravity || problem.physics.fluid == Case::Fluid::liquid) return;
  for (const Formula& component : *problem.forcing.gravity) {
    const Expression pull(component, formula_constants(problem), {"x", "y", "z", "t"});
    if (!pull.uses(axis_name(axis))) continue;
    throw KeyError("grid.order",
                   fmt::format("4 cannot hold a gas exactly at rest under a forcing.gravity that "
                               "varies along a periodic direction, here {}",
                               axis_name(axis)),
                   "forcing.gravity");
  }
}

}  // namespace

std::vector<double> cell_widths(const std::vector<double>& faces, bool wide) {
  std::vector<double> widths(faces.size() - 1);
  for (std::size_t cell = 0; cell < widths.size(); ++cell) {
    const double beside =
        distance_across(faces, cell + widths.size() - 1) + distance_across(faces, cell + 1);
    widths[cell] = distance_across(faces, cell);
    if (wide) widths[cell] -= (beside - 2 * widths[cell]) / 24;
  }
  return widths;
}

std::vector<double> cell_centres(const std::vector<double>& faces, bool wide) {
  std::vector<double> centres(faces.size() - 1);
  for (std::size_t cell = 0; cell < centres.size(); ++cell) {
    const double growth =
        distance_across(faces, cell + 1) - distance_across(faces, cell + centres.size() - 1);
    centres[cell] = (faces[cell] + faces[cell + 1]) / 2 - (wide ? growth / 16 : 0);
  }
  return centres;
}

void check_order(const Case& problem) {
  if (problem.order == 3) throw KeyError("grid.order", "must be 2 or 4, not 3");
  const auto refuse = [](bool given, const char* key, const char* reason) {
    if (given) throw KeyError("grid.order", fmt::format("4 does not go with {}", reason), key);
  };
  for (int axis = 0; axis < 3; ++axis) {
    if (!is_wide(problem, axis)) continue;
    refuse(problem.physics.dissipation != Case::Dissipation::none, "physics.dissipation",
           "physics.dissipation = \"adaptive\", since a wide difference cannot keep a front within "
           "its bounds");
    refuse(problem.physics.lorentz_force != Case::LorentzForce::nonconservative,
           "physics.lorentz_force",
           "this physics.lorentz_force, which would not conserve energy on any grid");
    refuse(problem.solver.method == Case::Method::direct, "solver.method",
           "solver.method = \"direct\", whose matrix holds only the nearest points");
    check_gravity(problem, axis);
    check_smoothness(problem, axis);
  }
}

}  // namespace sotto
