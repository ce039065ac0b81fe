#pragma once

#include <string>
#include <vector>

namespace modcsa::io {

/// The files of an archive that may be its graph. A download of SuiteSparse or KONECT has just one.
std::vector<std::string> likely_graphs(const std::vector<std::string>& names);

}  // namespace modcsa::io
