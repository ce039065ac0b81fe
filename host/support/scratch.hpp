#pragma once

#include <memory>
#include <utility>
#include <vector>

namespace modcsa {

/// Leaves new elements uninitialised, so that pages reserved for the worst case are not touched.
template <class T>
struct UninitialisedAllocator : std::allocator<T> {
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
