// A program from a file of any of the three kinds.
#pragma once

#include "host/compiler/cpp/compile.hpp"

namespace grossone {

/// By its name's ending: .cpp, .cc or .cxx.
bool is_device_cpp(std::string_view path);

/// Reads an image, or builds device C++ or assembly for `machine`. "-" is standard input.
/// `allow_outside` lets it include files from outside its folder. Throws InputError.
Program load_program(const std::string& path, const Machine& machine, bool allow_outside = false);

/// Builds text that has no file, and so has the current folder as its own. It is device C++ if a
/// line starts with an #include.
Program build_program(SourceFile source, const Machine& machine, bool allow_outside = false);

/// The files that a program from a user may include.
inline Includes users_includes(bool allow_outside) {
  return allow_outside ? Includes::anywhere : Includes::files_and_firmware;
}

}  // namespace grossone
