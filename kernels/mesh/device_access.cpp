#include "mesh/device_access.hpp"

#include <sanitizer/asan_interface.h>
#include <sys/mman.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <new>

namespace sotto {
namespace {

/// All allocations share one stretch of huge pages, so that one quick call opens or closes them.
constexpr std::size_t huge_page = std::size_t{2} << 20U;
constexpr std::size_t arena_size = std::size_t{4} << 30U;
std::size_t arena_used = 0;
int live_allocations = 0;

std::size_t round_up(std::size_t bytes, std::size_t unit) {
  return (bytes + unit - 1) / unit * unit;
}

char* map_arena() {
  void* const mapped =
      mmap(nullptr, arena_size + huge_page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const auto address = reinterpret_cast<std::uintptr_t>(mapped);
  char* const start = static_cast<char*>(mapped) + (round_up(address, huge_page) - address);
  madvise(start, arena_size, MADV_HUGEPAGE);
  return start;
}

char* arena() {
  static char* const start = map_arena();
  return start;
}

void protect_arena(int access) {
  if (mprotect(arena(), round_up(arena_used, huge_page), access) == 0) return;
  std::perror("cannot guard device memory");
  std::abort();
}

}  // namespace

char* take_guarded_memory(std::size_t bytes) {
  constexpr std::size_t gap = 64;
  const std::size_t taken = round_up(bytes, gap) + gap;
  if (taken > arena_size - arena_used) throw std::bad_alloc();
  char* const data = arena() + arena_used;
  arena_used += taken;
  ++live_allocations;
  // AddressSanitizer goes on seeing overruns, and uses after release.
  __asan_poison_memory_region(data, taken);
  __asan_unpoison_memory_region(data, bytes);
  return data;
}

void release_guarded_memory(const char* data, std::size_t bytes) {
  __asan_poison_memory_region(data, bytes);
  if (--live_allocations == 0) arena_used = 0;
}

DeviceAccess::DeviceAccess() { protect_arena(PROT_READ | PROT_WRITE); }
DeviceAccess::~DeviceAccess() { protect_arena(PROT_NONE); }

}  // namespace sotto
