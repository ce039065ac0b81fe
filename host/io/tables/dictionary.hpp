#pragma once

#include "io/tables/listing.hpp"

namespace modcsa::io {

/// From a Python dictionary such as {'weight': np.float64(2.5)}. It is 1 if the key is absent.
inline double weight_in_dictionary(std::string_view dictionary, std::size_t line, Listing& listing) {
  const std::string key = listing.options.weight.empty() ? "weight" : listing.options.weight;
  for (const char quote : {'\'', '"'}) {
    const std::size_t at = dictionary.find(fmt::format("{0}{1}{0}:", quote, key));
    if (at == std::string::npos || key == "none") continue;
    std::string_view value = dictionary.substr(at + key.size() + 3);
    value = value.substr(0, value.find_first_of(",})"));
    return listing.weight(trim(value.substr(value.find('(') + 1)), line);
  }
  return 1;
}

}  // namespace modcsa::io
