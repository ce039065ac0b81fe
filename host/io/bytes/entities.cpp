#include "io/bytes/entities.hpp"

#include "io/text/lines.hpp"

namespace modcsa::io {
namespace {

void append_utf8(std::string& text, std::uint32_t point) {
  const int extra =
      static_cast<int>(point >= 0x80) + static_cast<int>(point >= 0x800) + static_cast<int>(point >= 0x10000);
  constexpr std::uint32_t kLead[] = {0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(kLead[extra] | point >> (6 * extra));
  for (int shift = 6 * (extra - 1); shift >= 0; shift -= 6)
    text += static_cast<char>(0x80U | (point >> shift & 0x3FU));
}

/// The entities of HTML 4. Each row has a code point, and the names of that and the following ones.
// clang-format off
constexpr std::pair<std::uint32_t, std::string_view> kNamedRuns[] = {
    {34, "quot"}, {38, "amp apos"}, {60, "lt"}, {62, "gt"},
    {160, "nbsp iexcl cent pound curren yen brvbar sect uml copy "
    "ordf laquo not shy reg macr deg plusmn sup2 sup3 "
    "acute micro para middot cedil sup1 ordm raquo frac14 frac12 "
    "frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil "
    "Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde "
    "Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc "
    "Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring "
    "aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml "
    "eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave "
    "uacute ucirc uuml yacute thorn yuml"}, {338, "OElig oelig"}, {352, "Scaron scaron"}, {376, "Yuml"},
    {402, "fnof"}, {710, "circ"}, {732, "tilde"},
    {913, "Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa " "Lambda Mu Nu Xi Omicron Pi Rho"},
    {931, "Sigma Tau Upsilon Phi Chi Psi Omega"},
    {945, "alpha beta gamma delta epsilon zeta eta theta iota kappa "
    "lambda mu nu xi omicron pi rho sigmaf sigma tau " "upsilon phi chi psi omega"},
    {977, "thetasym upsih"}, {982, "piv"}, {8194, "ensp emsp"}, {8201, "thinsp"},
    {8204, "zwnj zwj lrm rlm"}, {8211, "ndash mdash"}, {8216, "lsquo rsquo sbquo"},
    {8220, "ldquo rdquo bdquo"}, {8224, "dagger Dagger bull"}, {8230, "hellip"}, {8240, "permil"},
    {8242, "prime Prime"}, {8249, "lsaquo rsaquo"}, {8254, "oline"}, {8260, "frasl"}, {8364, "euro"},
    {8465, "image"}, {8472, "weierp"}, {8476, "real"}, {8482, "trade"}, {8501, "alefsym"},
    {8592, "larr uarr rarr darr harr"}, {8629, "crarr"}, {8656, "lArr uArr rArr dArr hArr"},
    {8704, "forall"}, {8706, "part exist"}, {8709, "empty"}, {8711, "nabla isin notin"}, {8715, "ni"},
    {8719, "prod"}, {8721, "sum minus"}, {8727, "lowast"}, {8730, "radic"}, {8733, "prop infin"},
    {8736, "ang"}, {8743, "and or cap cup int"}, {8756, "there4"}, {8764, "sim"}, {8773, "cong"},
    {8776, "asymp"}, {8800, "ne equiv"}, {8804, "le ge"}, {8834, "sub sup nsub"}, {8838, "sube supe"},
    {8853, "oplus"}, {8855, "otimes"}, {8869, "perp"}, {8901, "sdot"}, {8968, "lceil rceil lfloor rfloor"},
    {9001, "lang rang"}, {9674, "loz"}, {9824, "spades"}, {9827, "clubs"}, {9829, "hearts diams"}};
// clang-format on

std::uint32_t named_point(std::string_view name) {
  for (auto [point, names] : kNamedRuns) {
    for (; !names.empty(); ++point) {
      if (take_word(names) == name) return point;
    }
  }
  return 0;
}

/// The character that an entity such as "amp" or "#233" stands for, or 0.
std::uint32_t entity_point(std::string_view name) {
  if (!name.starts_with('#')) return named_point(name);
  const bool hex = name.starts_with("#x") || name.starts_with("#X");
  std::uint32_t point = 0;
  const char* const end = name.data() + name.size();
  const bool whole = std::from_chars(name.data() + (hex ? 2 : 1), end, point, hex ? 16 : 10).ptr == end;
  return whole && point <= 0x10FFFF && point >> 11U != 0x1B ? point : 0;
}

}  // namespace

std::string decode_entities(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t length = text[at] == '&' ? text.substr(at, 12).find(';') : std::string::npos;
    const std::uint32_t point =
        length == std::string::npos ? 0 : entity_point(text.substr(at + 1, length - 1));
    if (point == 0) {
      plain += text[at];
    } else {
      append_utf8(plain, point);
      at += length;
    }
  }
  return plain;
}

}  // namespace modcsa::io
