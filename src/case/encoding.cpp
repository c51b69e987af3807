#include "case/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <optional>

#include "case/text.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> convert(std::string_view bytes, const char* from,
                                   const char* to = "UTF-8") {
  std::string input(bytes);
  std::string output(4 * input.size() + 4, '\0');
  char* read = input.data();
  char* write = output.data();
  std::size_t unread = input.size();
  std::size_t room = output.size();

  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  iconv(converter, &read, &unread, &write, &room);
  iconv_close(converter);

  if (unread > 0) return std::nullopt;
  output.resize(output.size() - room);
  return output;
}

/// A case file starts with a byte-order mark or an ASCII character, and either gives these away.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 4) return nullptr;
  if (bytes.substr(2, 2) == "\0\0"sv) return "UTF-32LE";
  if (starts_with(bytes, "\0\0"sv)) return "UTF-32BE";
  if (starts_with(bytes, "\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
  if (starts_with(bytes, "\xFE\xFF") || bytes[0] == '\0') return "UTF-16BE";
  return nullptr;
}

/// Western words have an accent here and there. Other scripts, and damaged UTF-8, show as runs
/// of bytes beyond ASCII, or as the pairs that UTF-8 makes of accented letters.
bool looks_western(std::string_view line) {
  int run = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    run = (line[i] & 0x80) != 0 ? run + 1 : 0;
    if (run > 3 || (line[i] == '\xC3' && is_utf8(line.substr(i, 2)))) return false;
  }
  return true;
}

/// A code page leaves no mark, so the guess is refused where it is doubtful and would matter.
std::optional<std::string> from_code_page(std::string_view bytes) {
  std::string text;
  for (int number = 1; !bytes.empty(); ++number) {
    const std::string_view line = bytes.substr(0, std::min(bytes.find('\n'), bytes.size() - 1) + 1);
    bytes.remove_prefix(line.size());
    if (is_utf8(line)) {
      text += line;
      continue;
    }
    if (!looks_western(line.substr(0, line.find('#')))) {
      throw InputError(
          fmt::format("line {} is neither UTF-8 nor Latin-1; save the file as UTF-8", number));
    }
    auto decoded = convert(line, "WINDOWS-1252");
    if (!decoded) decoded = convert(line, "ISO-8859-1");
    if (!decoded) return std::nullopt;
    text += *decoded;
  }
  return text;
}

std::optional<std::string> to_utf8(std::string_view bytes) {
  if (const char* wide = wide_encoding(bytes)) return convert(bytes, wide);
  if (is_utf8(bytes)) return std::string(bytes);
  if (bytes.find('\0') != std::string::npos) return std::nullopt;
  if (starts_with(bytes, "\xEF\xBB\xBF")) bytes.remove_prefix(3);
  return from_code_page(bytes);
}

}  // namespace

bool is_utf8(std::string_view bytes) {
  // By way of UTF-16, which has no room for the code points that Unicode forbids.
  return convert(bytes, "UTF-8", "UTF-16LE").has_value();
}

std::string decode_text(std::string_view bytes) {
  const std::optional<std::string> decoded = to_utf8(bytes);
  if (!decoded || decoded->find('\0') != std::string::npos) {
    throw InputError(
        "this is not text, or it is damaged; a case file is TOML, best saved as UTF-8");
  }
  std::string_view text = *decoded;
  while (starts_with(text, "\uFEFF")) text.remove_prefix(3);
  return replaced(replaced(std::string(text), "\r\n", "\n"), "\r", "\n");
}

}  // namespace sotto
