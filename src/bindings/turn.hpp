#pragma once

#include <mutex>

namespace sotto::bindings {

/// Starts the process's one Runtime unless it runs already, and returns its number of threads.
/// With 0 any number will do. Throws InputError if it runs with another.
int start_runtime(int threads);

/// The right to use the solver, which one thread has at a time.
class Turn {
 public:
  /// Waits for it. Throws Error in a forked process whose parent had started OpenMP's threads.
  Turn();

 private:
  std::unique_lock<std::mutex> lock_;
};

}  // namespace sotto::bindings
