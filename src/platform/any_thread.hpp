#pragma once

namespace sotto {

/// Lets the calling thread launch kernels. The thread that created the Runtime must call it first,
/// and no two threads may use the solver at once.
void admit_this_thread();

}  // namespace sotto
