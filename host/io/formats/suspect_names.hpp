// Names are text, so a slip in one makes a new node. These notices point to the usual slips.
#pragma once

#include "io/formats/listing.hpp"

namespace modcsa::io {

void notice_suspect_names(const Listing& listing);

}  // namespace modcsa::io
