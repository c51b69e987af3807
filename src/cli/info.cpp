#include <fmt/format.h>

#include "cli/backend.hpp"
#include "io/hdf5.hpp"
#include "io/layout.hpp"
#include "platform/instructions.hpp"
#include "platform/mpi_session.hpp"
#include "run/memory.hpp"
#include "run/text.hpp"
#include "sotto/runtime.hpp"

namespace sotto::cli {
namespace {

ExitStatus info(const Arguments& /*arguments*/) {
  const auto row = [](const char* name, const auto& value) {
    fmt::print("{:<13}{}\n", name, value);
  };
  row("sotto", version());
  row("file format",
      fmt::format("{} for snapshots, {} for checkpoints", snapshot_format, checkpoint_format));
  row("built with", SOTTO_COMPILER);
  row("Kokkos", Runtime::kokkos_version());
  row("HDF5", hdf5_version());
  row("MPI", mpi_library().value_or("not built in; `make MPI=1` adds it"));
  row("libraries", SOTTO_LIBRARIES);
  row("back end", Runtime::backend());
  for (const char* backend : gpu_backends) row(backend, probe(backend).remark);
  if (has_cpu_backend()) row("CPU threads", Runtime().threads());
  if (has_cpu_backend()) row("vectors", vector_instructions());
  row("memory", format_bytes(memory_available()));
  return ExitStatus::done;
}

}  // namespace

Command info_command() {
  return {"info", "Print the version, the libraries, the back ends and this machine", {}, info};
}

}  // namespace sotto::cli
