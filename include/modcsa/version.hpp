#pragma once

namespace modcsa {

/// The build and every package take their version from here.
inline constexpr const char* kVersion = "0.4.0";

}  // namespace modcsa
