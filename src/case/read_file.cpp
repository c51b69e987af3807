#include "case/read_file.hpp"

#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "sotto/error.hpp"

namespace sotto {

std::string read_file(const std::string& name, const char* what, std::size_t limit) {
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(name.c_str(), "rb"), close);
  std::string bytes;
  std::array<char, 1 << 14> piece{};
  while (file && bytes.size() <= limit) {
    const std::size_t count = std::fread(piece.data(), 1, piece.size(), file.get());
    bytes.append(piece.data(), count);
    if (count < piece.size()) break;
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw InputError(fmt::format("{}: cannot read the {}: {}", name, what, std::strerror(errno)));
  }
  return bytes;
}

}  // namespace sotto
