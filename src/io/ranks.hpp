#pragma once

// How the ranks of a run keep in step around files, clocks and signals. Until MPI starts there is
// one rank. From count_on_node() on, every rank must make the call, and an action makes none.

#include <array>
#include <cstdint>
#include <functional>
#include <string>

namespace sotto::ranks {

int index();
int count();
/// The first rank alone prints, and looks after the folder.
inline bool is_first() { return index() == 0; }

int count_on_node();
/// Wraps around, as a checksum does.
std::uint64_t sum(std::uint64_t term);

using Votes = std::array<double, 3>;

/// Runs the action on each rank and gives the largest of each vote, in one message. If it throws on
/// any rank, all throw the lowest such rank's InputError or Error.
Votes poll(const std::function<Votes()>& action);

// These share a failure in the same way.
double largest(const std::function<double()>& action);
void together(const std::function<void()>& action);
void on_first(const std::function<void()>& action);
std::string from_first(const std::function<std::string()>& action);

/// Turns a list of HDF5 file access properties to MPI-IO among all ranks, or one of transfer
/// properties to collective writing. Negative on failure.
int share_file(std::int64_t access);
int share_transfer(std::int64_t transfer);

}  // namespace sotto::ranks
