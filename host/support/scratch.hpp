#pragma once

#include <memory>
#include <utility>
#include <vector>

namespace modcsa {

void prefer_huge_pages(void* block, std::size_t bytes);
/// Has the system supply a large block's pages, on several threads.
void supply_pages(void* block, std::size_t bytes, int threads);

/// For a standard container, which zeroes what it adds on one thread. Most of that time would go to page
/// faults.
template <class Container>
void resize_large(Container& container, std::size_t size, int threads) {
  if (size > container.capacity()) {
    container.reserve(size);
    supply_pages(container.data(), size * sizeof(*container.data()), threads);
  }
  container.resize(size);
}

/// Leaves new elements uninitialised, so that pages reserved for the worst case are not touched.
template <class T>
struct UninitialisedAllocator : std::allocator<T> {
  /// Large blocks ask for huge pages: a search reads them at random, and would miss the TLB at every arc.
  T* allocate(std::size_t count) {
    T* const block = std::allocator<T>::allocate(count);
    prefer_huge_pages(block, count * sizeof(T));
    return block;
  }
  template <class U, class... Arguments>
  void construct(U* place, Arguments&&... arguments) {
    if constexpr (sizeof...(Arguments) == 0) {
      ::new (static_cast<void*>(place)) U;
    } else {
      ::new (static_cast<void*>(place)) U(std::forward<Arguments>(arguments)...);
    }
  }
};

template <class T>
using Scratch = std::vector<T, UninitialisedAllocator<T>>;

/// Resizes without copying the old contents.
template <class T>
void resize_discarding(Scratch<T>& scratch, std::size_t size) {
  scratch.clear();
  if (size > scratch.capacity()) scratch.reserve(size + size / 8);
  scratch.resize(size);
}

}  // namespace modcsa
