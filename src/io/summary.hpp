#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "sotto/array.hpp"

namespace sotto {

enum class Status { running, finished, steady, stopped, failed };

/// How far the invariants have strayed from their first values, at worst.
struct Drifts {
  double mass = 0;            ///< relative
  double momentum = 0;        ///< of any component
  double mean_field = 0;      ///< of any component
  double dynamic_energy = 0;  ///< over K + M, less the energy supplied
  double max_div_B = 0;
};

/// What the steps of a run have cost, over all its sittings.
struct Effort {
  double seconds = 0;
  std::int64_t iterations = 0;
  std::int64_t krylov_iterations = 0;
  std::int64_t retries = 0;
};

/// The contents of summary.json; docs/outputs.md defines each key.
struct Summary {
  std::string title;
  Status status = Status::running;
  std::string reason;  ///< why the run stopped or failed
  std::vector<std::string> warnings;
  std::int64_t steps = 0;
  double time = 0;
  Shape cells{1, 1, 1};
  std::int64_t snapshots = 0;
  Effort effort;
  std::string backend;
  int threads = 1;
  int ranks = 1;
  Drifts drifts;
  std::map<std::string, std::string> versions;

  [[nodiscard]] double nanoseconds_per_cell_step() const;
};

std::string to_json(const Summary& summary);

}  // namespace sotto
