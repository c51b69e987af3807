#include "case/encoding.hpp"

#include <iconv.h>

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

std::optional<std::string> to_utf8(std::string_view bytes) {
  if (const char* wide = wide_encoding(bytes)) return convert(bytes, wide);
  if (is_utf8(bytes)) return std::string(bytes);
  if (starts_with(bytes, "\xEF\xBB\xBF")) bytes.remove_prefix(3);
  if (auto text = convert(bytes, "WINDOWS-1252")) return text;
  return convert(bytes, "ISO-8859-1");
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
