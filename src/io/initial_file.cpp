#include "io/initial_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "io/initial_contents.hpp"
#include "io/layout.hpp"
#include "io/ranks.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

double largest_magnitude(const std::vector<double>& values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

/// Whatever goes wrong with an input file is the input's fault, and stops every rank.
template <class Action>
auto as_input(const Action& action) {
  try {
    decltype(action()) result{};
    ranks::together([&] { result = action(); });
    return result;
  } catch (const Error& error) {
    throw InputError(fmt::format("initial.file: {}", error.what()));
  }
}

/// A snapshot is known by the case that it carries.
std::optional<Case> case_of_snapshot(const ForeignFile& file) {
  try {
    return parse_case(file.text_attribute("case"));
  } catch (const Error&) {
    return std::nullopt;
  }
}

class HdfInitialFile : public InitialFile {
 public:
  explicit HdfInitialFile(const Case& problem)
      : file_(problem.initial.file.value()),
        gas_(problem.physics.fluid == Case::Fluid::gas),
        source_(case_of_snapshot(file_)),
        contents_(list_contents(file_, problem, source_.has_value())),
        lines_(pair_grids(file_, problem)),
        cells_{lines_[0].cells_from(), lines_[1].cells_from(), lines_[2].cells_from()} {}

  [[nodiscard]] bool holds(const std::string& field) const override {
    return contents_.datasets.count(field) > 0;
  }

  [[nodiscard]] std::optional<Array> read_array(const std::string& field,
                                                const Block& block) const override {
    if (!holds(field)) return std::nullopt;
    Quantity quantity;
    quantity.positive = field == "density" || (field == "temperature" && gas_);
    for (int d = 0; d < 3; ++d) {
      if (lies_on_faces(field, d)) quantity.face_direction = d;
    }
    Array array = on_grid(quantity, block, [&](const Block& part) { return read(field, part); });
    if (const int d = quantity.face_direction; d >= 0 && lines_[d].periodic) {
      const double size = ranks::largest([&] { return largest_magnitude(array.values); });
      return as_input([&] {
        require_periodic(field, d, size);
        return std::move(array);
      });
    }
    return array;
  }

  [[nodiscard]] Array read_total_pressure(const Block& block) const override {
    return on_grid({-1, true}, block, [&](const Block& part) {
      Array product = read("density", part);
      const Array temperature = read("temperature", part);
      for (std::int64_t n = 0; n < part.size(); ++n) product.values[n] *= temperature.values[n];
      return product;
    });
  }

  [[nodiscard]] double time() const override {
    return as_input([&] {
      // xarray keeps the attribute as it was, whichever time its coordinate has come to hold.
      const std::vector<double> times =
          file_.has("time") ? file_.read("time") : file_.numbers_attribute("/", "time");
      if (times.size() == 1 && std::isfinite(times[0])) return times[0];
      throw Error(fmt::format(
          "time.start = \"file\" needs one number named 'time', as an attribute or a dataset of {}",
          file_.path().string()));
    });
  }

  [[nodiscard]] const std::optional<Case>& snapshot_case() const override { return source_; }

  [[nodiscard]] bool interpolated() const override {
    return std::any_of(lines_.begin(), lines_.end(),
                       [](const LinePair& line) { return line.from != line.to; });
  }

  [[nodiscard]] std::vector<std::string> notes() const override {
    std::vector<std::string> notes;
    for (const auto& [field, dataset] : contents_.datasets) {
      if (field != dataset) notes.push_back(fmt::format("'{}' is read as {}", dataset, field));
    }
    if (interpolated()) {
      notes.push_back(fmt::format("its fields are interpolated from another grid, of {} cells",
                                  fmt::join(cells_, " x ")));
    }
    return notes;
  }

  [[nodiscard]] std::vector<std::string> unused() const override { return contents_.unused; }

 private:
  [[nodiscard]] Array read(const std::string& field, const Block& part) const {
    return file_.read_field(contents_.datasets.at(field), cells_, part);
  }

  [[nodiscard]] Array on_grid(const Quantity& quantity, const Block& block,
                              const BlockSource& source) const {
    return as_input(
        [&] { return interpolated() ? regrid(lines_, quantity, block, source) : source(block); });
  }

  /// The solver never looks at the last face of a periodic direction, so a jump would go unseen.
  /// The ranks share the plane's rows.
  void require_periodic(const std::string& field, int direction, double size) const {
    Block plane{cells_, {0, 0, 0}, cells_};
    ++plane.whole[direction];
    plane.count[direction] = 1;
    const int shared =
        std::max_element(plane.count.begin(), plane.count.end()) - plane.count.begin();
    const std::int64_t rows = plane.count[shared];
    plane.begin[shared] = rows * ranks::index() / ranks::count();
    plane.count[shared] = rows * (ranks::index() + 1) / ranks::count() - plane.begin[shared];
    if (plane.size() == 0) return;
    const Array first = read(field, plane);
    plane.begin[direction] = cells_[direction];
    const Array last = read(field, plane);

    for (std::size_t i = 0; i < first.values.size(); ++i) {
      if (std::abs(last.values[i] - first.values[i]) <= 1e-5 * size) continue;
      file_.refuse(contents_.datasets.at(field),
                   fmt::format("has {:g} on a first face and {:g} on the last; expected them to be "
                               "equal, since {} is periodic",
                               first.values[i], last.values[i], coordinate_name(direction, false)));
    }
  }

  ForeignFile file_;
  bool gas_;
  std::optional<Case> source_;
  Contents contents_;
  std::array<LinePair, 3> lines_;
  Shape cells_;  ///< the file's
};

}  // namespace

std::unique_ptr<InitialFile> open_initial_file(const Case& problem) {
  return as_input([&] { return std::make_unique<HdfInitialFile>(problem); });
}

}  // namespace sotto
