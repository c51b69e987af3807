#pragma once

#include <string>
#include <utility>

#include "sotto/error.hpp"

namespace sotto {

/// An error that knows its key, so that the reader can add where the key was given.
struct KeyError : InputError {
  std::string key;
  std::string other_key;  ///< the second party to a contradiction, if there is one

  KeyError(const std::string& at, const std::string& cause, std::string other = {})
      : InputError(at + ": " + cause), key(at), other_key(std::move(other)) {}
};

inline void refuse_both(bool both, const std::string& key, const std::string& rival) {
  if (both) throw KeyError(key, "cannot be given together with " + rival, rival);
}

/// Runs `action`, and lays at `key` any InputError that does not yet have one.
template <class Action>
auto blaming(const std::string& key, const Action& action) {
  try {
    return action();
  } catch (const KeyError&) {
    throw;
  } catch (const InputError& error) {
    throw KeyError(key, error.what());
  }
}

}  // namespace sotto
