#pragma once

#include <sstream>
#include <string>

#include "blockshop/plan.hpp"

namespace blockshop::testing {

/// Jobs between slashes, each a list of machine:time, such as "0:3 1:3 / 1:3 0:3". The checker's tests cannot
/// use helpers/shops.hpp, which needs the graph.
inline Instance shop(const std::string& text) {
  std::vector<std::vector<Step>> routes(1);
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (word == "/") {
      routes.emplace_back();
    } else {
      routes.back().push_back({std::stoi(word), std::stoll(word.substr(word.find(':') + 1))});
    }
  }
  return Instance(routes);
}

}  // namespace blockshop::testing
