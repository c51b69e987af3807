#include "platform/mpi_session.hpp"

#include "platform/launcher.hpp"

#ifdef SOTTO_MPI

#include <mpi.h>
#include <sched.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <thread>
#include <vector>

namespace sotto {
namespace {

using namespace std::chrono_literals;

/// Ranks that have failed meet here, clear of the messages that the others still wait for.
MPI_Comm failures = MPI_COMM_NULL;

bool started() {
  int answer = 0;
  MPI_Initialized(&answer);
  return answer != 0;
}

/// The ranks on this node.
struct Node {
  MPI_Comm ranks = MPI_COMM_NULL;
  int rank = 0;
  int size = 0;

  Node() {
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &ranks);
    MPI_Comm_rank(ranks, &rank);
    MPI_Comm_size(ranks, &size);
  }
  ~Node() { MPI_Comm_free(&ranks); }
  Node(const Node&) = delete;
  Node& operator=(const Node&) = delete;
};

bool completes_within(std::chrono::milliseconds patience, MPI_Request& request) {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  int done = 0;
  while (done == 0 && std::chrono::steady_clock::now() < deadline) {
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    std::this_thread::sleep_for(1ms);
  }
  return done != 0;
}

/// Tells the higher ranks that this one has failed, and listens for the same from a lower one.
bool is_lowest_to_fail(int rank, int size) {
  MPI_Request request = MPI_REQUEST_NULL;
  for (int higher = rank + 1; higher < size; ++higher) {
    MPI_Isend(nullptr, 0, MPI_BYTE, higher, 0, failures, &request);
    MPI_Request_free(&request);
  }
  MPI_Irecv(nullptr, 0, MPI_BYTE, MPI_ANY_SOURCE, 0, failures, &request);
  return !completes_within(1s, request);
}

}  // namespace

std::optional<std::string> mpi_library() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  // The name and the version come first, and then a page of details.
  std::string name(text.data(), std::strcspn(text.data(), ",\n"));
  std::replace(name.begin(), name.end(), '\t', ' ');
  return name;
}

void start_mpi() {
  if (started() || !launched_rank()) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_dup(MPI_COMM_WORLD, &failures);
  std::atexit([] {
    int stopped = 0;
    MPI_Finalized(&stopped);
    if (stopped == 0) MPI_Finalize();
  });
}

int share_of_cores() {
  if (!started()) return 0;
  cpu_set_t ours{};
  sched_getaffinity(0, sizeof ours, &ours);
  std::array<int, CPU_SETSIZE> claims{};
  for (int core = 0; core < CPU_SETSIZE; ++core) claims[core] = CPU_ISSET(core, &ours) ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, claims.data(), claims.size(), MPI_INT, MPI_SUM, Node().ranks);

  int rivals = 1;
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &ours)) rivals = std::max(rivals, claims[core]);
  }
  return rivals == 1 ? 0 : std::max(CPU_COUNT(&ours) / rivals, 1);
}

int rank_on_node() { return started() ? Node().rank : launched_rank_on_node(); }

int ranks_sharing(const std::string& thing) {
  if (!started()) return 1;
  const Node node;
  const std::uint64_t ours = std::hash<std::string>()(thing);
  std::vector<std::uint64_t> all(node.size);
  MPI_Allgather(&ours, 1, MPI_UINT64_T, all.data(), 1, MPI_UINT64_T, node.ranks);
  return static_cast<int>(std::count(all.begin(), all.end(), ours));
}

void fail_on_all_ranks(int status, const std::function<void()>& report) {
  start_mpi();
  if (failures == MPI_COMM_NULL) return report();
  int rank = 0;
  int size = 0;
  MPI_Comm_rank(failures, &rank);
  MPI_Comm_size(failures, &size);

  MPI_Request everyone = MPI_REQUEST_NULL;
  MPI_Ibarrier(failures, &everyone);
  if (completes_within(2s, everyone)) {
    if (rank == 0) report();
    // The launcher kills the rest as soon as one rank exits, so none may leave before the report.
    MPI_Bcast(&status, 1, MPI_INT, 0, failures);
    // MPI_Finalize would have HDF5 close a file whose writing has failed, and crash there.
    std::_Exit(status);
  }
  if (is_lowest_to_fail(rank, size)) {
    report();
  } else {
    std::this_thread::sleep_for(10s);
  }
  MPI_Abort(MPI_COMM_WORLD, status);
}

}  // namespace sotto

#else

namespace sotto {

std::optional<std::string> mpi_library() { return std::nullopt; }
void start_mpi() {}
int share_of_cores() { return 0; }
int rank_on_node() { return launched_rank_on_node(); }
int ranks_sharing(const std::string& /*thing*/) { return 1; }
void fail_on_all_ranks(int /*status*/, const std::function<void()>& report) { report(); }

}  // namespace sotto

#endif
