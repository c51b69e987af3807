#include <malloc.h>
#include <unistd.h>

#include <cstdio>
#include <new>
#include <string_view>

#include "cli/backend.hpp"
#include "io/hdf5.hpp"
#include "platform/launcher.hpp"
#include "platform/mpi_session.hpp"
#include "sotto/error.hpp"
#include "sotto/runtime.hpp"

namespace sotto::cli {
namespace {

ExitStatus fail(ExitStatus status, const char* message) {
  fail_on_all_ranks(static_cast<int>(status),
                    [&] { std::fprintf(stderr, "sotto: error: %s\n", message); });
  return status;
}

/// Each file's buffers would otherwise go back to the system, and be faulted in again for the next.
void keep_freed_memory() {
#ifdef M_TRIM_THRESHOLD
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
  mallopt(M_MMAP_THRESHOLD, 2 << 20);
#endif
}

ExitStatus run_program(int argc, char** argv) try {
  if (argc == 2 && std::string_view(argv[1]) == probe_word) {
    ignore_launcher();
    alarm(120);  // a driver in a bad state may never answer
    std::puts(Runtime().device().c_str());
    return ExitStatus::done;
  }
  keep_freed_memory();
  skip_hdf5_cleanup_at_exit();
  const ExitStatus status = dispatch(
      {run_command(), resume_command(), plot_command(), check_command(), cases_command(),
       keys_command(), verify_command(), bench_command(), crosscheck_command(), info_command()},
      argc, argv);
  if (std::fflush(stdout) != 0) throw Error("cannot write to standard output");
  return status;
} catch (const InputError& error) {
  return fail(ExitStatus::bad_input, error.what());
} catch (const SolverError& error) {
  return fail(ExitStatus::solver_failed, error.what());
} catch (const std::bad_alloc&) {
  return fail(ExitStatus::error, "out of memory");
} catch (const std::exception& error) {
  return fail(ExitStatus::error, error.what());
}

}  // namespace
}  // namespace sotto::cli

int main(int argc, char** argv) { return static_cast<int>(sotto::cli::run_program(argc, argv)); }
