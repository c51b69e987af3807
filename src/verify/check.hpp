#pragma once

#include <string>
#include <vector>

namespace sotto::verify {

/// The closed interval in which a measurement must lie. A NaN lies in none.
struct Expectation {
  double low;
  double high;
  std::string text;
  int digits = 3;  ///< enough significant digits of a measurement to judge it by eye
};

Expectation at_most(double limit);
Expectation at_least(double limit);
Expectation between(double low, double high);
Expectation exactly(double value);
Expectation within_percent(double percent, double value);
/// Whatever rounds to this number as it is printed: "2.4" stands for 2.35 to 2.45.
Expectation rounds_to(const std::string& printed);
/// An order of convergence. The margin is for the next term of the error, on a finite grid.
Expectation order(int nominal);

/// A relative error of 1e-16 a step, all of one sign, over ten thousand steps.
inline Expectation round_off() { return at_most(1e-12); }
/// The same in a difference quotient, which divides it by a cell's width or by a time step.
inline Expectation round_off_in_derivative() { return at_most(1e-11); }
/// For a control: an error too large to be taken for round-off.
inline Expectation beyond_round_off() { return at_least(1e-8); }

/// Where expected values come from; docs/validation.md gives the references.
namespace source {
inline constexpr const char* paper = "Yanaoka";
inline constexpr const char* identity = "identity";
inline constexpr const char* theory = "theory";
inline constexpr const char* exact = "exact";
inline constexpr const char* numpy = "NumPy";
inline constexpr const char* spectral = "spectral";
inline constexpr const char* spectral_512 = "512^3";
inline constexpr const char* le_quere = "Le Quere";
inline constexpr const char* smolentsev = "Smolentsev";
inline constexpr const char* chandrasekhar = "Chandra.";
inline constexpr const char* botella = "Botella";
inline constexpr const char* gartling = "Gartling";
inline constexpr const char* alex = "ALEX";
inline constexpr const char* athena = "Athena++";
inline constexpr const char* mcnally = "McNally";
inline constexpr const char* roberts = "Roberts";
inline constexpr const char* moser = "Moser";
inline constexpr const char* control = "control";
}  // namespace source

/// One row of the table.
struct Check {
  std::string quantity;
  double measured;
  Expectation expected;
  std::string source;

  [[nodiscard]] bool passed() const {
    return expected.low <= measured && measured <= expected.high;
  }
};

/// What one study found.
struct Findings {
  std::string study;
  std::string title;
  std::vector<Check> checks;
  double seconds = 0;
};

}  // namespace sotto::verify
