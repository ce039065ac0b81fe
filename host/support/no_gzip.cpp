#include "modcsa/errors.hpp"
#include "support/gzip.hpp"

namespace modcsa {
namespace {

constexpr const char* kNoGzip = "the core library has no gzip; use a file that is not compressed";

}  // namespace

std::string zip(std::string_view /*bytes*/) {
  throw Error(kNoGzip);
}
std::string unzip(std::string& /*zipped*/) {
  throw Error(kNoGzip);
}

}  // namespace modcsa
