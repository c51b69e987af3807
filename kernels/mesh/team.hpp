#pragma once

#include <cstddef>
#include <string>

namespace sotto {

/// The ranks that share a grid. Without MPI there is one.
class Team {
 public:
  /// Every rank of the program.
  Team();
  static Team alone() {
    Team team;
    team.rank_ = 0;
    team.size_ = 1;
    return team;
  }

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }

  /// Adds the first `sums` values over the ranks and keeps the largest of the next `maxima`, in one
  /// message. Every rank gets the same bits.
  void combine(double* values, int sums, int maxima) const;
  void sum(float* values, std::size_t count) const;
  void sum(double* values, std::size_t count) const;
  /// The text of the lowest rank that has one.
  [[nodiscard]] std::string first_text(const std::string& text) const;

  /// A buffer to send to one neighbour, and one to fill from it; rank -1 stands for nobody.
  struct Message {
    int rank;
    const void* send;
    void* receive;
  };
  void swap(const Message& low, const Message& high, std::size_t bytes) const;

  /// Whether messages may be sent straight from a GPU's memory: as this variable says, 0 or 1, or
  /// else as MPI does.
  static bool reaches_device();
  static constexpr const char* gpu_aware_variable = "SOTTO_GPU_AWARE_MPI";

 private:
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace sotto
