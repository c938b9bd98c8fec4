// For a test that calls device C++ on the host.
#pragma once

#include <grossone/kernel.hpp>
#include <string>

#include "emu/record.hpp"

namespace grossone::kernel_host {

/// Between a program's Record and the one that the rest of the library uses.
Record record_of(const kernel::Record& x);
kernel::Record kernel_record(const Record& record);

/// The text of the last `fail`, or the meaning of the last trap.
const std::string& last_cause();

}  // namespace grossone::kernel_host
