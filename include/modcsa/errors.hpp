#pragma once

#include <functional>
#include <stdexcept>
#include <string>

#include "modcsa/version.hpp"

namespace modcsa {

/// A failure of input, output or device. The message is one line that names the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An option, or a combination of options, that cannot work.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// A GPU that cannot be used, or that failed.
class DeviceError : public Error {
 public:
  using Error::Error;
};

/// Receives a one-line notice or warning. May be empty.
using Notify = std::function<void(const std::string&)>;

}  // namespace modcsa
