// Names are text, so a slip in one makes a new node. These notices point to the usual slips.
#pragma once

#include "io/tables/listing.hpp"

namespace modcsa::io {

void notice_suspect_names(const Listing& listing);

/// Makes one node of names that differ only by no-break spaces, with a notice.
void join_padded_names(Listing& listing);

}  // namespace modcsa::io
