#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace sotto {

/// Times every kernel and region while it lives, through the Kokkos Tools hooks. A tool library
/// that is loaded as well keeps getting its calls. One at a time, within a Runtime's life.
class Profiler {
 public:
  struct Entry {
    enum class Kind { region, kernel, reduction };
    std::string name;  ///< a region's includes those around it: "step/pressure/helmholtz"
    Kind kind;
    std::int64_t calls = 0;
    double seconds = 0;
  };

  Profiler();
  ~Profiler();
  Profiler(const Profiler&) = delete;
  Profiler& operator=(const Profiler&) = delete;

  /// The regions in order of name, then the kernels that ran inside any, slowest first.
  [[nodiscard]] std::vector<Entry> entries() const;

  struct Implementation;

 private:
  std::unique_ptr<Implementation> self_;
};

/// The STREAM triad on the device, in bytes a second, counting 24 bytes an element.
double triad_bandwidth();

}  // namespace sotto
