// A program from a file of any of the three kinds.
#pragma once

#include "host/compiler/cpp/compile.hpp"

namespace grossone {

/// By its name's ending: .cpp, .cc or .cxx.
bool is_device_cpp(std::string_view path);

/// Reads an image, or builds device C++ or assembly for `machine`. "-" is standard input.
/// `allow_outside` lets it include files from outside its folder.
Program load_program(const std::string& path, const Machine& machine, bool allow_outside = false);

}  // namespace grossone
