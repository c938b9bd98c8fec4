#include "host/tools/cli/heap.hpp"

#include <malloc.h>
#include <sys/mman.h>

#include <array>
#include <cstdint>
#include <cstdlib>

namespace grossone::cli {

// These are hints. If any is refused, the heap works as it always does.
void prepare_heap() {
  constexpr int kLargePage = 2 << 20;
  constexpr int kMoreThanIsFree = 256 << 10;
  mallopt(M_TOP_PAD, 3 * kLargePage);
  // That stops these two from adapting, so they get the values at which they would end.
  mallopt(M_MMAP_THRESHOLD, 16 * kLargePage);
  mallopt(M_TRIM_THRESHOLD, 32 * kLargePage);
  // The first block makes the heap grow, and the second fills it up to a large page. They are
  // never touched, and so take no memory.
  static std::array<void* volatile, 2> blocks;
  blocks[0] = std::malloc(kMoreThanIsFree);
  if (blocks[0] == nullptr) return;
  char* const end = static_cast<char*>(blocks[0]) + kMoreThanIsFree;
  const std::size_t gap = -reinterpret_cast<std::uintptr_t>(end) % kLargePage;
  madvise(end + gap, std::size_t{2} * kLargePage, MADV_HUGEPAGE);
  blocks[1] = std::malloc(gap);
}

}  // namespace grossone::cli
