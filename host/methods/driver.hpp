// What every method must offer.
#pragma once

#include <memory>

#include "dispatch/context.hpp"

namespace modcsa {

/// A method as a sequence of generations. A step that halts leaves the archived state as it was.
class Driver {
 public:
  virtual ~Driver() = default;
  virtual void step() = 0;
  /// The method's own rule for ending, which reads no clock.
  [[nodiscard]] virtual bool finished() const = 0;
  /// Which part of that ended it, as Result::rule names them.
  [[nodiscard]] virtual std::string_view rule() const { return "schedule"; }
  /// Whether steps may go on after that. Otherwise a time limit restarts the method under a new key.
  [[nodiscard]] virtual bool endless() const { return false; }
  /// Good and diverse partitions that it holds.
  [[nodiscard]] virtual std::vector<Member> population() const { return {}; }
  virtual void archive(Archive& /*archive*/) {}
};

using DriverPointer = std::unique_ptr<Driver>;
using Factory = DriverPointer(Context& context, Key key);

}  // namespace modcsa
