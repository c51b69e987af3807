#include "io/ranks.hpp"

#include <hdf5.h>

#include <new>

#include "sotto/error.hpp"

namespace sotto::ranks {

#ifdef SOTTO_MPI

namespace {

int ask_world(int (*question)(MPI_Comm, int*), int answer_alone) {
  int started = 0;
  MPI_Initialized(&started);
  int answer = answer_alone;
  if (started != 0) question(MPI_COMM_WORLD, &answer);
  return answer;
}

void keep_largest(double* values, int size) {
  MPI_Allreduce(MPI_IN_PLACE, values, size, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
}

void broadcast(std::string& text, int root) {
  int length = static_cast<int>(text.size());
  MPI_Bcast(&length, 1, MPI_INT, root, MPI_COMM_WORLD);
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, root, MPI_COMM_WORLD);
}

}  // namespace

int index() { return ask_world(MPI_Comm_rank, 0); }
int count() { return ask_world(MPI_Comm_size, 1); }

int count_on_node() {
  if (count() == 1) return 1;
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  int size = 0;
  MPI_Comm_size(node, &size);
  MPI_Comm_free(&node);
  return size;
}

std::uint64_t sum(std::uint64_t term) {
  if (count() > 1) MPI_Allreduce(MPI_IN_PLACE, &term, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
  return term;
}

int share_file(std::int64_t access) {
  return H5Pset_fapl_mpio(access, MPI_COMM_WORLD, MPI_INFO_NULL);
}

int share_transfer(std::int64_t transfer) {
  return H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE);
}

#else

namespace {

void keep_largest(double* /*values*/, int /*size*/) {}
void broadcast(std::string& /*text*/, int /*root*/) {}

}  // namespace

int index() { return 0; }
int count() { return 1; }
int count_on_node() { return 1; }
std::uint64_t sum(std::uint64_t term) { return term; }
int share_file(std::int64_t /*access*/) { return 0; }
int share_transfer(std::int64_t /*transfer*/) { return 0; }

#endif

Votes poll(const std::function<Votes()>& action) {
  if (count() == 1) return action();

  constexpr char bad_input = 'i';
  constexpr char other = 'e';
  Votes votes{};
  std::string failure;  // its kind, and then its message
  try {
    votes = action();
  } catch (const InputError& error) {
    failure = bad_input + std::string(error.what());
  } catch (const std::bad_alloc&) {
    failure = other + std::string("out of memory");
  } catch (const std::exception& error) {
    failure = other + std::string(error.what());
  }

  const double precedence = failure.empty() ? 0 : count() - index();
  std::array<double, 4> message{precedence, votes[0], votes[1], votes[2]};
  keep_largest(message.data(), message.size());
  if (message[0] == 0) return {message[1], message[2], message[3]};
  broadcast(failure, count() - static_cast<int>(message[0]));
  if (failure[0] == bad_input) throw InputError(failure.substr(1));
  throw Error(failure.substr(1));
}

double largest(const std::function<double()>& action) {
  return poll([&] { return Votes{action()}; })[0];
}

void together(const std::function<void()>& action) {
  poll([&] {
    action();
    return Votes{};
  });
}

void on_first(const std::function<void()>& action) {
  together([&] {
    if (is_first()) action();
  });
}

std::string from_first(const std::function<std::string()>& action) {
  std::string text;
  on_first([&] { text = action(); });
  if (count() > 1) broadcast(text, 0);
  return text;
}

}  // namespace sotto::ranks
