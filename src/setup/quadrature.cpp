#include "setup/quadrature.hpp"

#include <algorithm>
#include <cmath>

namespace sotto {
namespace {

/// Lobatto's rule with four points, and Kronrod's with three more, halving where they disagree.
/// Both take in the ends, so a kink cannot hide beside one.
struct Halving {
  const std::function<double(double)>& function;
  double size = 0;
  int pieces_left = 400;

  /// `share` is that of this piece in the whole.
  double mean(double begin, double end, double share) {
    const double middle = (begin + end) / 2;
    const auto pair = [&](double place) {
      const double low = function(middle - place * (end - begin) / 2);
      const double high = function(middle + place * (end - begin) / 2);
      if (share == 1) size = std::max({size, std::abs(low), std::abs(high)});
      return (low + high) / 2;
    };
    const double ends = pair(1);
    const double inner = pair(std::sqrt(0.2));
    const double rough = (ends + 5 * inner) / 6;
    const double fine =
        (77 * ends + 432 * pair(std::sqrt(2.0 / 3)) + 625 * inner + 336 * function(middle)) / 1470;
    if (--pieces_left < 0) return NAN;
    if (!(share * std::abs(fine - rough) > 1e-14 * size)) return fine;
    return (mean(begin, middle, share / 2) + mean(middle, end, share / 2)) / 2;
  }
};

}  // namespace

std::optional<double> mean_between(const std::function<double(double)>& function, double begin,
                                   double end) {
  const double mean = Halving{function}.mean(begin, end, 1);
  return std::isfinite(mean) ? std::optional(mean) : std::nullopt;
}

}  // namespace sotto
