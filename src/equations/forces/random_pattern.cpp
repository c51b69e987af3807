#include "equations/forces/random_pattern.hpp"

#include <complex>

#include "physics/induction.hpp"
#include "setup/noise.hpp"

namespace sotto {
namespace {

constexpr double half_turn = 3.141592653589793;
using Direction = std::array<double, 3>;

Direction unit_cross(const Direction& a, const Direction& b) {
  Direction c{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
  const double size = std::hypot(c[0], c[1], c[2]);
  for (double& component : c) component /= size;
  return c;
}

/// Draws at knots half a correlation time apart, joined by a Gaussian. The correlation over a delay
/// of s such times is then exp(-pi s^2 / 4), and the force is smooth enough for steps of second
/// order.
class SmoothNoise {
 public:
  explicit SmoothNoise(double correlation_times) : first_(std::floor(2 * correlation_times) - 9) {
    for (std::size_t n = 0; n < weights_.size(); ++n)
      weights_[n] = std::exp(-half_turn / 2 *
                             square(correlation_times - (first_ + static_cast<double>(n)) / 2));
  }

  std::complex<double> operator()(std::uint64_t stream) const {
    std::complex<double> sum;
    std::uint64_t knot =
        scramble(stream) + 2 * static_cast<std::int64_t>(std::fmod(first_, 0x1p61));
    for (const double weight : weights_) {
      sum += weight * std::complex(between_ones(scramble(knot)), between_ones(scramble(knot + 1)));
      knot += 2;
    }
    return sum;
  }

 private:
  double first_;
  std::array<double, 20> weights_{};
};

}  // namespace

RandomPattern::RandomPattern(Model& model)
    : model_(&model),
      given_(model.problem.forcing.random.value()),
      waves_(waves_in_band(model.problem)),
      values_(model.memory.vector("random force", model.mesh().layout())) {
  for (int axis = 0; axis < 3; ++axis) {
    int most = 0;
    for (const Wave& wave : waves_)
      most = std::max(most, std::abs(wave.periods[model.frame.user_axis(axis)]));
    tabulate(axis, most);
  }
  const std::size_t along_x = tables_[0][0].waves;
  const std::size_t in_plane = along_x * tables_[1][0].waves;
  const Box box = model.mesh().reach();
  for (std::vector<Phasor>& component : drawn_) component.resize(in_plane * tables_[2][0].waves);
  amplitudes_ = model.memory.reserve<Phasor>("random amplitudes", drawn_[0].size());
  partial_ = {model.memory.reserve<Phasor>("random planes", in_plane * box.extent(2)),
              model.memory.reserve<Phasor>("random rows", along_x * box.extent(1) * box.extent(2))};
}

/// A real series needs no negative waves along the first axis.
void RandomPattern::tabulate(int axis, int most_periods) {
  const Frame& frame = model_->frame;
  const Box box = model_->mesh().reach();
  const int least_periods = axis == 0 ? 0 : -most_periods;
  for (const bool staggered : {false, true}) {
    const std::vector<double> positions = frame.positions(axis, staggered);
    std::vector<Phasor> phases;
    for (int index = box.begin[axis]; index < box.end[axis]; ++index) {
      const double angle = half_turn * (positions[wide_reach + index] - frame.faces(axis).front()) /
                           frame.length(axis);
      // With no potential along a wall, no force points through it.
      const double taper = model_->mesh().line(axis).periodic ? 1 : std::sin(angle);
      for (int periods = least_periods; periods <= most_periods; ++periods)
        phases.push_back(
            {taper * std::cos(2 * periods * angle), taper * std::sin(2 * periods * angle)});
    }
    tables_[axis][staggered ? 1 : 0] = {model_->memory.copy_of("waves", phases),
                                        most_periods - least_periods + 1};
  }
}

void RandomPattern::draw_amplitudes(double time) {
  const Frame& frame = model_->frame;
  const SmoothNoise noise(time / given_.correlation_time);
  // A plane is stirred within itself, unless the force is to be helical.
  const bool in_plane = model_->mesh().dimensions() == 2 && given_.helicity == 0;
  for (const Wave& wave : waves_) {
    std::uint64_t stream = scramble(given_.seed);
    for (const int periods : wave.periods) stream = scramble(stream + periods);
    const Direction& k = wave.vector;
    const Direction first =
        unit_cross(k, k[0] == 0 && k[1] == 0 ? Direction{1, 0, 0} : Direction{0, 0, 1});
    const Direction second = unit_cross(k, first);
    const std::complex<double> right = std::sqrt(1 + given_.helicity) * noise(stream);
    const std::complex<double> left = std::sqrt(1 - given_.helicity) * noise(stream + 1);

    const int sign = wave.periods[frame.user_axis(0)] < 0 ? -1 : 1;
    std::size_t place = 0;
    for (int axis = 2; axis >= 0; --axis) {
      const int count = tables_[axis][0].waves;
      place = place * count +
              (sign * wave.periods[frame.user_axis(axis)] + (axis == 0 ? 0 : count / 2));
    }
    for (int axis = 0; axis < 3; ++axis) {
      const std::complex<double> helical(first[frame.user_axis(axis)],
                                         second[frame.user_axis(axis)]);
      const std::complex<double> potential =
          (in_plane ? right * (axis == 2 ? 1.0 : 0.0)
                    : right * helical + left * std::conj(helical)) /
          std::hypot(k[0], k[1], k[2]);
      drawn_[axis][place] = {potential.real(), sign * potential.imag()};
    }
  }
}

void RandomPattern::update() {
  const Mesh& mesh = model_->mesh();
  const Vector& potential = model_->scratch_vector;
  draw_amplitudes(model_->surroundings.time());
  for (int axis = 0; axis < 3; ++axis) {
    const auto table = [&](int along) { return tables_[along][along == axis ? 0 : 1]; };
    upload(drawn_[axis], amplitudes_);
    sum_waves(mesh.reach(), amplitudes_, {table(0), table(1), table(2)}, partial_, potential[axis]);
  }
  for (int axis = 0; axis < model_->now.in_plane().end; ++axis)
    take_curl(mesh, potential, axis, values_[axis]);
}

}  // namespace sotto
