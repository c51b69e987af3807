#pragma once

// What the history says of walls, and of the flow between them.

#include "equations/flow/account.hpp"
#include "sotto/diagnostics.hpp"

namespace sotto {

/// The mean temperature as the main stream weighs it. Zero if no wall heats.
double measure_bulk_temperature(const Model& model, const Transport& transport);

/// `row` must hold the momentum.
void add_wall_columns(const Model& model, const Account& account, Diagnostics& row);

}  // namespace sotto
