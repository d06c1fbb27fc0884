#include "io/plans/finer_ticks.hpp"

#include <fmt/format.h>

#include "blockshop/error.hpp"
#include "io/text/number.hpp"
#include "model/shop/fields.hpp"

namespace blockshop {

Instance with_decimals(const Instance& instance, int decimals) {
  if (decimals <= instance.decimals()) return instance;
  const auto refine = [&](Time& time) {
    const std::optional<Time> ticks = io::Number{time, instance.decimals()}.ticks(decimals);
    if (!ticks)
      throw InputError(
          fmt::format("the shop's times are too large to be counted with {} decimals", decimals));
    time = *ticks;
  };
  Shop shop = instance.shop();
  shop.decimals = decimals;
  for_each_time(shop, refine);
  return Instance(std::move(shop));
}

}  // namespace blockshop
