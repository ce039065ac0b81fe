// The fuzzer's machine has little memory, so that a valid file with a billion isolated nodes is refused, not
// built.
#include "modcsa/errors.hpp"
#include "support/machine.hpp"

namespace modcsa {

int available_threads() {
  return 1;
}

void require_memory(std::uint64_t bytes, const std::string& job) {
  if (bytes > (4U << 20U)) throw Error(job + " needs too much memory");
}

}  // namespace modcsa
