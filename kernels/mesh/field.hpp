#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "mesh/index.hpp"

namespace sotto {

/// A View that does not count references, so that kernels capture it for nothing.
template <class T>
using Span = Kokkos::View<T*, Kokkos::MemoryUnmanaged>;

/// One value at each point of a Layout. A Memory owns the values.
template <class T>
struct FieldOf {
  Span<T> values;

  template <class At>
  SOTTO_INLINE T& operator()(At at) const {
    return values(at.offset);
  }
  [[nodiscard]] bool exists() const { return values.size() > 0; }
};

/// Three components, each on its own faces or edges.
template <class T>
struct VectorOf {
  FieldOf<T> components[3];

  SOTTO_INLINE const FieldOf<T>& operator[](int axis) const { return components[axis]; }
  [[nodiscard]] bool exists() const { return components[0].exists(); }
};

using Field = FieldOf<double>;
using Vector = VectorOf<double>;
/// Corrections and preconditioners need few digits, and cost half as much with them.
using FloatField = FieldOf<float>;
using FloatVector = VectorOf<float>;

void clear(const Field& field);
void clear(const FloatField& field);
void copy(const Field& from, const Field& to);
void copy(const Vector& from, const Vector& to);

/// The only ways between host and device. The host's copy is always separate, on a CPU too.
void upload_bytes(const void* host, void* device, std::size_t bytes);
void download_bytes(const void* device, void* host, std::size_t bytes);

template <class T>
void upload(const std::vector<T>& values, const Span<T>& span) {
  upload_bytes(values.data(), span.data(), values.size() * sizeof(T));
}

template <class T>
std::vector<T> download(const Span<T>& span) {
  std::vector<T> values(span.size());
  download_bytes(span.data(), values.data(), values.size() * sizeof(T));
  return values;
}

/// Owns device memory. All of it is taken during set-up, so that a step allocates nothing.
class Memory {
 public:
  /// One that only counts hands out handles to nothing, and needs no device.
  enum Use { allocating, counting };

  explicit Memory(Use use = allocating) : use_(use) {}
  ~Memory();
  Memory(const Memory&) = delete;
  Memory& operator=(const Memory&) = delete;

  [[nodiscard]] Use use() const { return use_; }
  [[nodiscard]] double bytes() const { return bytes_; }

  /// Not initialised: a CPU spends no real memory on it until it is first written.
  template <class T>
  Span<T> reserve(const std::string& label, std::size_t count) {
    return Span<T>(static_cast<T*>(allocate(label, count * sizeof(T))), count);
  }

  template <class T = double>
  FieldOf<T> field(const std::string& label, const Layout& layout) {
    return zeros<T>(label, layout.size);
  }

  template <class T = double>
  FieldOf<T> zeros(const std::string& label, std::size_t count) {
    FieldOf<T> field{reserve<T>(label, count)};
    if (use_ == allocating) clear(field);
    return field;
  }

  template <class T = double>
  VectorOf<T> vector(const std::string& label, const Layout& layout) {
    return {{field<T>(label + " x", layout), field<T>(label + " y", layout),
             field<T>(label + " z", layout)}};
  }

  template <class T>
  Span<T> copy_of(const std::string& label, const std::vector<T>& values) {
    Span<T> span = reserve<T>(label, values.size());
    if (use_ == allocating) upload(values, span);
    return span;
  }

 private:
  void* allocate(const std::string& label, std::size_t bytes);

  Use use_;
  std::size_t count_ = 0;
  double bytes_ = 0;
  std::vector<Kokkos::View<char*>> views_;
};

}  // namespace sotto
