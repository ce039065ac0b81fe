// Excel's workbooks. A sheet becomes a table of text, which is read as any other.
#include <utf8proc.h>

#include <map>
#include <utility>

#include "io/bytes/archives.hpp"
#include "io/bytes/xml.hpp"
#include "io/formats/detect.hpp"
#include "support/machine.hpp"

namespace modcsa::io {
namespace {

const XmlHandler kIgnore = [](const XmlElement&, const XmlElement&) {};

using Parts = std::map<std::string, std::string, std::less<>>;

/// The workbook's files, by their ids and also by their kinds.
Parts parts_of(std::string_view bytes) {
  Parts files;
  parse_xml(extract(bytes, "xl/_rels/workbook.xml.rels"), kIgnore,
            [&](const XmlElement& element, const XmlElement&) {
              if (element.name != "Relationship") return;
              const std::string target(element.get("Target"));
              const std::string_view kind = element.find("Type").value_or("");
              for (const std::string_view key : {element.get("Id"), kind.substr(kind.rfind('/') + 1)})
                files.emplace(key, target.starts_with('/') ? target.substr(1) : "xl/" + target);
            });
  files.emplace("sharedStrings", "xl/sharedStrings.xml");
  return files;
}

/// Their names and files, in order.
std::vector<std::pair<std::string, std::string>> sheets_of(std::string_view bytes, Parts files) {
  std::vector<std::pair<std::string, std::string>> sheets;
  parse_xml(extract(bytes, "xl/workbook.xml"), kIgnore, [&](const XmlElement& element, const XmlElement&) {
    for (const auto& [key, value] : element.attributes) {
      if (element.name == "sheet" && (key == "id" || key.ends_with(":id")) && files.contains(value))
        sheets.emplace_back(element.get("name"), files[value]);
    }
  });
  return sheets;
}

/// A string may come in runs, and with a phonetic reading that is no part of it.
bool is_text(const XmlElement& element, const XmlElement& parent) {
  return element.name == "t" && parent.name != "rPh";
}

/// Excel writes a character that XML cannot hold, and an underscore that would look so, as "_x000D_".
std::string unescaped(std::string text) {
  for (std::size_t at = 0; (at = text.find("_x", at)) != std::string::npos && at + 7 <= text.size(); ++at) {
    std::uint16_t point = 0;
    if (text[at + 6] != '_' ||
        std::from_chars(&text[at + 2], &text[at + 6], point, 16).ptr != &text[at + 6] || point == 0)
      continue;
    std::array<utf8proc_uint8_t, 4> bytes{};
    text.replace(at, 7, reinterpret_cast<const char*>(bytes.data()),
                 utf8proc_encode_char(point, bytes.data()));
  }
  return text;
}

std::vector<std::string> shared_strings(std::string_view bytes, const Parts& parts) {
  const auto file = parts.find("sharedStrings");
  std::vector<std::string> strings(1);
  if (std::ranges::count(members_of(bytes), file->second) == 0) return {};
  parse_xml(extract(bytes, file->second), kIgnore, [&](const XmlElement& element, const XmlElement& parent) {
    if (is_text(element, parent)) strings.back() += element.text;
    if (element.name == "si") strings.emplace_back();
  });
  strings.pop_back();
  return strings;
}

/// From a place such as "AB12".
std::size_t column_of(std::string_view place) {
  std::size_t column = 0;
  for (const char letter : place.substr(0, std::min<std::size_t>(place.find_first_of("0123456789"), 3)))
    column = 26 * column + (letter & 31);
  return column - (column > 0 ? 1 : 0);
}

using SparseRow = std::vector<std::pair<std::size_t, std::string>>;

/// With tabs, and without the empty columns at its left. A gap that is wider than all its columns together is
/// closed, since one stray cell would otherwise fill every row with thousands of tabs.
std::string as_table(const std::vector<SparseRow>& rows) {
  std::map<std::size_t, std::size_t> places;
  for (const SparseRow& row : rows) {
    for (const auto& [column, value] : row) places[column] = 0;
  }
  for (auto before = places.begin(), next = before; next != places.end(); before = next++) {
    const std::size_t gap = next->first - before->first;
    next->second = before->second + (gap > places.size() + 1 ? 1 : gap);
  }
  std::string table;
  for (const SparseRow& row : rows) {
    const std::size_t before = table.size();
    std::size_t tabs = 0;
    for (const auto& [column, value] : row) {
      const std::size_t place = places[column];
      table.append(place - std::exchange(tabs, place), '\t') += value;
    }
    if (!row.empty()) table += tabs == 0 && places.size() > 1 ? "\t\n" : "\n";
    if (before >> 20U != table.size() >> 20U) require_memory(4 * table.size(), "this sheet");
  }
  return table;
}

std::vector<SparseRow> rows_of(std::string_view sheet, const std::vector<std::string>& strings) {
  std::vector<SparseRow> rows(1);
  std::string value;
  std::string formula;
  std::size_t column = 0;  // Of the next cell.
  std::size_t bytes = 0;
  parse_xml(sheet, kIgnore, [&](const XmlElement& element, const XmlElement& parent) {
    if (element.name == "v" || is_text(element, parent)) value += element.text;
    if (element.name == "f") formula = "=" + element.text;
    if (element.name == "row") {
      rows.emplace_back();
      column = 0;
    }
    if (element.name != "c") return;
    if (const auto place = element.find("r")) column = std::max(column, column_of(*place));
    // A formula that was never calculated is what pandas makes of a name such as "=x".
    const std::string_view kind = value.empty() ? "str" : element.find("t").value_or("n");
    if (value.empty() && element.find("t") != "str") value = formula;
    formula.clear();
    if (kind == "s" && !value.empty()) {
      if (to_count(value).value_or(SIZE_MAX) >= strings.size())
        throw Error("a cell names a string that the workbook lacks; it is damaged");
      value = strings[*to_count(value)];
    }
    if (!value.empty()) {
      const std::size_t before = bytes;
      bytes += sizeof(SparseRow::value_type) + value.size();
      if (before >> 20U != bytes >> 20U) require_memory(4 * bytes, "this sheet");
      rows.back().emplace_back(column, kind == "n" || kind == "b" ? value : quoted_field(unescaped(value)));
    }
    value.clear();
    ++column;
  });
  return rows;
}

}  // namespace

bool announces_xlsx(std::string_view bytes, std::string_view /*path*/) {
  return bytes.starts_with("PK\3\4") && std::ranges::count(members_of(bytes), "xl/workbook.xml") > 0;
}

void read_xlsx(std::string_view bytes, Listing& listing) {
  const Parts parts = parts_of(bytes);
  const std::vector<std::string> strings = shared_strings(bytes, parts);
  const std::string& wanted = listing.options.member;
  std::vector<std::pair<std::string, std::string>> tables;
  std::vector<std::string> listed;
  for (const auto& [name, file] : sheets_of(bytes, parts)) {
    std::string table =
        wanted.empty() || wanted == name ? as_table(rows_of(extract(bytes, file), strings)) : "";
    if (!wanted.empty() || !table.empty()) listed.push_back(shown(name));
    if (!table.empty()) tables.emplace_back(name, std::move(table));
  }
  if (tables.size() > 1) {
    const auto is_other = [&](const auto& sheet) {
      return !Sample({sheet.second, '\t'}, listing.options, kMostTitleRows).has_named_ends();
    };
    if (std::ranges::count_if(tables, is_other) + 1 == std::ssize(tables)) std::erase_if(tables, is_other);
    if (tables.size() == 1)
      listing.notify(fmt::format("the sheet {} is read (--member chooses another)", shown(tables[0].first)));
  }
  if (listed.empty()) throw Error("the workbook is empty");
  if (tables.size() != 1)
    throw Error(fmt::format("the workbook has the sheets {}; pass --member with the one that is the graph",
                            fmt::join(listed, ", ")));
  Detected(tables[0].second, listing.options).read(listing);
}

Format xlsx_format() {
  return {.name = "xlsx",
          .read = read_xlsx,
          .announces = announces_xlsx,
          .binary = true,
          .has_columns = true,
          .has_attributes = true};
}

}  // namespace modcsa::io
