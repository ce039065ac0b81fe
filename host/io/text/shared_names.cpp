#include "io/text/shared_names.hpp"

#include "support/parallel.hpp"
#include "support/scratch.hpp"

namespace modcsa::io {
namespace {

constexpr unsigned kOffsetShift = 24;
constexpr std::uint64_t kHashBits = 0xFFFF00;
constexpr std::uint64_t kLengthBits = 0xFF;
/// A table that is less than half full has hardly any run this long.
constexpr unsigned kMostProbes = 128;
/// Names between a fetch and its use: first of the slot, and then of the text that it points to.
constexpr std::size_t kNamesAhead = 12;

}  // namespace

SharedNames::SharedNames(std::string_view text, std::size_t slots, int threads) : text_(text) {
  resize_large(entries_, slots, threads);
}

std::string_view SharedNames::name_in(std::uint64_t entry) const {
  return {text_.data() + (entry >> kOffsetShift), entry & kLengthBits};
}

bool SharedNames::add(std::span<const std::string_view> names, std::uint32_t* slots) {
  std::vector<std::uint64_t> hashes(names.size() + 2 * kNamesAhead);
  std::ranges::transform(names, hashes.begin(), std::hash<std::string_view>());
  const auto slot_of = [&](std::size_t index, unsigned probe = 0) {
    return ((hashes[index] >> kOffsetShift) + probe) & (entries_.size() - 1);
  };
  // Whether the entry is this name's now.
  const auto claim = [&](std::uint64_t& entry, std::uint64_t own) {
    while (true) {
      const std::uint64_t held = load_shared(entry);
      if (held != 0 && (((held ^ own) & kHashBits) != 0 || name_in(held) != name_in(own))) return false;
      if (held != 0 && held <= own) return true;
      if (replace_shared(entry, held, own)) return true;
    }
  };
  for (std::size_t index = 0; index < names.size(); ++index) {
    __builtin_prefetch(&entries_[slot_of(index + 2 * kNamesAhead)]);
    __builtin_prefetch(name_in(load_shared(entries_[slot_of(index + kNamesAhead)])).data());
    const auto offset = static_cast<std::uint64_t>(names[index].data() - text_.data());
    const std::uint64_t own = offset << kOffsetShift | (hashes[index] & kHashBits) | names[index].size();
    unsigned probe = 0;
    while (!claim(entries_[slot_of(index, probe)], own)) {
      if (++probe == kMostProbes) return false;
    }
    slots[index] = static_cast<std::uint32_t>(slot_of(index, probe));
  }
  return true;
}

}  // namespace modcsa::io
