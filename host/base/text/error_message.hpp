// Any exception, in words for the user.
#pragma once

#include <new>
#include <stdexcept>

namespace grossone {

/// Allocates nothing, since memory may be what ran out.
inline const char* message_of(const std::exception& error) {
  const bool memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr ||
                      dynamic_cast<const std::length_error*>(&error) != nullptr;
  return memory ? "out of memory; a smaller input, or a machine with a lower \"data_records\" or "
                  "\"length\", needs less"
                : error.what();
}

}  // namespace grossone
