#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/hdf5.hpp"

namespace sotto {

/// Equal for names that differ only in letter case and underscores.
std::string skeleton(const std::string& name);

/// An HDF5 or netCDF-4 file that any program may have written. Faults throw Error.
class ForeignFile : public Hdf5File {
 public:
  explicit ForeignFile(const std::filesystem::path& path) : Hdf5File(path, Mode::read) {}

  [[noreturn]] void refuse(const std::string& dataset, const std::string& fault) const;

  /// The dataset that holds the values of a coordinate such as "x_face", if there is one.
  [[nodiscard]] std::optional<std::string> coordinate(const std::string& name) const;

  /// A block of a field on a grid of `cells`. Refuses another shape, and any value that is missing
  /// or not finite.
  [[nodiscard]] Array read_field(const std::string& dataset, const Shape& cells,
                                 const Block& block) const;

 private:
  [[nodiscard]] std::vector<int> directions_of(const std::string& dataset, const Shape& cells,
                                               const Shape& whole) const;
  [[nodiscard]] std::vector<double> read_values(const std::string& dataset, const Slab& slab) const;
  void require_data(const std::string& dataset, const Array& array) const;
};

}  // namespace sotto
