#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "blockshop/plan.hpp"
#include "model/shop/fields.hpp"

// The parts of shops and plans cross to Python as tuples of their members, which can be pickled.
namespace nanobind::detail {

/// Calls visit(member) for each member, in the order in which the tuple has them.
template <typename Struct, typename Visitor>
void for_each_item(Struct& whole, const Visitor& visit) {
  if constexpr (blockshop::ShopPart<Struct>) {
    for_each_field(whole, [&](auto& member, const blockshop::Field&) { visit(member); });
  } else {
    for (auto* time : {&whole.start, &whole.end, &whole.leave}) visit(*time);
    visit(whole.option);
    visit(whole.unit);
  }
}

template <typename Struct>
struct type_caster<Struct,
                   enable_if_t<blockshop::ShopPart<Struct> || std::is_same_v<Struct, blockshop::Timing>>> {
  NB_TYPE_CASTER(Struct, const_name("tuple"))

  bool from_python(handle source, std::uint32_t /*flags*/, cleanup_list* /*cleanup*/) noexcept {
    if (!isinstance<nanobind::tuple>(source)) return false;
    const auto items = borrow<nanobind::tuple>(source);
    std::size_t next = 0;
    bool fits = true;
    for_each_item(
        value, [&](auto& member) { fits = fits && next < items.size() && try_cast(items[next++], member); });
    return fits && next == items.size();
  }

  static handle from_cpp(const Struct& whole, rv_policy /*policy*/, cleanup_list* /*cleanup*/) noexcept {
    try {
      nanobind::list items;
      for_each_item(whole, [&](const auto& member) { items.append(member); });
      return nanobind::tuple(items).release();
    } catch (const std::exception&) {
      return {};
    }
  }
};

}  // namespace nanobind::detail
