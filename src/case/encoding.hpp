#pragma once

#include <string>
#include <string_view>

namespace sotto {

bool is_utf8(std::string_view bytes);

/// UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, -16 or -32, Windows-1252 or
/// Latin-1. Throws InputError if the bytes are not text.
std::string decode_text(std::string_view bytes);

}  // namespace sotto
