#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>

#include "io/layout.hpp"
#include "sotto/array.hpp"

namespace sotto {

/// Gives the scalar, or the vector component, of that name.
using FieldSource = std::function<Array(const std::string&)>;

/// Writes an HDF5 file that is also netCDF-4. It appears under its name only once it is whole.
void write_snapshot(const std::filesystem::path& path, const SnapshotLayout& layout,
                    std::int64_t step, double time, const FieldSource& field);

}  // namespace sotto
