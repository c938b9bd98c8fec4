// The firmware's programs are parsed when the project is built, and their trees are stored in it. A
// start reads only the parts of a tree that the model reaches.
#pragma once

#include "host/compiler/cpp/compile.hpp"
#include "host/compiler/cpp/tree.hpp"

namespace grossone::cpp {

/// A program's tree, as bytes that only this same build can read. Throws InputError.
std::string store_tree(std::string text, bool is_method);

/// What the build has made of this file of firmware/; empty if nothing. host/CMakeLists.txt defines
/// it.
std::string_view stored_tree(std::string_view file);

/// Sets `tree` to one with the options' constants, tables and registers, and with the lengths of
/// arrays that follow from them. `evaluate` may use it from the start.
void read_tree(std::string_view bytes, const CompileOptions& options, Evaluate evaluate,
               Tree& tree);

}  // namespace grossone::cpp
