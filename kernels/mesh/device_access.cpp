#include "mesh/device_access.hpp"

#include <sanitizer/asan_interface.h>

#include <algorithm>
#include <utility>
#include <vector>

namespace sotto {
namespace {

std::vector<std::pair<const void*, std::size_t>> guarded;

}  // namespace

void guard_device_memory(const void* data, std::size_t bytes) {
  guarded.emplace_back(data, bytes);
  __asan_poison_memory_region(data, bytes);
}

void release_device_memory(const void* data) {
  const auto found = std::find_if(guarded.begin(), guarded.end(),
                                  [&](const auto& region) { return region.first == data; });
  __asan_unpoison_memory_region(data, found->second);
  guarded.erase(found);
}

DeviceAccess::DeviceAccess() {
  for (const auto& region : guarded) __asan_unpoison_memory_region(region.first, region.second);
}

DeviceAccess::~DeviceAccess() {
  for (const auto& region : guarded) __asan_poison_memory_region(region.first, region.second);
}

}  // namespace sotto
