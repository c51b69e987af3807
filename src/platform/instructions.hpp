#pragma once

namespace sotto {

/// The widest vector instructions that the CPU's kernels use. In a wheel the loader has chosen
/// them.
const char* vector_instructions();

}  // namespace sotto
