// One description of an object's state serves both to write and to read it. Integers are LEB128, so the bytes
// are the same on every machine.
#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "modcsa/errors.hpp"

namespace modcsa {

class Archive {
 public:
  /// The format of checkpoints. Any change to what an `archive` function transfers needs a new one.
  static constexpr std::uint32_t kVersion = 4;

  /// An archive to write into.
  Archive() = default;
  /// An archive to read from. Reading past its end throws.
  explicit Archive(std::string_view bytes, std::uint32_t version = kVersion)
      : unread_(bytes), version_(version), reading_(true) {}

  template <class... Values>
  void operator()(Values&... values) {
    (transfer(values), ...);
  }
  [[nodiscard]] bool reading() const { return reading_; }
  [[nodiscard]] std::uint32_t version() const { return version_; }
  [[nodiscard]] const std::string& bytes() const { return written_; }
  [[nodiscard]] std::string_view unread() const { return unread_; }
  /// From here on, a partition that is read must be empty or of this size.
  void expect_nodes(std::size_t nodes) { nodes_ = nodes; }
  [[nodiscard]] bool fits_nodes(std::size_t size) const { return nodes_ == 0 || size == 0 || size == nodes_; }
  static void require(bool condition) {
    if (!condition) throw Error("its contents are inconsistent");
  }

 private:
  void word(std::uint64_t& value) {
    if (!reading_) {
      std::uint64_t rest = value;
      for (; rest >= 128; rest >>= 7U) written_.push_back(static_cast<char>(rest | 128U));
      written_.push_back(static_cast<char>(rest));
      return;
    }
    value = 0;
    for (unsigned shift = 0; true; shift += 7) {
      require(!unread_.empty() && shift < 64);
      const auto byte = static_cast<std::uint8_t>(unread_.front());
      unread_.remove_prefix(1);
      value |= std::uint64_t{byte & 127U} << shift;
      if (byte < 128) return;
    }
  }

  template <class T>
  void transfer(T& value) {
    if constexpr (std::is_same_v<T, char>) {
      auto byte = static_cast<std::uint8_t>(value);
      transfer(byte);
      value = static_cast<char>(byte);
    } else if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
      auto bits = static_cast<std::uint64_t>(value);
      word(bits);
      value = static_cast<T>(bits);
    } else if constexpr (requires { value.resize(0); }) {
      std::uint64_t size = value.size();
      word(size);
      require(!reading_ || size <= unread_.size());
      value.resize(size);
      for (auto& item : value) transfer(item);
    } else {
      value.archive(*this);
    }
  }
  void transfer(double& value) {
    auto bits = std::bit_cast<std::uint64_t>(value);
    word(bits);
    value = std::bit_cast<double>(bits);
  }
  __extension__ using Wide = __int128;
  void transfer(Wide& value) {
    auto low = static_cast<std::uint64_t>(value);
    auto high = static_cast<std::int64_t>(value >> 64);
    (*this)(low, high);
    value = Wide{high} * (Wide{1} << 64) + low;
  }

  std::string written_;
  std::string_view unread_;
  std::size_t nodes_ = 0;
  std::uint32_t version_ = kVersion;
  bool reading_ = false;
};

}  // namespace modcsa
