#include <fmt/format.h>

#include "case/encoding.hpp"
#include "case/key_error.hpp"
#include "case/read_file.hpp"
#include "case/reader.hpp"
#include "case/shipped.hpp"

namespace sotto {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t largest_file = 1 << 20;

std::string text_of(std::string_view bytes, const std::string& source) {
  return blaming(source, [&] {
    if (bytes.size() > largest_file) {
      throw InputError("a case file may be at most 1 MB; give large fields through initial.file");
    }
    return decode_text(bytes);
  });
}

Case resolve(std::string_view bytes, Document document, const Overrides& overrides) {
  add_toml(document, text_of(bytes, document.source));
  const bool is_empty = document.entries.empty();
  apply_overrides(document, overrides);
  try {
    Case problem = read_case(document);
    validate(problem);
    return problem;
  } catch (const KeyError& error) {
    std::string message = fmt::format("{}: {}", document.origin_of(error.key), error.what());
    if (const Entry* other = document.find(error.other_key)) {
      message += fmt::format(" (see {})", other->origin);
    }
    if (is_empty) message += " (the file has no keys)";
    throw InputError(message);
  }
}

}  // namespace

Case parse_case(const std::string& toml, const Overrides& overrides) {
  return resolve(toml, {"case", {}, {}}, overrides);
}

Case load_case(const std::string& file_or_name, const Overrides& overrides) {
  const fs::path path = file_or_name;
  std::error_code unreadable;
  const fs::file_status status = fs::status(path, unreadable);
  // A folder does not hide a shipped case: it is often that case's own output.
  const bool is_folder = fs::is_directory(status);
  if (path.has_parent_path() || (fs::exists(status) && !is_folder)) {
    return resolve(read_file(file_or_name, "case file", largest_file),
                   {file_or_name, path.parent_path(), {}}, overrides);
  }

  const ShippedCase* shipped = nullptr;
  try {
    shipped = &shipped_case(file_or_name);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}, and {}", file_or_name,
                                 is_folder ? "this is a folder" : "no such file", error.what()));
  }
  return resolve(shipped->text, {std::string(shipped->name), {}, {}}, overrides);
}

}  // namespace sotto
