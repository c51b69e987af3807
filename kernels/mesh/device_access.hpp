#pragma once

// On a CPU, host code could read a field without copying it, and only a GPU would show the fault.
// So the checked build keeps device memory in pages that are closed, except while a kernel or a
// copy runs. In other builds this does nothing.

#include <cstddef>

namespace sotto {

#ifdef SOTTO_GUARD_DEVICE_MEMORY

char* take_guarded_memory(std::size_t bytes);
void release_guarded_memory(const char* data, std::size_t bytes);

/// Opens all device memory while it lives.
struct DeviceAccess {
  DeviceAccess();
  ~DeviceAccess();
  DeviceAccess(const DeviceAccess&) = delete;
  DeviceAccess& operator=(const DeviceAccess&) = delete;
};

#else

inline char* take_guarded_memory(std::size_t /*bytes*/) { return nullptr; }
inline void release_guarded_memory(const char* /*data*/, std::size_t /*bytes*/) {}

struct DeviceAccess {
  DeviceAccess() {}  // not trivial, or compilers would call each one unused
};

#endif

}  // namespace sotto
