#pragma once

#include <cstdint>

namespace grossone {

enum class OutputFormat : std::uint8_t { table, csv, json };

}  // namespace grossone
