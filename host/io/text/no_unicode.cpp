// For a build without utf8proc.
#include "io/text/fold.hpp"
#include "support/strings.hpp"

namespace modcsa::io {

std::string folded(const std::string& name) {
  return lower(name);
}

}  // namespace modcsa::io
