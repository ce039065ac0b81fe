// The quick way through a table of edges in which every row is an edge.
#pragma once

#include "io/tables/rules.hpp"

namespace modcsa::io {

/// False if some row needs a closer look. The listing must then be emptied.
bool read_plain_table(Evidence& table);

}  // namespace modcsa::io
