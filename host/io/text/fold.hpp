#pragma once

#include <string>

namespace modcsa::io {

/// In one case, with accents composed and full-width letters narrowed. The core folds only ASCII.
std::string folded(const std::string& name);

}  // namespace modcsa::io
