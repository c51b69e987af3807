#pragma once

// On a CPU, host code could read a field without copying it, and only a GPU would show the fault.
// So the checked build has AddressSanitizer poison device memory, except while a kernel or a copy
// runs. In other builds this does nothing.

#include <cstddef>

namespace sotto {

/// Opens all device memory while it lives.
class DeviceAccess {
 public:
  DeviceAccess();
  ~DeviceAccess();
  DeviceAccess(const DeviceAccess&) = delete;
  DeviceAccess& operator=(const DeviceAccess&) = delete;
};

#ifdef SOTTO_GUARD_DEVICE_MEMORY
void guard_device_memory(const void* data, std::size_t bytes);
void release_device_memory(const void* data);
#else
inline void guard_device_memory(const void* /*data*/, std::size_t /*bytes*/) {}
inline void release_device_memory(const void* /*data*/) {}
inline DeviceAccess::DeviceAccess() = default;
inline DeviceAccess::~DeviceAccess() = default;
#endif

}  // namespace sotto
