#include "support/scratch.hpp"

#include <sys/mman.h>

namespace modcsa {
namespace {

void advise_whole_huge_pages(void* block, std::size_t bytes, int advice) {
  constexpr std::size_t kHugePage = 2U << 20U;
  if (std::align(kHugePage, kHugePage, block, bytes) != nullptr)
    madvise(block, bytes / kHugePage * kHugePage, advice);
}

}  // namespace

void prefer_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  advise_whole_huge_pages(block, bytes, MADV_HUGEPAGE);
#endif
}

void release_pages(void* block, std::size_t bytes) {
  constexpr std::size_t kWorthTheFaults = 8U << 20U;
  if (bytes >= kWorthTheFaults) advise_whole_huge_pages(block, bytes, MADV_DONTNEED);
}

}  // namespace modcsa
