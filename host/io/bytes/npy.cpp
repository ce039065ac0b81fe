#include <algorithm>
#include <bit>
#include <cmath>

#include "io/bytes/npy.hpp"
#include "io/text/lines.hpp"

namespace modcsa::io {
namespace {

std::uint64_t whole_at(std::string_view bytes, bool big_endian) {
  std::uint64_t value = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at)
    value = value << 8U | static_cast<unsigned char>(bytes[big_endian ? at : bytes.size() - 1 - at]);
  return value;
}

/// Empty unless the key's value begins with `open`.
std::string_view value_of(std::string_view header, std::string_view key, char open, char close) {
  const std::size_t at = header.find(key);
  if (at == std::string::npos) throw Error("the array's header is damaged");
  const std::string_view rest = trim(header.substr(at + key.size()));
  return rest.starts_with(open) ? rest.substr(1, rest.find(close, 1) - 1) : "";
}

}  // namespace

NpyArray::NpyArray(std::string_view bytes) {
  if (!bytes.starts_with("\x93NUMPY") || bytes.size() < 12)
    throw Error("it is not a NumPy array, or is cut short");
  const std::size_t start = bytes[6] == 1 ? 10 : 12;
  const std::uint64_t length = whole_at(bytes.substr(8, start - 8), false);
  if (length > bytes.size() - start) throw Error("the array's header is cut short");
  const std::string_view header = bytes.substr(start, length);
  const std::string_view type = value_of(header, "'descr':", '\'', '\'');
  if (type.size() >= 2 && type[1] == 'O')
    throw Error(
        "the array holds pickled objects, which are never loaded; save it with scipy.sparse.save_npz, or as "
        "numbers");
  const auto width = type.size() >= 3 ? to_count(type.substr(2)) : std::nullopt;
  if (!width || *width == 0 || *width > 1U << 20U)
    throw Error("the array is not one of plain numbers; save it with astype(float), or as CSV");
  kind_ = type[1];
  width_ = *width * (kind_ == 'U' ? 4 : 1);
  swapped_ = type[0] == '>' || (type[0] == '=' && std::endian::native == std::endian::big);
  by_columns = header.find("'fortran_order': True") != std::string::npos;
  data_ = bytes.substr(start + length);
  double count = 1;
  for (std::string_view rest = value_of(header, "'shape':", '(', ')'); !trim(rest).empty();
       rest.remove_prefix(std::min(rest.find(','), rest.size() - 1) + 1)) {
    const auto extent = to_count(trim(rest.substr(0, rest.find_first_of(",L"))));
    if (!extent) throw Error("the array's shape is damaged");
    count *= static_cast<double>(shape.emplace_back(*extent));
  }
  if (!(count * static_cast<double>(width_) <= static_cast<double>(data_.size())))
    throw Error("the array has fewer values than its shape promises; the file is cut short");
  data_ = data_.substr(0, static_cast<std::size_t>(count) * width_);
}

double NpyArray::operator[](std::size_t index) const {
  const std::uint64_t bits =
      whole_at(data_.substr(index * width_, std::min<std::size_t>(width_, 8)), swapped_);
  if ((kind_ == 'u' || kind_ == 'b') && width_ <= 8) return static_cast<double>(bits);
  if (kind_ == 'i' && width_ <= 8)
    return static_cast<double>(static_cast<std::int64_t>(bits << (64 - 8 * width_)) >> (64 - 8 * width_));
  if (kind_ == 'f' && width_ == 8) return std::bit_cast<double>(bits);
  if (kind_ == 'f' && width_ == 4) return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  if (kind_ != 'f' || width_ != 2)
    throw Error(
        "the array holds text, or complex or very long numbers; save it with astype(float), or as CSV");
  const auto exponent = static_cast<int>(bits >> 10U & 31U);
  const auto fraction = static_cast<double>(bits & 1023U);
  const double size = exponent == 31
                          ? (fraction == 0 ? HUGE_VAL : NAN)
                          : std::ldexp(fraction + (exponent > 0 ? 1024 : 0), std::max(exponent, 1) - 25);
  return bits >> 15U != 0 ? -size : size;
}

std::string NpyArray::spelled(std::size_t index) const {
  if (width_ != 8 || (kind_ != 'i' && kind_ != 'u')) return fmt::format("{}", (*this)[index]);
  const std::uint64_t bits = whole_at(data_.substr(index * width_, width_), swapped_);
  return kind_ == 'u' ? std::to_string(bits) : std::to_string(static_cast<std::int64_t>(bits));
}

std::string NpyArray::text() const {
  std::string letters(data_);
  std::erase(letters, '\0');
  return letters;
}

}  // namespace modcsa::io
