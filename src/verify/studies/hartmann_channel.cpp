#include <fmt/format.h>

#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::hartmann_channel {
namespace {

/// The largest error of the velocity, over that in the middle. The force is Ha, and the
/// viscosity 1.
double profile_error(const Run& run, double hartmann) {
  const auto exact = [&](double y) {
    return (std::cosh(hartmann) - std::cosh(hartmann * y)) / std::sinh(hartmann);
  };
  const Array u = run.field("velocity_x");
  const std::vector<double>& faces = run.faces(1);
  double error = 0;
  for (std::size_t j = 0; j < u.values.size(); ++j) {
    error = larger(error, std::abs(u.values[j] - exact((faces[j] + faces[j + 1]) / 2)));
  }
  return error / exact(0);
}

void conduct(Laboratory& lab) {
  for (const double hartmann : {10, 100}) {
    std::vector<double> errors;
    for (const int cells : {128, 256}) {
      const Run run = lab.run(fmt::format("Ha{}-{}", hartmann, cells), "hartmann-channel",
                              set("constants.Ha", hartmann) + set("grid.y_ratio", hartmann) +
                                  set("grid.cells", fmt::format("[1, {}]", cells)));
      errors.push_back(profile_error(run, hartmann));
    }
    lab.check(fmt::format("Ha = {}: error of the profile on 256 cells", hartmann), errors.back(),
              at_most(0.002), source::exact);
    lab.check(fmt::format("Ha = {}: its order", hartmann), observed_order(errors), order(2),
              source::theory);
  }
}

}  // namespace

Study study() { return {"hartmann-channel", "a profile flattened by a field", conduct}; }

}  // namespace sotto::verify::hartmann_channel
