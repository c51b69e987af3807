// A Kokkos Tools library, as Nsight's and rocprof's connectors are. It prints each name it hears.

#include <cstdint>
#include <cstdio>
#include <set>
#include <string>

namespace {

void hear(const char* kind, const char* name) {
  static std::set<std::string> heard;
  if (heard.insert(name).second) std::printf("tool heard %s: %s\n", kind, name);
}

}  // namespace

extern "C" {

void kokkosp_begin_parallel_for(const char* name, std::uint32_t /*device*/, std::uint64_t* /*id*/) {
  hear("kernel", name);
}

void kokkosp_begin_parallel_reduce(const char* name, std::uint32_t /*device*/,
                                   std::uint64_t* /*id*/) {
  hear("reduction", name);
}

void kokkosp_push_profile_region(const char* name) { hear("region", name); }
}
