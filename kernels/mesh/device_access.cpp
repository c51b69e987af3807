#include "mesh/device_access.hpp"

#ifdef SOTTO_GUARD_DEVICE_MEMORY

#include <sanitizer/asan_interface.h>

#include <map>

namespace sotto {
namespace {

std::map<const void*, std::size_t> guarded;

}  // namespace

void guard_device_memory(const void* data, std::size_t bytes) {
  guarded[data] = bytes;
  ASAN_POISON_MEMORY_REGION(data, bytes);
}

void release_device_memory(const void* data) {
  ASAN_UNPOISON_MEMORY_REGION(data, guarded[data]);
  guarded.erase(data);
}

DeviceAccess::DeviceAccess() {
  for (const auto& [data, bytes] : guarded) ASAN_UNPOISON_MEMORY_REGION(data, bytes);
}

DeviceAccess::~DeviceAccess() {
  for (const auto& [data, bytes] : guarded) ASAN_POISON_MEMORY_REGION(data, bytes);
}

}  // namespace sotto

#endif
