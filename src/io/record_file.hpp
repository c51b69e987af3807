#pragma once

#include <map>

#include "io/snapshot.hpp"

namespace sotto {

/// Fields at the points of a grid, as statistics and planes have them.
struct RecordLayout {
  std::string title;
  std::array<std::vector<double>, 3> points;
  std::vector<std::string> fields;
  std::map<std::string, double> numbers;  ///< its attributes
};

/// Writes an HDF5 file that is also netCDF-4. It appears under its name only once it is whole.
void write_record(const std::filesystem::path& path, const RecordLayout& layout,
                  const FieldSource& field);

}  // namespace sotto
