#include "io/checksum.hpp"

#include <cstring>

namespace sotto {
namespace {

/// SplitMix64's output function. It is one-to-one, so no change to a single value goes unnoticed.
inline std::uint64_t mix(std::uint64_t bits) {
  bits += 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

std::uint64_t bits_of(double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return bits;
}

/// The index in the whole dataset of the slab's value number `offset`.
std::int64_t index_in_whole(const Slab& slab, std::int64_t offset) {
  std::int64_t index = 0;
  std::int64_t stride = 1;
  for (auto axis = slab.whole.size(); axis-- > 0;) {
    index += stride * (slab.begin[axis] + offset % slab.count[axis]);
    offset /= slab.count[axis];
    stride *= slab.whole[axis];
  }
  return index;
}

}  // namespace

std::uint64_t checksum_of_values(const std::string& name, const Slab& slab,
                                 const std::vector<double>& values) {
  std::uint64_t seed = checksum_of_text(name);
  for (const std::int64_t extent : slab.whole) seed = mix(seed + extent);

  const std::int64_t row_length = slab.count.empty() ? 1 : slab.count.back();
  std::uint64_t sum = 0;
  for (std::int64_t row = 0, size = slab.size(); row < size; row += row_length) {
    const std::uint64_t first = seed + index_in_whole(slab, row);
    for (std::int64_t i = 0; i < row_length; ++i) {
      sum += mix(mix(first + i) ^ bits_of(values[row + i]));
    }
  }
  return sum;
}

std::uint64_t checksum_of_text(const std::string& text) {
  std::uint64_t hash = text.size();
  for (const unsigned char byte : text) hash = mix(hash ^ byte);
  return hash;
}

}  // namespace sotto
