#include "io/foreign_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <utility>

#include "io/layout.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

constexpr int no_direction = -1;

int direction_named(const std::string& label) {
  const std::string name = skeleton(label);
  for (int d = 0; d < 3; ++d) {
    const std::string letter = coordinate_name(d, false);
    for (const std::string& spelling :
         {letter, letter + "face", letter + "f", letter + "c", "n" + letter}) {
      if (name == spelling) return d;
    }
  }
  return no_direction;
}

bool is_bare(const std::string& label) { return direction_named(label) == no_direction; }

/// A marker may be stored with other digits than the values are.
bool is_marker(double value, double marker) {
  return std::abs(value - marker) <= 6e-8 * std::abs(marker);
}

}  // namespace

std::string skeleton(const std::string& name) {
  std::string letters;
  for (const unsigned char letter : name) {
    if (letter != '_') letters += static_cast<char>(std::tolower(letter));
  }
  return letters;
}

void ForeignFile::refuse(const std::string& dataset, const std::string& fault) const {
  throw Error(fmt::format("dataset '{}' in {} {}", dataset, path().string(), fault));
}

std::optional<std::string> ForeignFile::coordinate(const std::string& name) const {
  if (has(name)) return holds_values(name) ? std::optional(name) : std::nullopt;
  for (const std::string& dataset : datasets()) {
    if (skeleton(dataset) == skeleton(name) && extents(dataset).size() == 1 &&
        holds_values(dataset)) {
      return dataset;
    }
  }
  return std::nullopt;
}

/// The direction along each axis of a dataset, or none for an axis of one value. Axes without a
/// label are in the order [z, y, x], and directions with one cell may be left out.
std::vector<int> ForeignFile::directions_of(const std::string& dataset, const Shape& cells,
                                            const Shape& whole) const {
  const Extents shape = extents(dataset);
  const std::vector<std::string> labels = axis_names(dataset);
  std::vector<std::size_t> long_axes;
  int unlabelled = 0;
  for (std::size_t axis = 0; axis < shape.size(); ++axis) {
    // Three bare axes are [z, y, x], and any before those hold one value, as a time's does.
    const std::size_t from_last = shape.size() - 1 - axis;
    const bool misplaced = shape.size() >= 3 && from_last < 3 && cells[from_last] > 1 &&
                           std::all_of(labels.begin(), labels.end(), is_bare);
    if (shape[axis] == 1 && !misplaced) continue;
    long_axes.push_back(axis);
    if (is_bare(labels[axis])) ++unlabelled;
  }
  const bool any_order = unlabelled < std::min<int>(long_axes.size(), 2);

  std::array<int, 3> order{2, 1, 0};
  do {
    for (unsigned left_out = 0; left_out < 8; ++left_out) {
      std::vector<int> directions(shape.size(), no_direction);
      std::size_t next = 0;
      const auto place = [&](int d) {
        if (cells[d] == 1 && (left_out & (4U >> d)) != 0) return true;
        if (next == long_axes.size()) return false;
        const std::size_t axis = long_axes[next++];
        const int labelled = direction_named(labels[axis]);
        directions[axis] = d;
        return shape[axis] == whole[d] && (labelled == d || labelled == no_direction);
      };
      if (std::all_of(order.begin(), order.end(), place) && next == long_axes.size()) {
        return directions;
      }
    }
  } while (any_order && std::prev_permutation(order.begin(), order.end()));

  const bool labelled = unlabelled < static_cast<int>(long_axes.size());
  refuse(dataset, fmt::format("has shape [{}]{}; expected [{}, {}, {}], indexed [z, y, x]{}",
                              fmt::join(shape, ", "),
                              labelled ? fmt::format(" along [{}]", fmt::join(labels, ", ")) : "",
                              whole[2], whole[1], whole[0],
                              whole == cells ? "" : ", with n + 1 faces along its own direction"));
}

std::vector<double> ForeignFile::read_values(const std::string& dataset, const Slab& slab) const {
  if (has_attribute(dataset, "scale_factor") || has_attribute(dataset, "add_offset")) {
    refuse(dataset, "is packed with scale_factor or add_offset; expected plain values");
  }
  try {
    return read(dataset, slab);
  } catch (const Error& error) {
    refuse(dataset,
           fmt::format("must hold real numbers, plain or compressed with gzip ({})", error.what()));
  }
}

void ForeignFile::require_data(const std::string& dataset, const Array& array) const {
  std::vector<std::pair<double, std::string>> markers{
      {9.969209968386869e36, "netCDF's default fill value"}};
  for (const std::string name : {"_FillValue", "missing_value"}) {
    for (const double marker : numbers_attribute(dataset, name)) {
      if (std::isfinite(marker))
        markers.emplace_back(marker, fmt::format("its {}, {:g},", name, marker));
    }
  }
  const Block& block = array.block;
  for (std::int64_t n = 0; n < block.size(); ++n) {
    const auto refuse_value = [&](const std::string& what, const char* expected) {
      const std::int64_t row = n / block.count[0];
      refuse(dataset, fmt::format("has {} at [z, y, x] = [{}, {}, {}]; expected {}", what,
                                  block.begin[2] + row / block.count[1],
                                  block.begin[1] + row % block.count[1],
                                  block.begin[0] + n % block.count[0], expected));
    };
    const double value = array.values[n];
    if (!std::isfinite(value))
      refuse_value(std::isnan(value) ? "NaN" : "infinity", "a finite value");
    for (const auto& [marker, what] : markers) {
      if (is_marker(value, marker)) refuse_value(what, "no missing data");
    }
  }
}

Array ForeignFile::read_field(const std::string& dataset, const Shape& cells,
                              const Block& block) const {
  const std::vector<int> directions = directions_of(dataset, cells, block.whole);

  // The two faces of a one-cell direction may be stored once: that gives a stride of zero.
  Slab slab = Slab::all(extents(dataset));
  Shape stride{0, 0, 0};
  std::int64_t size = 1;
  for (auto axis = directions.size(); axis-- > 0;) {
    const int d = directions[axis];
    if (d == no_direction) continue;
    slab.begin[axis] = block.begin[d];
    slab.count[axis] = block.count[d];
    stride[d] = size;
    size *= block.count[d];
  }

  const std::vector<double> values = read_values(dataset, slab);
  Array array(block);
  for (std::int64_t k = 0; k < block.count[2]; ++k) {
    for (std::int64_t j = 0; j < block.count[1]; ++j) {
      for (std::int64_t i = 0; i < block.count[0]; ++i) {
        array(i, j, k) = values[i * stride[0] + j * stride[1] + k * stride[2]];
      }
    }
  }
  require_data(dataset, array);
  return array;
}

}  // namespace sotto
