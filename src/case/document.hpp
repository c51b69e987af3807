#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace sotto {

/// What a key was given. Numbers and switches are kept as text, so "0.5" and 0.5 are the same.
struct Entry {
  enum class Kind { single, list, section };
  Kind kind = Kind::single;
  std::string text;                ///< of a single value
  std::vector<std::string> items;  ///< of a list
  std::string origin;              ///< "file:line", or the override
  bool overridden = false;
};

/// A case as it was written, before any value is given a meaning.
struct Document {
  std::string source;                    ///< the file's name, for messages
  std::filesystem::path folder;          ///< where the file's relative paths start
  std::map<std::string, Entry> entries;  ///< by full key

  /// Throws InputError if the key is unknown, with a suggestion, or is there already.
  void add(const std::string& key, const Entry& entry);

  [[nodiscard]] const Entry* find(const std::string& key) const;

  /// Where the key was given, or else its section, or else the file.
  [[nodiscard]] std::string origin_of(std::string key) const;
};

/// The full key of `name` in `section`: in lower case, unless it names a constant.
std::string key_in(const std::string& section, const std::string& name);

/// Adds the keys of TOML text, each with its line as origin, or with `origin` if that is given.
void add_toml(Document& document, const std::string& text, const std::string& origin = {});

/// Applies changes of the form "section.key=value", in order.
void apply_overrides(Document& document, const std::vector<std::string>& overrides);

}  // namespace sotto
