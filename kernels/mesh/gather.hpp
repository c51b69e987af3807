#pragma once

#include "mesh/field.hpp"
#include "mesh/team.hpp"

namespace sotto {

/// Each rank has written its own part of the values and zeros elsewhere; now all get the whole.
template <class T>
void gather(const Team& team, const Span<T>& values) {
  if (team.size() == 1) return;
  if (Kokkos::SpaceAccessibility<Device, Kokkos::HostSpace>::accessible || Team::reaches_device()) {
    Device().fence();
    team.sum(values.data(), values.size());
  } else {
    std::vector<T> staged = download(values);
    team.sum(staged.data(), staged.size());
    upload(staged, values);
  }
}

}  // namespace sotto
