#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sotto/array.hpp"
#include "sotto/case.hpp"

namespace sotto {

/// What an initial file may hold, by the names that a snapshot has for them.
inline constexpr std::array initial_fields{"density", "pressure", "temperature", "u_x", "u_y",
                                           "u_z",     "B_x",      "B_y",         "B_z"};

/// A case's initial.file, seen on the case's grid. Every rank makes the same calls. They throw
/// InputError, naming the dataset, for whatever cannot be read without a guess.
class InitialFile {
 public:
  virtual ~InitialFile() = default;

  [[nodiscard]] virtual bool holds(const std::string& field) const = 0;
  /// Nothing if the file does not hold the field.
  [[nodiscard]] virtual std::optional<Array> read_array(const std::string& field,
                                                        const Block& block) const = 0;
  /// Density times temperature, multiplied before any interpolation so that the gas law survives.
  [[nodiscard]] virtual Array read_total_pressure(const Block& block) const = 0;
  [[nodiscard]] virtual double time() const = 0;

  /// That of the run that wrote the file, if it is a snapshot.
  [[nodiscard]] virtual const std::optional<Case>& snapshot_case() const = 0;
  /// Its grid is not the case's.
  [[nodiscard]] virtual bool interpolated() const = 0;
  /// How the file was understood, where that is not plain.
  [[nodiscard]] virtual std::vector<std::string> notes() const = 0;
  /// The datasets that have no part in the state.
  [[nodiscard]] virtual std::vector<std::string> unused() const = 0;
};

std::unique_ptr<InitialFile> open_initial_file(const Case& problem);

}  // namespace sotto
