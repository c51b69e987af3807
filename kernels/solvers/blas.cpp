#include "solvers/blas.hpp"

#include <KokkosBlas1_axpby.hpp>
#include <KokkosBlas1_dot.hpp>
#include <KokkosBlas1_scal.hpp>

#include "mesh/device_access.hpp"
#include "mesh/team.hpp"

namespace sotto::blas {
namespace {

/// Hands `operation` the two fields' Views; short ones on a CPU are not worth waking threads for.
template <class Operation>
auto on_views(const FloatField& x, const FloatField& y, const Operation& operation) {
  const DeviceAccess access;
#if defined(KOKKOS_ENABLE_SERIAL) && !defined(SOTTO_FLAT_LOOPS)
  constexpr std::size_t worth_threads = 8192;
  using Short = Kokkos::View<float*, Kokkos::Serial, Kokkos::MemoryUnmanaged>;
  if (x.values.size() < worth_threads) return operation(Short(x.values), Short(y.values));
#endif
  return operation(x.values, y.values);
}

}  // namespace

void scale(double a, const FloatField& x, const FloatField& y) {
  on_views(x, y, [a](auto from, auto to) { KokkosBlas::scal(to, static_cast<float>(a), from); });
}

void combine(double a, const FloatField& x, double b, const FloatField& y) {
  on_views(x, y, [a, b](auto from, auto to) {
    KokkosBlas::axpby(static_cast<float>(a), from, static_cast<float>(b), to);
  });
}

double dot(const Box& box, const FloatField& x, const FloatField& y) {
  double sum = on_views(x, y, [](auto a, auto b) -> double { return KokkosBlas::dot(a, b); });
  if (box.team != nullptr) box.team->combine(&sum, 1, 0);
  return sum;
}

}  // namespace sotto::blas
