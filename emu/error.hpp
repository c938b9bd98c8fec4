// The two ways a request fails.
#pragma once

#include <stdexcept>

namespace grossone {

/// Bad usage or input: exit status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The input was understood, and the run failed: exit status 1.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace grossone
