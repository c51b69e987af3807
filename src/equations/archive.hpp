#pragma once

#include <string>
#include <vector>

#include "setup/model.hpp"

namespace sotto {

/// A checkpoint, being written or read, so that one list of entries serves both ways. The names of
/// entries are part of the format: never change one.
class Archive {
 public:
  Archive(const Model& model, StateWriter& writer) : model_(&model), writer_(&writer) {}
  Archive(const Model& model, StateReader& reader) : model_(&model), reader_(&reader) {}

  [[nodiscard]] bool reading() const { return reader_ != nullptr; }

  /// Reading these throws InputError if the entry is missing.
  void number(const std::string& name, double& value);
  void list(const std::string& name, std::vector<double>& values);
  void field(const std::string& name, const Field& values, const Staggering& staggering);
  void field(const std::string& name, const FloatField& values, const Staggering& staggering);
  /// The components, as `prefix` and the user's name for each axis.
  void vector(const std::string& prefix, const Vector& values);

  /// For entries that older formats lack: the values then stay as they are. Returns whether the
  /// entry is there.
  bool optional(const std::string& name, const std::vector<double*>& values);

 private:
  const Model* model_;
  StateWriter* writer_ = nullptr;
  StateReader* reader_ = nullptr;
};

}  // namespace sotto
