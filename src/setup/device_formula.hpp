#pragma once

#include <list>

#include "case/term.hpp"
#include "operators/program.hpp"
#include "setup/model.hpp"

namespace sotto {

/// A formula of position, time and the state, evaluated by a kernel. Fields are averaged to where
/// it lies. The parts that do not depend on them are stored, and evaluated only when they change.
class DeviceFormula {
 public:
  enum Moment { midpoint, level };
  struct Place {
    Staggering staggering = in_cells;
    Moment moment = midpoint;
    bool with_reach = false;  ///< also beyond the points that this rank owns; not for the state
  };

  /// `key` is to blame for it.
  DeviceFormula(Model& model, std::string key, const Term& term, const Place& place);

  /// Sets `result` to it, plus `base` if that exists, at the surroundings' time.
  void evaluate(const Field& result, const Field& base = {});
  /// The same, and throws InputError where it is not finite.
  void evaluate_strictly(const Field& result);
  [[nodiscard]] const std::string& key() const { return key_; }

 private:
  struct Stored;
  struct Code {
    std::vector<Instruction> instructions;
    std::vector<Tap> taps;
  };
  /// Returns the depth of stack that it needs.
  int compile(const Term& term, Code& code, bool is_whole);
  void load(const Field& field, const Staggering& staggering, Code& code) const;

  Model* model_;
  std::string key_;
  Place place_;
  int volatility_;
  Program program_;
  std::vector<Term> numbers_;  ///< its parts that depend on time alone
  std::list<Stored> stored_;
};

struct DeviceFormula::Stored {
  DeviceFormula formula;
  Field values;
  std::optional<double> time = {};  ///< at which they were found
};

/// A field of the state, by its name in snapshots.
inline Term field_term(const std::string& name) {
  return Term::variable(name == "temperature" ? "T" : name);
}

}  // namespace sotto
