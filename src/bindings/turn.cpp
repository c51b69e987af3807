#include "bindings/turn.hpp"

#include <fmt/format.h>
#include <pthread.h>

#include <cstdlib>

#include "platform/any_thread.hpp"
#include "platform/launcher.hpp"
#include "sotto/error.hpp"
#include "sotto/runtime.hpp"

namespace sotto::bindings {
namespace {

struct Process {
  std::mutex solver;
  const Runtime* runtime = nullptr;
  int threads = 0;
  bool lost_threads = false;
};

/// Never destroyed, nor is its Runtime: Python may free a simulation at any point of its exit.
Process& process() {
  static auto* const only = new Process;
  return *only;
}

/// A child gets the solver between two calls, but none of OpenMP's threads.
void watch_for_forks() {
  pthread_atfork([] { process().solver.lock(); }, [] { process().solver.unlock(); },
                 [] {
                   process().lost_threads = process().threads > 1;
                   process().solver.unlock();
                 });
}

}  // namespace

int start_runtime(int threads) {
  const Turn turn;
  Process& self = process();
  if (self.runtime == nullptr) {
    ignore_launcher();  // under mpirun, each Python has simulations of its own
    self.runtime = new Runtime(threads);
    self.threads = self.runtime->threads();
    admit_this_thread();
    watch_for_forks();
    // A daemon thread must be out of the solver before the libraries' globals go.
    std::atexit([] { process().solver.lock(); });
  } else if (threads > 0 && threads != self.threads) {
    throw InputError(
        fmt::format("threads: this process's first simulation fixed them at {}", self.threads));
  }
  return self.threads;
}

Turn::Turn() : lock_(process().solver) {
  if (process().lost_threads) {
    throw Error(
        "this process was forked from one whose simulations use several threads. Start it with "
        "multiprocessing's \"spawn\", or give the first simulation threads=1");
  }
  if (process().runtime != nullptr) admit_this_thread();
}

}  // namespace sotto::bindings
