#pragma once

#include <string>
#include <vector>

#include "io/layout.hpp"

namespace sotto {

struct XdmfEntry {
  std::string file;  ///< relative to the XDMF file, so that the folder may move
  double time = 0;
};

/// Describes the snapshots' fields in cells as a time series, for ParaView and VisIt.
std::string xdmf_text(const SnapshotLayout& layout, const std::vector<XdmfEntry>& entries);

}  // namespace sotto
