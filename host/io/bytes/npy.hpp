// NumPy's array files. Nothing is ever unpickled.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace modcsa::io {

class NpyArray {
 public:
  /// The bytes must outlive it.
  explicit NpyArray(std::string_view bytes);

  std::vector<std::uint64_t> shape;
  bool by_columns = false;

  [[nodiscard]] std::size_t size() const { return data_.size() / width_; }
  /// Throws unless it holds real numbers or truth values.
  [[nodiscard]] double operator[](std::size_t index) const;
  /// The same in digits, which are exact for whole numbers of any size.
  [[nodiscard]] std::string spelled(std::size_t index) const;
  /// Of a string, in ASCII.
  [[nodiscard]] std::string text() const;
  /// Empty unless the values are stored as this type.
  template <class T>
  [[nodiscard]] std::span<const T> as() const {
    const bool same = kind_ == (std::is_integral_v<T> ? 'i' : 'f') && width_ == sizeof(T) && !swapped_ &&
                      reinterpret_cast<std::uintptr_t>(data_.data()) % alignof(T) == 0;
    return same ? std::span(reinterpret_cast<const T*>(data_.data()), size()) : std::span<const T>();
  }

 private:
  std::string_view data_;
  char kind_ = 0;
  std::size_t width_ = 1;
  bool swapped_ = false;
};

}  // namespace modcsa::io
