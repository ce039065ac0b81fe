#include "support/strings.hpp"

#include <algorithm>

namespace modcsa {
namespace {

/// The fewest letters to insert, delete, change or swap.
std::size_t slips_between(std::string_view one, std::string_view other) {
  std::vector<std::vector<std::size_t>> slips(one.size() + 1, std::vector<std::size_t>(other.size() + 1));
  for (std::size_t i = 0; i <= one.size(); ++i) {
    for (std::size_t j = 0; j <= other.size(); ++j) {
      std::size_t& least = slips[i][j] = std::max(i, j);
      if (i == 0 || j == 0) continue;
      least = std::min({slips[i - 1][j] + 1, slips[i][j - 1] + 1,
                        slips[i - 1][j - 1] + (one[i - 1] == other[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1])
        least = std::min(least, slips[i - 2][j - 2] + 1);
    }
  }
  return slips.back().back();
}

}  // namespace

std::string likely_choice(std::string_view word, const std::vector<std::string>& choices) {
  constexpr std::size_t kLongest = 64;
  const std::string typed = lower(word.substr(0, kLongest));
  std::string best;
  std::size_t fewest = typed.size() / 3 + 1;  // A third of the letters may be wrong.
  for (const std::string& choice : choices) {
    const std::string known = lower(choice.substr(0, kLongest));
    const std::size_t slips =
        typed.size() >= 3 && known.starts_with(typed) && known != typed ? 1 : slips_between(typed, known);
    if (slips >= fewest) continue;
    fewest = slips;
    best = choice;
  }
  return best;
}

std::string did_you_mean(std::string_view word, const std::vector<std::string>& choices) {
  const std::string likely = likely_choice(word, choices);
  return likely.empty() ? "" : "did you mean " + shown(likely) + "? Or ";
}

std::string shown(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 40);
  while (length < text.size() && length > 0 && (text[length] & 0xC0) == 0x80) --length;
  std::string result(text.substr(0, length));
  std::replace_if(
      result.begin(), result.end(), [](unsigned char c) { return c < ' ' || c == 127; }, ' ');
  return "'" + visible(result) + (length < text.size() ? "...'" : "'");
}

std::string visible(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  for (const unsigned char c : text) {
    if ((c < ' ' && c != '\t' && c != '\n') || c == 127) {
      (result += "\xE2\x90") += static_cast<char>(c == 127 ? 0xA1 : 0x80 + c);  // From U+2400 on.
    } else if (c >= 0x80 && c < 0xA0 && result.ends_with('\xC2')) {
      result.replace(result.size() - 1, 1, "\uFFFD");  // Those from U+0080 on have no picture.
    } else {
      result += static_cast<char>(c);
    }
  }
  return result;
}

bool has_extension(std::string_view path, std::string_view extension) {
  return lower(path).ends_with(extension);
}

std::optional<double> to_double(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

}  // namespace modcsa
