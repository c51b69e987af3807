#pragma once

// Each GPU back end is a program of its own, in ../lib/sotto from the command.

#include <array>
#include <string>

#include "cli/command.hpp"

namespace sotto::cli {

inline constexpr std::array gpu_backends{"cuda", "hip"};

/// As the first word, these make a program say what device it finds, or keep a command to itself.
inline constexpr const char* probe_word = "--probe-device";
inline constexpr const char* chosen_word = "--back-end-chosen";

struct Probe {
  bool built = false;
  bool usable = false;
  std::string remark;  ///< the device's name, or why there is none
};

/// Tries a back end in a child process, where a missing driver or an abort does no harm.
Probe probe(const std::string& backend);

/// Throws InputError, with the reason, unless the back end works here.
void require_backend(const std::string& backend);

Parameter backend_parameter();

/// Replaces this process by the program of the back end that the arguments choose. Returns if that
/// is this one.
void hand_over(const Arguments& arguments, char** argv);

}  // namespace sotto::cli
