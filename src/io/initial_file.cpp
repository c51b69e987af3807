#include "io/initial_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "case/expression.hpp"
#include "io/hdf5.hpp"
#include "io/layout.hpp"
#include "io/ranks.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

constexpr std::array field_names{"density", "pressure", "u_x", "u_y", "u_z", "B_x", "B_y", "B_z"};

/// Equal for names that differ only in letter case and underscores.
std::string skeleton(const std::string& name) {
  std::string letters;
  for (const unsigned char letter : name) {
    if (letter != '_') letters += static_cast<char>(std::tolower(letter));
  }
  return letters;
}

double largest_magnitude(const std::vector<double>& values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

/// Whatever goes wrong with an input file is the input's fault, and stops every rank.
template <class Action>
auto as_input(const Action& action) {
  try {
    decltype(action()) result;
    ranks::together([&] { result = action(); });
    return result;
  } catch (const Error& error) {
    throw InputError(fmt::format("initial.file: {}", error.what()));
  }
}

class InitialFile : public StateReader {
 public:
  InitialFile(const std::filesystem::path& path, const Case& problem)
      : path_(path), file_(path, Hdf5File::Mode::read) {
    check_names();
    for (int d = 0; d < 3; ++d) {
      cells_[d] = problem.grid[d].cells;
      periodic_[d] = !problem.boundary[d];
      if (cells_[d] == 1) continue;
      const auto faces = problem.grid[d].faces(formula_constants(problem));
      check_coordinate(coordinate_name(d, true), faces);
      check_coordinate(coordinate_name(d, false), cell_centres(faces));
    }
  }

  std::optional<Array> read_array(const std::string& name, const Block& block) override {
    auto array =
        as_input([&] { return file_.has(name) ? read(name, block) : std::optional<Array>(); });
    if (!array) return array;
    const double size = ranks::largest([&] { return largest_magnitude(array->values); });
    return as_input([&] {
      for (int d = 0; d < 3; ++d) {
        if (periodic_[d] && lies_on_faces(name, d)) check_periodic(name, block, d, size);
      }
      return std::move(array);
    });
  }

  std::optional<std::vector<double>> read_numbers(const std::string& name) override {
    using Numbers = std::optional<std::vector<double>>;
    return as_input([&] { return file_.has(name) ? file_.read(name) : Numbers(); });
  }

 private:
  [[noreturn]] void refuse(const std::string& dataset, const std::string& fault) const {
    throw Error(fmt::format("dataset '{}' in {} {}", dataset, path_.string(), fault));
  }

  /// A field that is absent keeps its default, so one that was meant must not pass for absent.
  void check_names() const {
    const auto datasets = file_.datasets();
    bool any = false;
    for (const std::string field : field_names) {
      if (file_.has(field)) {
        any = true;
        continue;
      }
      for (const auto& name : datasets) {
        if (skeleton(name) == skeleton(field)) refuse(name, "must be named '" + field + "'");
      }
    }
    for (const auto& [vector, stem] : {std::pair{"velocity", "u_"}, {"magnetic_field", "B_"}}) {
      const std::string prefix = stem;
      if (file_.has(vector) && !file_.has(prefix + "x") && !file_.has(prefix + "y") &&
          !file_.has(prefix + "z")) {
        refuse(vector, fmt::format("is not read; expected {0}x, {0}y and {0}z, on faces", prefix));
      }
    }
    if (!any) {
      throw Error(fmt::format("{} holds none of the datasets {}", path_.string(),
                              fmt::join(field_names, ", ")));
    }
  }

  void check_coordinate(const std::string& name, const std::vector<double>& expected) const {
    if (!file_.has(name) || !file_.holds_values(name)) return;
    const Extents shape = file_.extents(name);
    if (shape != Extents{static_cast<std::int64_t>(expected.size())}) {
      refuse(name, fmt::format("has shape [{}]; the case's grid needs [{}]", fmt::join(shape, ", "),
                               expected.size()));
    }
    const auto found = file_.read(name);
    for (std::size_t i = 0; i < found.size(); ++i) {
      const double spacing = std::abs(expected[i] - expected[i == 0 ? 1 : i - 1]);
      const double float32_rounding = 2e-7 * std::abs(expected[i]);
      if (!(std::abs(found[i] - expected[i]) <= 1e-3 * spacing + float32_rounding)) {
        refuse(name, fmt::format("has {:.9g} at index {}, where the case's grid has {:.9g}",
                                 found[i], i, expected[i]));
      }
    }
  }

  /// The direction along each axis of a dataset, which may leave out those with one cell.
  [[nodiscard]] std::vector<int> directions_of(const std::string& name, const Shape& whole) const {
    const Extents shape = file_.extents(name);
    for (unsigned left_out = 0; left_out < 8; ++left_out) {
      std::vector<int> directions;
      for (int d = 2; d >= 0; --d) {
        if (cells_[d] > 1 || (left_out & (4U >> d)) == 0) directions.push_back(d);
      }
      const auto fits = [&](std::int64_t size, int d) {
        return size == whole[d] || (size == 1 && cells_[d] == 1);
      };
      if (std::equal(shape.begin(), shape.end(), directions.begin(), directions.end(), fits)) {
        return directions;
      }
    }
    refuse(name,
           fmt::format("has shape [{}]; expected [{}, {}, {}], indexed [z, y, x]{}",
                       fmt::join(shape, ", "), whole[2], whole[1], whole[0],
                       lies_in_cells(name) ? "" : ", with n + 1 faces along its own direction"));
  }

  /// On a square grid, only the names of its axes give a transposed array away.
  void check_axis_order(const std::string& name, const std::vector<int>& directions) const {
    const auto names = file_.axis_names(name);
    for (std::size_t axis = 0; axis < names.size(); ++axis) {
      for (int d = 0; d < 3; ++d) {
        const bool along_d =
            names[axis] == coordinate_name(d, false) || names[axis] == coordinate_name(d, true);
        if (along_d && d != directions[axis]) {
          refuse(name, fmt::format("is indexed [{}]; expected the order [z, y, x]",
                                   fmt::join(names, ", ")));
        }
      }
    }
  }

  /// The solver never looks at the last face of a periodic direction, so a jump would go unseen.
  void check_periodic(const std::string& name, Block plane, int direction, double size) const {
    plane.count[direction] = 1;
    plane.begin[direction] = 0;
    const Array first = read(name, plane);
    plane.begin[direction] = cells_[direction];
    const Array last = read(name, plane);

    for (std::size_t i = 0; i < first.values.size(); ++i) {
      if (std::abs(last.values[i] - first.values[i]) <= 1e-5 * size) continue;
      refuse(name, fmt::format("has {:g} on a first face and {:g} on the last; expected them to be "
                               "equal, since {} is periodic",
                               first.values[i], last.values[i], coordinate_name(direction, false)));
    }
  }

  [[nodiscard]] std::vector<double> read_values(const std::string& name, const Slab& slab) const {
    try {
      return file_.read(name, slab);
    } catch (const Error& error) {
      refuse(name, fmt::format("must hold real numbers, plain or compressed with gzip ({})",
                               error.what()));
    }
  }

  [[nodiscard]] Array read(const std::string& name, const Block& block) const {
    if (file_.has_attribute(name, "scale_factor") || file_.has_attribute(name, "add_offset")) {
      refuse(name, "is packed with scale_factor or add_offset; expected plain values");
    }
    const auto directions = directions_of(name, block.whole);
    check_axis_order(name, directions);

    // The two faces of a one-cell direction may be stored once: that gives a stride of zero.
    Slab slab = Slab::all(file_.extents(name));
    Shape stride{0, 0, 0};
    std::int64_t size = 1;
    for (auto axis = directions.size(); axis-- > 0;) {
      if (slab.whole[axis] == 1) continue;
      const int d = directions[axis];
      slab.begin[axis] = block.begin[d];
      slab.count[axis] = block.count[d];
      stride[d] = size;
      size *= block.count[d];
    }

    const auto values = read_values(name, slab);
    Array array(block);
    for (std::int64_t k = 0; k < block.count[2]; ++k) {
      for (std::int64_t j = 0; j < block.count[1]; ++j) {
        for (std::int64_t i = 0; i < block.count[0]; ++i) {
          const double value = values[i * stride[0] + j * stride[1] + k * stride[2]];
          if (!std::isfinite(value)) {
            refuse(name, fmt::format("has {} at [z, y, x] = [{}, {}, {}]; expected a finite value",
                                     std::isnan(value) ? "NaN" : "infinity", block.begin[2] + k,
                                     block.begin[1] + j, block.begin[0] + i));
          }
          array(i, j, k) = value;
        }
      }
    }
    return array;
  }

  std::filesystem::path path_;
  Hdf5File file_;
  Shape cells_{};
  std::array<bool, 3> periodic_{};
};

}  // namespace

std::unique_ptr<StateReader> open_initial_file(const Case& problem) {
  return as_input(
      [&] { return std::make_unique<InitialFile>(problem.initial.file.value(), problem); });
}

}  // namespace sotto
