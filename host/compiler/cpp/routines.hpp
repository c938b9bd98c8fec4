// The elementary functions of kernel.hpp, which are the rows of functions.def.
#pragma once

#include <string>
#include <string_view>

namespace grossone::cpp {

/// Assembly that defines a routine of this name, with the calling convention of math/.
std::string routine_source(std::string_view name);

}  // namespace grossone::cpp
