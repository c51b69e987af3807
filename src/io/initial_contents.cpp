#include "io/initial_contents.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "case/expression.hpp"
#include "io/initial_file.hpp"
#include "io/layout.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

/// The field that a dataset's name stands for; empty if none.
std::string field_named(const std::string& dataset) {
  if (dataset == "T") return "temperature";  // t is the time
  std::map<std::string, std::string> aliases{
      {"rho", "density"},    {"dens", "density"}, {"p", "pressure"},      {"pres", "pressure"},
      {"press", "pressure"}, {"prs", "pressure"}, {"temp", "temperature"}};
  for (const char* field : initial_fields) aliases[skeleton(field)] = field;
  for (int d = 0; d < 3; ++d) {
    const std::string x = coordinate_name(d, false);
    for (const std::string& name : {std::string(1, "uvw"[d]), "v" + x, "vel" + x, "velocity" + x}) {
      aliases[name] = "u_" + x;
    }
    aliases["magneticfield" + x] = "B_" + x;
  }
  const auto found = aliases.find(skeleton(dataset));
  return found != aliases.end() ? found->second : "";
}

bool is_bookkeeping(const ForeignFile& file, const std::string& dataset) {
  const std::set<std::string> names{"x",     "y",    "z",    "xface",    "yface",
                                    "zface", "time", "step", "component"};
  return names.count(skeleton(dataset)) > 0 ||
         (file.has_attribute(dataset, "CLASS") && !file.holds_values(dataset));
}

bool is_derived(const std::string& dataset) {
  const std::set<std::string> names{"pressure_midpoint",
                                    "velocity",
                                    "magnetic_field",
                                    "vorticity",
                                    "current_density",
                                    "A_x",
                                    "A_y",
                                    "A_z",
                                    "electric_potential"};
  return names.count(dataset) > 0;
}

/// Within a thousandth of a cell, or the rounding of single precision.
bool lies_at(double found, const std::vector<double>& points, std::size_t i) {
  const double spacing = std::abs(points[i] - points[i == 0 ? 1 : i - 1]);
  return std::abs(found - points[i]) <= 1e-3 * spacing + 2e-7 * std::abs(points[i]);
}

bool same_points(const std::vector<double>& found, const std::vector<double>& points) {
  if (found.size() != points.size()) return false;
  for (std::size_t i = 0; i < found.size(); ++i) {
    if (!lies_at(found[i], points, i)) return false;
  }
  return true;
}

std::vector<double> read_line(const ForeignFile& file, const std::string& dataset) {
  if (const Extents shape = file.extents(dataset); shape.size() > 1) {
    file.refuse(dataset,
                fmt::format("has shape [{}]; a coordinate has one axis", fmt::join(shape, ", ")));
  }
  return file.read(dataset);
}

/// The faces along a direction in the file; `wanted` itself if they are the case's.
std::vector<double> faces_in(const ForeignFile& file, int d, const std::vector<double>& wanted) {
  const auto of_faces = file.coordinate(coordinate_name(d, true));
  const auto of_centres = file.coordinate(coordinate_name(d, false));
  if (wanted.size() == 2 || (!of_faces && !of_centres)) return wanted;
  const std::string& dataset = of_faces ? *of_faces : *of_centres;
  const std::vector<double> given = read_line(file, dataset);
  // Nothing varies across a single cell, so its width and place do not matter.
  if (given.size() <= (of_faces ? 2 : 1)) return {wanted.front(), wanted.back()};
  const auto are_centres = [](const std::vector<double>& points, const std::vector<double>& of) {
    return same_points(points, cell_centres(of)) || same_points(points, cell_centres(of, true));
  };
  if (of_faces && of_centres && !are_centres(read_line(file, *of_centres), given)) {
    file.refuse(*of_centres, fmt::format("does not lie midway between the faces in '{}'", dataset));
  }
  if (of_faces ? same_points(given, wanted) : are_centres(given, wanted)) return wanted;

  std::vector<double> faces = given;
  if (!of_faces) {
    faces = {wanted.front()};
    for (const double centre : given) faces.push_back(2 * centre - faces.back());
  }
  const auto out_of_order = [](double low, double high) { return !(low < high); };
  if (std::adjacent_find(faces.begin(), faces.end(), out_of_order) != faces.end() ||
      !lies_at(wanted.front(), faces, 0) || !lies_at(wanted.back(), faces, faces.size() - 1)) {
    file.refuse(dataset,
                fmt::format("runs from {:.9g} to {:.9g}; expected the {} of cells that fill "
                            "the case's box, rising from {:.9g} to {:.9g}",
                            given.front(), given.back(), of_faces ? "faces" : "centres",
                            wanted.front(), wanted.back()));
  }
  faces.front() = wanted.front();
  faces.back() = wanted.back();
  return faces;
}

}  // namespace

Contents list_contents(const ForeignFile& file, const Case& problem, bool is_snapshot) {
  Contents contents;
  for (const std::string& dataset : file.datasets()) {
    if (problem.scalars.count(dataset) > 0) {
      contents.datasets[dataset] = dataset;
      continue;
    }
    if (is_bookkeeping(file, dataset) || (is_snapshot && is_derived(dataset))) continue;
    const std::string field = field_named(dataset);
    if (field.empty() || (field != dataset && file.has(field))) {
      contents.unused.push_back(dataset);
    } else if (const auto [other, added] = contents.datasets.emplace(field, dataset); !added) {
      file.refuse(dataset, fmt::format("and '{}' could both be {}; give that name to one of them",
                                       other->second, field));
    }
  }
  // A field that is absent keeps its default, so one that was meant must not pass for absent.
  for (const auto& [vector, stem] : {std::pair{"velocity", "u_"}, {"magnetic_field", "B_"}}) {
    const std::string prefix = stem;
    const auto holds = [&](const char* x) { return contents.datasets.count(prefix + x) > 0; };
    if (file.has(vector) && !holds("x") && !holds("y") && !holds("z")) {
      file.refuse(vector,
                  fmt::format("is not read; expected {0}x, {0}y and {0}z, on faces", prefix));
    }
  }
  if (contents.datasets.empty()) {
    throw Error(fmt::format("{} holds none of the datasets {}; it has [{}]", file.path().string(),
                            fmt::join(initial_fields, ", "), fmt::join(contents.unused, ", ")));
  }
  return contents;
}

std::array<LinePair, 3> pair_grids(const ForeignFile& file, const Case& problem) {
  std::array<LinePair, 3> lines;
  for (int d = 0; d < 3; ++d) {
    const std::vector<double> wanted = problem.grid[d].faces(formula_constants(problem));
    lines[d] = {faces_in(file, d, wanted), wanted, !problem.boundary[d]};
  }
  return lines;
}

}  // namespace sotto
