#pragma once

#include <string>

namespace sotto {

/// Stops just past `limit` bytes, so that a vast or endless file is refused at once. Throws
/// InputError, which calls the file `what`.
std::string read_file(const std::string& name, const char* what, std::size_t limit);

}  // namespace sotto
