#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace sotto {

/// Counts or indices along x, y and z.
using Shape = std::array<std::int64_t, 3>;

/// The part of a field that this process holds: all of it, unless the run has several ranks.
struct Block {
  Shape whole{1, 1, 1};
  Shape begin{0, 0, 0};
  Shape count{1, 1, 1};

  [[nodiscard]] std::int64_t size() const { return count[0] * count[1] * count[2]; }
};

/// A field's values on the host, without ghost cells; x runs fastest.
struct Array {
  Block block;
  std::vector<double> values;
  bool single_precision = false;  ///< the values came from floats, and may be stored as such

  Array() = default;
  explicit Array(const Block& part) : block(part), values(part.size()) {}

  /// Indices count from the block's first point.
  double& operator()(std::int64_t i, std::int64_t j, std::int64_t k) {
    return values[i + block.count[0] * (j + block.count[1] * k)];
  }
  double operator()(std::int64_t i, std::int64_t j, std::int64_t k) const {
    return values[i + block.count[0] * (j + block.count[1] * k)];
  }
};

/// Takes a simulation's state piece by piece, so that only one field is on the host at a time.
class StateWriter {
 public:
  virtual ~StateWriter() = default;
  virtual void write_array(const std::string& name, const Array& array) = 0;
  virtual void write_numbers(const std::string& name, const std::vector<double>& numbers) = 0;
};

/// Gives back what a StateWriter took, bit for bit; nothing where the name is absent.
class StateReader {
 public:
  virtual ~StateReader() = default;
  virtual std::optional<Array> read_array(const std::string& name, const Block& block) = 0;
  virtual std::optional<std::vector<double>> read_numbers(const std::string& name) = 0;
};

}  // namespace sotto
