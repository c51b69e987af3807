#pragma once
#include "case/order.hpp"

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace sotto {

/// Each file's `format_version`. It rises when older releases would misread the file.
inline constexpr std::int64_t snapshot_format = 1;
inline constexpr std::int64_t checkpoint_format = 3;
inline constexpr std::int64_t record_format = 1;

/// The name of the coordinate along a direction: "x" in cells, "x_face" on faces.
inline std::string coordinate_name(int direction, bool on_faces) {
  return "xyz"[direction] + std::string(on_faces ? "_face" : "");
}

/// Whether a snapshot's field lies on the faces normal to a direction, as u_x does for x.
inline bool lies_on_faces(const std::string& field, int direction) {
  const std::string suffix = "_" + coordinate_name(direction, false);
  return field == "u" + suffix || field == "B" + suffix || field == "A" + suffix;
}

inline bool lies_in_cells(const std::string& field) {
  return !lies_on_faces(field, 0) && !lies_on_faces(field, 1) && !lies_on_faces(field, 2);
}

/// What all the snapshots of a run share.
struct SnapshotLayout {
  std::string title;
  std::string case_text;
  std::array<std::vector<double>, 3> faces;
  std::vector<std::string> scalars;
  std::vector<std::string> vectors;  ///< in cells, with components NAME_x, NAME_y and NAME_z
  std::array<bool, 3> wide{};        ///< the directions of fourth order
};

}  // namespace sotto
