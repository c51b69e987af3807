#pragma once

// A simulation's state in the user's terms.

#include "driver/stepper.hpp"

namespace sotto {

Diagnostics report_diagnostics(const Model& model, const Stepper& stepper);

std::vector<std::string> snapshot_fields(const Model& model);
Array report_field(const Model& model, const Account& account, const std::string& name);

}  // namespace sotto
