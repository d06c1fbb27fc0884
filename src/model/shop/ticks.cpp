#include "model/shop/ticks.hpp"

namespace blockshop {

std::string format_time(Time ticks, int decimals) {
  std::string text = std::to_string(ticks);
  if (decimals == 0) return text;
  const int sign = ticks < 0 ? 1 : 0;
  const auto digits = std::ssize(text) - sign;
  if (digits <= decimals) text.insert(sign, decimals + 1 - digits, '0');
  text.insert(text.size() - decimals, ".");
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text;
}

}  // namespace blockshop
