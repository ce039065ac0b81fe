// What a file's name says of its format, and how a name is written into a table.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

namespace modcsa::io {

enum class PartitionFormat : std::uint8_t { kTable, kJson, kGraphml, kLabels, kPajek };

/// By the extension, in any case and before any .gz. Throws UsageError for that of a format which is not
/// written.
PartitionFormat partition_format(const std::string& path);

/// Throws UsageError if the extension promises a known format other than these.
void require_extension(const std::string& path, std::initializer_list<std::string_view> written);

/// A comma for .csv, and a tab for .tsv.
char separator_of(const std::string& path, char otherwise = '\t');

/// Whether a table puts an apostrophe before this text, lest a spreadsheet run it. Programs read TSV more
/// often than people do, so there a sign before one word or number, which calls nothing, stays as it is.
bool needs_defusing(std::string_view text, char separator);

/// Defused, and quoted where it must be.
std::string as_field(std::string text, char separator);

}  // namespace modcsa::io
