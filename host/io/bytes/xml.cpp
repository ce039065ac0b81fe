#include "io/bytes/xml.hpp"

#include <expat.h>

#include <algorithm>
#include <exception>
#include <memory>

#include "io/text/lines.hpp"

namespace modcsa::io {
namespace {

struct Session {
  XML_Parser parser;
  const XmlHandler& on_open;
  const XmlHandler& on_close;
  std::vector<XmlElement> open = std::vector<XmlElement>(1);
  std::exception_ptr failure{};

  [[nodiscard]] std::size_t line() const { return XML_GetCurrentLineNumber(parser); }

  /// No exception may cross expat's frames.
  template <class Body>
  static void guarded(void* data, const Body& body) {
    auto& session = *static_cast<Session*>(data);
    if (session.failure) return;
    try {
      body(session);
    } catch (...) {
      session.failure = std::current_exception();
      XML_StopParser(session.parser, XML_FALSE);
    }
  }
};

void start_element(void* data, const char* name, const char** attributes) {
  Session::guarded(data, [&](Session& session) {
    if (session.open.size() > kMaxNesting)
      fail_at(session.line(), "elements nest deeper than the limit of {}", kMaxNesting);
    XmlElement& element = session.open.emplace_back();
    const std::string_view qualified = name;
    element.name = qualified.substr(qualified.rfind(':') + 1);
    element.line = session.line();
    for (; *attributes != nullptr; attributes += 2)
      element.attributes.emplace_back(attributes[0], attributes[1]);
    session.on_open(element, session.open.end()[-2]);
  });
}

void end_element(void* data, const char* /*name*/) {
  Session::guarded(data, [](Session& session) {
    session.on_close(session.open.back(), session.open.end()[-2]);
    session.open.pop_back();
  });
}

void characters(void* data, const char* text, int length) {
  Session::guarded(data, [&](Session& session) { session.open.back().text.append(text, length); });
}

void start_doctype(void* data, const char* /*name*/, const char* /*system*/, const char* /*id*/,
                   int has_declarations) {
  Session::guarded(data, [&](const Session& session) {
    if (has_declarations != 0) fail_at(session.line(), "declarations in a DOCTYPE are not read; remove them");
  });
}

}  // namespace

std::optional<std::string_view> XmlElement::find(std::string_view attribute) const {
  for (const auto& [key, value] : attributes) {
    if (key == attribute) return value;
  }
  return std::nullopt;
}

std::string_view XmlElement::get(std::string_view attribute) const {
  const auto value = find(attribute);
  if (!value) fail_at(line, "<{}> has no {} attribute", name, attribute);
  return *value;
}

void parse_xml(std::string_view text, const XmlHandler& on_open, const XmlHandler& on_close) {
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate("UTF-8"),
                                                                       XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  Session session{parser.get(), on_open, on_close};
  XML_SetUserData(parser.get(), &session);
  XML_SetElementHandler(parser.get(), start_element, end_element);
  XML_SetCharacterDataHandler(parser.get(), characters);
  XML_SetStartDoctypeDeclHandler(parser.get(), start_doctype);
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  for (bool last = false; !last;) {
    const std::string_view piece = text.substr(0, 1U << 24U);
    text.remove_prefix(piece.size());
    last = text.empty();
    if (XML_Parse(parser.get(), piece.data(), static_cast<int>(piece.size()), static_cast<int>(last)) ==
        XML_STATUS_OK)
      continue;
    if (session.failure) std::rethrow_exception(session.failure);
    fail_at(session.line(), "the XML is damaged or cut short ({}); export it again",
            XML_ErrorString(XML_GetErrorCode(parser.get())));
  }
}

bool fits_xml(std::string_view text) {
  const auto is_control = [](unsigned char c) { return c < ' ' && c != '\t' && c != '\n' && c != '\r'; };
  return std::ranges::none_of(text, is_control) && text.find("\xEF\xBF\xBE") == std::string::npos &&
         text.find("\xEF\xBF\xBF") == std::string::npos;
}

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (std::string_view("&<>\"'\t\n\r").find(c) != std::string::npos) {
      escaped += fmt::format("&#{};", static_cast<int>(c));
    } else if (static_cast<unsigned char>(c) < ' ') {
      (escaped += "\xE2\x90") += static_cast<char>(0x80 + c);  // Its picture, from U+2400 on.
    } else {
      escaped += c;
      if (escaped.ends_with("\xEF\xBF\xBE") || escaped.ends_with("\xEF\xBF\xBF")) escaped.back() = '\xBD';
    }
  }
  return escaped;
}

}  // namespace modcsa::io
