// One rank of a run on GPUs that are made up. Its first argument says what it does:
//   place                prints its rank, the place that Kokkos is told, and how messages travel
//   closed               sends messages from memory that the host cannot touch
//   fit IDENTITY SHARES  checks a case against a GPU with room for so many ranks

#include <sys/mman.h>

#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

#include "mesh/team.hpp"
#include "run/memory.hpp"
#include "sotto/error.hpp"
#include "sotto/runtime.hpp"

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  const sotto::Runtime runtime;
  if (words.at(0) == "place") {
    std::printf("rank %d takes GPU %s, %s\n", runtime.rank(),
                std::getenv("OMPI_COMM_WORLD_LOCAL_RANK"),
                sotto::Team::reaches_device() ? "direct" : "staged");
  } else if (words[0] == "closed") {
    void* page = mmap(nullptr, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    sotto::try_messages_from(static_cast<float*>(page));
  } else {
    const sotto::Case problem = sotto::load_case("orszag-tang-3d", {"grid.cells=[128,128,128]"});
    const double room = std::stod(words.at(2)) * sotto::memory_per_rank(problem, {});
    sotto::require_memory(problem, {}, sotto::Gpu{words[1], room});
  }
} catch (const std::exception& error) {
  std::printf("refused: %s\n", error.what());
}
