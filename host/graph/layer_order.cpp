#include "graph/layer_order.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/strings.hpp"

namespace modcsa {
namespace {

using Fields = std::vector<double>;

std::optional<Fields> as_number(std::string name) {
  std::ranges::replace(name, ',', '.');
  const std::optional<double> value = to_double(name);
  if (!value || !std::isfinite(*value)) return std::nullopt;
  return Fields{*value};
}

/// The numbers in a date or a time, as written. A month's name gives its number, and puts the year first.
std::optional<Fields> as_date(const std::string& name) {
  constexpr std::string_view kMonths[] = {"january",   "february", "march",    "april",
                                          "may",       "june",     "july",     "august",
                                          "september", "october",  "november", "december"};
  const std::string text = lower(name);
  Fields fields;
  double month = 0;
  for (std::size_t at = 0, end = 0; (at = text.find_first_not_of(" -/.:,+", end)) != std::string::npos;) {
    const bool digits = text[at] >= '0' && text[at] <= '9';
    end = std::min(text.size(), digits ? text.find_first_not_of("0123456789", at)
                                       : text.find_first_of("0123456789 -/.:,+", at));
    const std::string_view word = std::string_view(text).substr(at, end - at);
    const auto* const named = std::ranges::find_if(
        kMonths, [&](std::string_view full) { return word.size() >= 3 && full.starts_with(word); });
    if (digits) {
      fields.push_back(static_cast<double>(to_count(word).value_or(0)));
    } else if (named != std::end(kMonths)) {
      month = static_cast<double>(named - kMonths + 1);
    } else if ((word == "am" || word == "pm") && fields.size() > 3 && month == 0) {
      fields[3] = std::fmod(fields[3], 12) + (word == "pm" ? 12 : 0);
    } else if (word != "t" && word != "z" && word != "utc") {
      return std::nullopt;
    }
  }
  if (month == 0) return fields.size() >= 2 ? std::optional(fields) : std::nullopt;
  if (fields.size() >= 2 && fields[0] <= 31) std::swap(fields[0], fields[1]);
  if (fields.empty() || (fields.size() == 1 && fields[0] <= 31)) fields.insert(fields.begin(), 0);
  fields.insert(fields.begin() + 1, month);
  fields[0] += fields[0] < 100 ? 2000 : 0;
  return fields;
}

std::vector<std::uint32_t> order_of(const std::vector<Fields>& keys) {
  std::vector<std::uint32_t> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::uint32_t layer) -> const Fields& { return keys[layer]; });
  return order;
}

/// Of dates that end with the year. Empty if some field cannot be a month.
std::vector<std::uint32_t> order_with_month_at(std::vector<Fields> dates, std::size_t place) {
  for (Fields& date : dates) {
    if (date[place] > 12) return {};
    const Fields head{date[2], date[place], date[1 - place]};
    std::ranges::copy(head, date.begin());
  }
  return order_of(dates);
}

std::vector<std::uint32_t> order_of_dates(std::vector<Fields> dates, const std::string& example) {
  const auto all = [&](const auto& test) { return std::ranges::all_of(dates, test); };
  if (all([](const Fields& date) { return date.size() == 2 && date[0] <= 12 && date[1] > 99; })) {
    for (Fields& date : dates) std::swap(date[0], date[1]);
  }
  const bool is_time = example.find_first_of("-/.") > example.find(':');
  if (is_time || !all([](const Fields& date) { return date.size() >= 3 && date[0] <= 31; }))
    return order_of(dates);
  std::vector<std::uint32_t> day_first = order_with_month_at(dates, 1);
  std::vector<std::uint32_t> month_first = order_with_month_at(dates, 0);
  // Dates with points have the day first wherever they are in use.
  if (!day_first.empty() && (month_first.empty() || month_first == day_first || example.find('.') < 3))
    return day_first;
  if (day_first.empty() && !month_first.empty()) return month_first;
  throw Error(fmt::format(
      "the order of layers such as {} depends on whether the day or the month comes first; write them as "
      "YYYY-MM-DD",
      shown(example)));
}

}  // namespace

bool sort_layers(EdgeList& list) {
  const std::vector<std::string> names = list.layer_names;
  const auto read_all = [&](const auto& read) {
    std::vector<Fields> keys;
    for (const std::string& name : names) {
      const std::optional<Fields> key = read(name);
      if (!key) return std::vector<Fields>();
      keys.push_back(*key);
    }
    return keys;
  };
  std::vector<std::uint32_t> order = order_of(read_all(as_number));
  if (const std::vector<Fields> dates = read_all(as_date); order.empty() && !dates.empty())
    order = order_of_dates(dates, names.front());
  std::vector<std::uint32_t> ranks(order.size());
  for (std::uint32_t rank = 0; rank < order.size(); ++rank) {
    ranks[order[rank]] = rank;
    list.layer_names[rank] = names[order[rank]];
  }
  if (order.empty()) return false;
  for (std::uint32_t& layer : list.layers) layer = ranks[layer];
  return true;
}

}  // namespace modcsa
