#include "operators/waves.hpp"

#include "mesh/loop.hpp"

namespace sotto {
namespace {

/// From [outer][wave][inner] to [outer][point][inner].
void sum_along(const WaveTable& table, std::int64_t outer, std::int64_t inner,
               const Span<Phasor>& from, const Span<Phasor>& to) {
  const std::int64_t points = static_cast<std::int64_t>(table.phases.size()) / table.waves;
  for_all(
      "waves: partial sums", outer * points * inner, KOKKOS_LAMBDA(std::int64_t n) {
        const std::int64_t line = n / inner;
        const std::int64_t first = line / points * table.waves * inner + (n - line * inner);
        Phasor sum;
        for (int wave = 0; wave < table.waves; ++wave) {
          const Phasor a = from(first + wave * inner);
          const Phasor phase = table.phases(line % points * table.waves + wave);
          sum.real += a.real * phase.real - a.imaginary * phase.imaginary;
          sum.imaginary += a.real * phase.imaginary + a.imaginary * phase.real;
        }
        to(n) = sum;
      });
}

}  // namespace

void sum_waves(const Box& box, const Span<Phasor>& amplitudes,
               const std::array<WaveTable, 3>& tables, const std::array<Span<Phasor>, 2>& partial,
               const Field& result) {
  const WaveTable& along_x = tables[0];
  const Span<Phasor>& rows = partial[1];
  sum_along(tables[2], 1, std::int64_t{tables[1].waves} * along_x.waves, amplitudes, partial[0]);
  sum_along(tables[1], box.extent(2), along_x.waves, partial[0], rows);
  for_each_point(
      "waves", box, SOTTO_LAMBDA(auto at) {
        const std::int64_t row =
            std::int64_t{at.k - box.begin[2]} * box.extent(1) + at.j - box.begin[1];
        double sum = 0;
        for (int wave = 0; wave < along_x.waves; ++wave) {
          const Phasor a = rows(row * along_x.waves + wave);
          const Phasor phase =
              along_x.phases(std::int64_t{at.i - box.begin[0]} * along_x.waves + wave);
          sum += a.real * phase.real - a.imaginary * phase.imaginary;
        }
        result(at) = sum;
      });
}

}  // namespace sotto
