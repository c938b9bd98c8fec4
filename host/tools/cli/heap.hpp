#pragma once

namespace grossone::cli {

/// Asks the kernel to back the first megabytes of the heap with large pages. A small run otherwise
/// spends a tenth of its time in faults on small ones.
void prepare_heap();

}  // namespace grossone::cli
