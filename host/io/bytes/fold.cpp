#include "io/text/fold.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <memory>

#include "support/strings.hpp"

namespace modcsa::io {

std::string folded(const std::string& name) {
  if (std::ranges::all_of(name, [](char c) { return (c & 0x80) == 0; })) return lower(name);
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> text(
      utf8proc_NFKC_Casefold(reinterpret_cast<const utf8proc_uint8_t*>(name.c_str())), std::free);
  return text ? reinterpret_cast<const char*>(text.get()) : name;
}

}  // namespace modcsa::io
