// Which format a file has, and the call of its reader.
#pragma once

#include "io/formats/all_formats.hpp"

namespace modcsa::io {

/// Null if the bytes are of no binary format.
const Format* detect_binary(std::string_view bytes);

/// Decoded text with its format: the one that --format names, that it announces, or that its shape calls for.
class Detected {
 public:
  /// `path` is in lower case.
  Detected(std::string_view text, std::string_view path, const ReadOptions& options);
  /// Of a sheet or an array, which can only be a table.
  Detected(std::string_view text, const ReadOptions& options);

  [[nodiscard]] const Format& format() const { return *format_; }
  void read(Listing& listing) const;

 private:
  void detect_shape(const ReadOptions& options);

  std::string_view text_;
  const Format* format_ = nullptr;
  std::optional<Table> table_;
};

}  // namespace modcsa::io
