#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/hdf5.hpp"

namespace sotto {

// A file's checksum is the wrapping sum of these terms. Each value is mixed with its dataset's name
// and its index in the whole, so the sum is the same however the datasets are cut into slabs.

std::uint64_t checksum_of_values(const std::string& name, const Slab& slab,
                                 const std::vector<double>& values);

std::uint64_t checksum_of_text(const std::string& text);

}  // namespace sotto
