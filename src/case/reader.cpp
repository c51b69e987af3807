#include "case/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "case/constants.hpp"
#include "case/expression.hpp"
#include "case/height_table.hpp"
#include "case/key_error.hpp"
#include "case/keys.hpp"
#include "case/text.hpp"

namespace sotto {
namespace {

const std::string& single(const Entry& entry) {
  if (entry.kind != Entry::Kind::single) throw InputError("takes one value, not a list");
  return entry.text;
}

const Words& list(const Entry& entry, std::size_t length, const char* form) {
  if (entry.items.size() == length) return entry.items;
  throw InputError(fmt::format("takes a list of {} values, {}{}", length, form,
                               entry.items.size() > length ? "; is there a decimal comma?" : ""));
}

std::size_t choose(const std::string& typed, const Words& words) {
  const auto squeezed = [](const std::string& word) { return replaced(plain_word(word), "-", ""); };
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (squeezed(words[i]) == squeezed(typed)) return i;
  }
  throw InputError(fmt::format("unknown choice {}; {}", excerpt(typed), suggestion(typed, words)));
}

/// The counts of "80x80" or "80,80". Formulas are refused here: 80*80 would pass for 6400.
Words split_counts(const std::string& typed) {
  const std::string text = replaced(replaced(lower_case(typed), "\u00D7", "x"), ",", "x") + 'x';
  Words counts;
  for (std::size_t start = 0; start < text.size(); start = text.find('x', start) + 1) {
    const std::string count(trimmed(text.substr(start, text.find('x', start) - start)));
    if (count.empty() || (count.size() > 1 && count[0] == '0') ||
        !std::all_of(count.begin(), count.end(), is_digit)) {
      throw InputError(fmt::format("cannot read {}; write [80, 80] or 80x80", excerpt(typed)));
    }
    counts.push_back(count);
  }
  return counts;
}

class Reader {
 public:
  explicit Reader(const Document& document)
      : document_(document), constants_(evaluate_constants(document)) {}

  void read(const Key& key) const {
    const Entry* entry = document_.find(key.name);
    if (entry == nullptr) return;
    blaming(key.name,
            [&] { std::visit([&](const auto& member) { read(*entry, member); }, key.member); });
  }

  [[nodiscard]] std::map<std::string, double> own_constants() const {
    std::map<std::string, double> own;
    for (const auto& constant : constants_) {
      if (document_.find("constants." + constant.first) != nullptr) own.insert(constant);
    }
    return own;
  }

 private:
  [[nodiscard]] double real(const std::string& text) const {
    return Expression(text, constants_, {})({});
  }

  [[nodiscard]] double whole(const std::string& text, double limit) const {
    const double value = real(text);
    if (value != std::floor(value)) {
      throw InputError(fmt::format("must be a whole number, not {}", value));
    }
    if (std::abs(value) > limit) throw InputError(fmt::format("{} is too large", value));
    return value;
  }

  [[nodiscard]] int integer(const std::string& text) const {
    return static_cast<int>(whole(text, std::numeric_limits<int>::max()));
  }

  void read(const Entry& entry, double& value) const { value = real(single(entry)); }
  void read(const Entry& entry, int& value) const { value = integer(single(entry)); }
  void read(const Entry& entry, std::string& text) const { text = single(entry); }

  void read(const Entry& entry, Formula& formula) const {
    formula = single(entry);
    if (!names_table(formula)) return;
    std::filesystem::path path;
    read(entry, path);
    formula = path.string();
  }

  void read(const Entry& entry, bool& flag) const {
    flag = choose(single(entry), {"false", "true", "no", "yes", "off", "on", "0", "1"}) % 2 == 1;
  }

  void read(const Entry& entry, std::uint64_t& value) const {
    const std::string& text = single(entry);
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error == std::errc() && stop == text.data() + text.size()) return;
    const double computed = whole(text, 0x1p53);
    if (computed < 0) throw InputError("must not be negative");
    value = static_cast<std::uint64_t>(computed);
  }

  void read(const Entry& entry, std::filesystem::path& path) const {
    if (single(entry).empty()) throw InputError("the file's name is empty");
    // What is typed on the command line starts from the working folder, as the shell completes it.
    path = std::filesystem::absolute(entry.overridden ? std::filesystem::path(entry.text)
                                                      : document_.folder / entry.text);
  }

  void read(const Entry& entry, VectorFormula& vector) const {
    const Words& components = list(entry, 3, "[x, y, z]");
    std::copy(components.begin(), components.end(), vector.begin());
  }

  template <std::size_t N>
  void read(const Entry& entry, std::array<double, N>& numbers) const {
    const Words& items = list(entry, N, N == 2 ? "[low, high]" : "[x, y, z]");
    for (std::size_t n = 0; n < N; ++n) numbers[n] = real(items[n]);
  }

