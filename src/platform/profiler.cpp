#include "sotto/profiler.hpp"

#include <algorithm>
#include <chrono>
#include <map>

#include "diagnostics/triad.hpp"
#include "mesh/portability.hpp"
#include "sotto/error.hpp"

namespace sotto {

namespace tools = Kokkos::Tools::Experimental;

struct Profiler::Implementation {
  using Time = std::chrono::steady_clock::time_point;
  using Entries = std::map<std::string, Entry, std::less<>>;
  struct Running {
    Entry* entry;
    Time start;
  };

  static Running begin(Entries& entries, std::string_view name, Entry::Kind kind) {
    auto found = entries.find(name);
    if (found == entries.end()) found = entries.emplace(name, Entry{std::string(name), kind}).first;
    return {&found->second, std::chrono::steady_clock::now()};
  }

  static void end(std::vector<Running>& running) {
    if (running.empty()) return;
    const auto [entry, start] = running.back();
    running.pop_back();
    ++entry->calls;
    entry->seconds +=
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  void begin_kernel(const char* name, Entry::Kind kind) {
    if (!open_regions.empty()) open_kernels.push_back(begin(kernels, name, kind));
  }

  void begin_region(const char* name) {
    path.assign(open_regions.empty() ? "" : open_regions.back().entry->name);
    path.append(path.empty() ? "" : "/").append(name);
    open_regions.push_back(begin(regions, path, Entry::Kind::region));
  }

  tools::EventSet other_tool = tools::get_callbacks();
  Entries regions, kernels;
  std::vector<Running> open_regions, open_kernels;
  std::string path;
};

namespace {

/// Kokkos's hooks are plain functions, with no room for a pointer to their owner.
Profiler::Implementation* active_profiler = nullptr;

template <auto Hook, class... Arguments>
void pass_on(Arguments... arguments) {
  if (const auto hook = active_profiler->other_tool.*Hook) hook(arguments...);
}

template <auto Hook, Profiler::Entry::Kind Kind>
void on_kernel_begin(const char* name, std::uint32_t device, std::uint64_t* id) {
  pass_on<Hook>(name, device, id);
  active_profiler->begin_kernel(name, Kind);
}

template <auto Hook>
void on_kernel_end(std::uint64_t id) {
  Device().fence();
  active_profiler->end(active_profiler->open_kernels);
  pass_on<Hook>(id);
}

}  // namespace

Profiler::Profiler() : self_(std::make_unique<Implementation>()) {
  if (active_profiler != nullptr) throw Error("only one Profiler may live at a time");
  active_profiler = self_.get();
  using Hooks = tools::EventSet;
  using Kind = Entry::Kind;
  tools::set_begin_parallel_for_callback(on_kernel_begin<&Hooks::begin_parallel_for, Kind::kernel>);
  tools::set_end_parallel_for_callback(on_kernel_end<&Hooks::end_parallel_for>);
  tools::set_begin_parallel_reduce_callback(
      on_kernel_begin<&Hooks::begin_parallel_reduce, Kind::reduction>);
  tools::set_end_parallel_reduce_callback(on_kernel_end<&Hooks::end_parallel_reduce>);
  tools::set_push_region_callback([](const char* name) {
    pass_on<&Hooks::push_region>(name);
    active_profiler->begin_region(name);
  });
  tools::set_pop_region_callback([] {
    active_profiler->end(active_profiler->open_regions);
    pass_on<&Hooks::pop_region>();
  });
}

Profiler::~Profiler() {
  tools::set_callbacks(self_->other_tool);
  active_profiler = nullptr;
}

std::vector<Profiler::Entry> Profiler::entries() const {
  std::vector<Entry> all;
  for (const auto& [name, entry] : self_->regions) all.push_back(entry);
  for (const auto& [name, entry] : self_->kernels) all.push_back(entry);
  std::stable_sort(all.begin() + self_->regions.size(), all.end(),
                   [](const Entry& a, const Entry& b) { return a.seconds > b.seconds; });
  return all;
}

double triad_bandwidth() { return measure_triad(); }

}  // namespace sotto
