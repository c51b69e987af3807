#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "sotto/array.hpp"

namespace sotto {

/// Sizes or indices along a dataset's axes, slowest first: [z, y, x] for a field.
using Extents = std::vector<std::int64_t>;

/// A box within a dataset.
struct Slab {
  Extents whole;
  Extents begin;
  Extents count;

  static Slab of(const Block& block);
  static Slab all(const Extents& whole);

  [[nodiscard]] std::int64_t size() const;
};

/// An open HDF5 file. A failure throws Error with the path and the cause, and prints nothing.
///
/// Each rank reads by itself. A file is created by all ranks, which make the same calls, fail
/// together, and pass the same values to all but a slab.
class Hdf5File {
 public:
  enum class Mode { read, create };

  Hdf5File(std::filesystem::path path, Mode mode);
  ~Hdf5File();
  Hdf5File(const Hdf5File&) = delete;
  Hdf5File& operator=(const Hdf5File&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// A written file is whole only once this has returned.
  void close();

  /// Creates a float64 or float32 dataset, with any groups in its name, and fills each rank's slab.
  void write(const std::string& name, const Slab& slab, const std::vector<double>& values);
  void write_floats(const std::string& name, const Slab& slab, const std::vector<float>& values);
  void write(const std::string& name, const std::vector<double>& values);
  void write_text(const std::string& name, const std::string& text);

  [[nodiscard]] bool has(const std::string& name) const;
  /// The name of every dataset, in groups too.
  [[nodiscard]] std::vector<std::string> datasets() const;
  [[nodiscard]] Extents extents(const std::string& name) const;
  /// Converts from whichever numeric type the dataset has.
  [[nodiscard]] std::vector<double> read(const std::string& name, const Slab& slab) const;
  [[nodiscard]] std::vector<double> read(const std::string& name) const;
  [[nodiscard]] std::string read_text(const std::string& name) const;

  /// Attributes of the file as a whole.
  void set_attribute(const std::string& name, std::int64_t value);
  void set_attribute(const std::string& name, double value);
  void set_attribute(const std::string& name, const std::string& value);
  [[nodiscard]] std::int64_t integer_attribute(const std::string& name) const;
  [[nodiscard]] double real_attribute(const std::string& name) const;
  [[nodiscard]] std::string text_attribute(const std::string& name) const;

  [[nodiscard]] bool has_attribute(const std::string& dataset, const std::string& name) const;
  /// Of a dataset, or with "/" of the file. Empty if there is none.
  [[nodiscard]] std::vector<double> numbers_attribute(const std::string& object,
                                                      const std::string& name) const;

  /// Writes a dimension scale, which netCDF sees as a dimension with its coordinate variable.
  void write_coordinate(const std::string& name, const std::vector<double>& values);
  /// A dataset, and the coordinate of each of its axes.
  struct Axes {
    std::string dataset;
    std::vector<std::string> coordinates;
  };
  /// Call it once, for all datasets.
  void attach_coordinates(const std::vector<Axes>& datasets);
  /// The dimension scale of each axis, or else its label; empty where an axis has neither.
  [[nodiscard]] std::vector<std::string> axis_names(const std::string& dataset) const;
  /// False for the empty dataset by which netCDF records a dimension that has no coordinates.
  [[nodiscard]] bool holds_values(const std::string& dataset) const;

 private:
  class Handle;
  using Id = std::int64_t;

  Id check(Id result) const;
  void make_room(std::int64_t bytes);
  void write_slab(const std::string& name, const Slab& slab, Id stored, Id type,
                  const void* values);
  void write_whole(const std::string& name, const Extents& whole, Id stored, Id type,
                   const void* values);
  [[nodiscard]] Handle open_dataset(const std::string& name) const;
  [[nodiscard]] Handle create_dataset(const std::string& name, Id type, const Extents& whole);
  [[nodiscard]] Handle make_space(const Extents& extents) const;
  [[nodiscard]] Handle select(const Slab& slab) const;
  [[nodiscard]] Handle text_type(std::size_t size) const;
  void write_attribute(const std::string& name, Id type, const void* value);
  void read_attribute(const std::string& name, Id type, void* value) const;

  std::filesystem::path path_;
  Mode mode_;
  bool shared_;
  std::int64_t room_ = 0;
  Id id_ = -1;
};

/// HDF5 tidies up at exit, and crashes there if a file failed to close, as on a full disk. A
/// program that writes files calls this before any other use of HDF5.
void skip_hdf5_cleanup_at_exit();

std::string hdf5_version();

}  // namespace sotto
