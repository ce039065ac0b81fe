#include "support/scratch.hpp"

#include <sys/mman.h>

#include <span>

#include "support/parallel.hpp"

namespace modcsa {
namespace {

constexpr std::size_t kHugePage = 2U << 20U;

[[maybe_unused]] std::span<char> whole_huge_pages(void* block, std::size_t bytes) {
  if (std::align(kHugePage, kHugePage, block, bytes) == nullptr) return {};
  return {static_cast<char*>(block), bytes / kHugePage * kHugePage};
}

}  // namespace

void prefer_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (const std::span<char> pages = whole_huge_pages(block, bytes); !pages.empty())
    madvise(pages.data(), pages.size(), MADV_HUGEPAGE);
#endif
}

void supply_pages(void* block, std::size_t bytes, int threads) {
  // One thread fills such a block in order, and a virtual machine may be slow to supply huge pages.
  if (threads <= 1) return;
  prefer_huge_pages(block, bytes);
#ifdef MADV_POPULATE_WRITE
  const std::span<char> pages = whole_huge_pages(block, bytes);
  parallel_for(threads, pages.size() / kHugePage, [&](std::size_t page, int) {
    madvise(pages.data() + page * kHugePage, kHugePage, MADV_POPULATE_WRITE);
  });
#endif
}

}  // namespace modcsa
