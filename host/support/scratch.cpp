#include "support/scratch.hpp"

#include <span>

#include "support/parallel.hpp"
#include "support/system.hpp"

namespace modcsa {
namespace {

constexpr std::size_t kHugePage = 2U << 20U;

std::span<char> whole_huge_pages(void* block, std::size_t bytes) {
  if (std::align(kHugePage, kHugePage, block, bytes) == nullptr) return {};
  return {static_cast<char*>(block), bytes / kHugePage * kHugePage};
}

}  // namespace

void prefer_huge_pages(void* block, std::size_t bytes) {
  if (const std::span<char> pages = whole_huge_pages(block, bytes); !pages.empty()) os::use_huge_pages(pages);
}

void supply_pages(void* block, std::size_t bytes, int threads) {
  // One thread fills such a block in order, and a virtual machine may be slow to supply huge pages.
  if (threads <= 1) return;
  prefer_huge_pages(block, bytes);
  const std::span<char> pages = whole_huge_pages(block, bytes);
  parallel_for(threads, pages.size() / kHugePage,
               [&](std::size_t page, int) { os::populate(pages.subspan(page * kHugePage, kHugePage)); });
}

}  // namespace modcsa