  void read(const Entry& entry, Words& words) const {
    words = entry.kind == Entry::Kind::list ? entry.items : Words{entry.text};
  }

  void read(const Entry& entry, const Choice& choice) const {
    choice.set(choose(single(entry), choice.words));
  }

  template <class Value>
  void read(const Entry& entry, std::optional<Value>& value) const {
    read(entry, value.emplace());
  }

  template <class Value>
  void read(const Entry& entry, Value* value) const {
    read(entry, *value);
  }

  void read(const Entry& entry, CellCounts cells) const {
    const Words counts = entry.kind == Entry::Kind::list ? entry.items : split_counts(entry.text);
    if (counts.empty() || counts.size() > 3) throw InputError("takes one to three cell counts");
    for (std::size_t axis = 0; axis < counts.size(); ++axis) {
      (*cells.grid)[axis].cells = integer(counts[axis]);
    }
  }

  void read(const Entry& entry, Extent extent) const {
    const Words& ends = list(entry, 2, "[low, high]");
    extent.direction->low = real(ends[0]);
    extent.direction->high = real(ends[1]);
  }

  /// Throws if it is misspelt, which would otherwise be reported as an unknown name in a formula.
  [[nodiscard]] bool is_word(const std::string& text, const std::string& word) const {
    if (word.empty()) return false;
    if (text.size() >= std::min<std::size_t>(5, word.size()) && nearest(text, {word}) &&
        constants_.count(text) == 0 && std::all_of(text.begin(), text.end(), is_letter)) {
      choose(text, {word});
    }
    return plain_word(text) == word;
  }

  void read(const Entry& entry, FormulaOrWord value) const {
    if (!is_word(single(entry), value.word)) read(entry, value.formula);
  }

  void read(const Entry& entry, NumberOrWord value) const {
    if (is_word(single(entry), value.word)) return value.number->reset();
    read(entry, value.number);
  }

  void read(const Entry& entry, WallVelocity wall) const {
    if (entry.kind == Entry::Kind::list) return read(entry, wall.velocity);
    if (entry.text.find_first_of("0123456789(") != std::string::npos) list(entry, 3, "[u, v, w]");
    const std::size_t kind = choose(entry.text, {"no-slip", "free-slip", "outflow"});
    if (kind > 0) wall.velocity->reset();
    *wall.outflow = kind == 2;
  }

  const Document& document_;
  std::map<std::string, double> constants_;
};

/// What only a document can get wrong, because a Case has no way to say it.
void check_presence(const Document& document) {
  const auto has = [&](const std::string& key) { return document.find(key) != nullptr; };
  for (const auto& entry : document.entries) {
    for (const std::string& rival : rivals_of(entry.first)) {
      if (has(rival)) throw KeyError(entry.first, "cannot be given together with " + rival, rival);
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    for (int side = 0; side < 2; ++side) {
      const std::string opposite = wall_section(axis, 1 - side);
      if (has(wall_section(axis, side)) && !has(opposite)) {
        throw KeyError(wall_section(axis, side),
                       fmt::format("a wall needs its opposite; add [{}], or give neither for a "
                                   "periodic direction",
                                   opposite));
      }
    }
  }
  for (const std::string key : {"forcing.random.power", "forcing.random.wavenumbers"}) {
    if (has("forcing.random") && !has(key)) throw KeyError(key, "is missing");
  }
  if (!has("grid.cells")) throw KeyError("grid.cells", "is missing; write, say, cells = [64, 64]");
}

}  // namespace

Case read_case(const Document& document) {
  check_presence(document);
  Case problem;
  const Reader reader(document);
  problem.constants = reader.own_constants();
  const auto has = [&](const std::string& key) { return document.find(key) != nullptr; };
  add_sections(problem, has);
  for (const auto& entry : document.entries) add_named(problem, entry.first);
  for (const Key& key : keys_of(problem)) reader.read(key);
  for (const auto& entry : document.entries) {
    if (section_of(section_of(entry.first)) == "boundary" && is_moot(problem, entry.first)) {
      throw KeyError(entry.first, "is for full induction; give the wall a conductance",
                     "physics.induction");
    }
  }

  Case::Time& time = problem.time;
  if (time.steady == 0.0) time.steady.reset();
  if (!time.dt && !time.cfl) time.cfl = time.steady ? 1.0 : 0.5;
  if (time.steady && !has("time.scheme")) time.scheme = Case::Scheme::implicit_euler;
  if (!has("time.damp_ringing") && (has("time.scheme") || has("time.euler_steps"))) {
    time.damp_ringing = false;
  }
  return problem;
}

}  // namespace sotto
