// A model on its way from builder.cpp to program.cpp.
#pragma once

#include "host/python/bindings.hpp"
#include "host/solver/problem.hpp"

namespace grossone::python {

/// A class of its own, since nanobind would take a std::function for a Python callable.
struct Source {
  ModelSource read;
};

}  // namespace grossone::python
