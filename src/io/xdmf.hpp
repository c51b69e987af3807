#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/layout.hpp"

namespace sotto {

struct XdmfEntry {
  std::string file;  ///< relative to the XDMF file, so that the folder may move
  double time = 0;
  std::optional<std::vector<std::string>> vectors = {};  ///< if they may not be the layout's
};

/// Describes the snapshots' fields in cells as a time series, for ParaView and VisIt.
std::string xdmf_text(const SnapshotLayout& layout, const std::vector<XdmfEntry>& entries);

}  // namespace sotto
