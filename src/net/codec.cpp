#include "net/codec.hpp"

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <boost/serialization/string.hpp>
#include <sstream>
#include <tuple>

#include "model/shop/fields.hpp"

namespace blockshop::net {
namespace {

// The fields of each type, in the order in which they travel. Those of a shop come from its table of fields.
auto fields(Timing& x) { return std::tie(x.start, x.end, x.leave, x.option, x.unit); }
auto fields(Past& x) { return std::tie(x.plan.operations, x.now); }
auto fields(Decision& x) { return std::tie(x.first, x.second, x.kind); }
auto fields(Subtree& x) { return std::tie(x.path, x.bound); }
auto fields(Tree& x) { return std::tie(x.number, x.ceiling, x.cell); }
auto fields(TransferId& x) { return std::tie(x.sender, x.serial); }
auto fields(Transfer& x) { return std::tie(x.id, x.subtrees); }
auto fields(Settings& x) {
  return std::tie(x.swaps, x.device, x.scheme, x.threads, x.seed, x.node_limit, x.seconds_left);
}
auto fields(Problem& x) { return std::tie(x.shop, x.settings, x.incumbent, x.objective, x.past); }
auto fields(Incumbent& x) { return std::tie(x.value, x.orders, x.cell, x.makespan); }
auto fields(Directive& x) { return std::tie(x.tree, x.planning_share); }
auto fields(Work& x) { return std::tie(x.tree, x.transfer); }
auto fields(StealRequest& x) { return std::tie(x.tree); }
auto fields(AccountRequest& x) { return std::tie(x.round); }
auto fields(Found& x) { return std::tie(x.orders, x.source, x.cell); }
auto fields(Status& x) {
  return std::tie(x.tree, x.cores, x.nodes, x.gpu_nodes, x.effort, x.planning_effort, x.node_rate,
                  x.nodes_left, x.proof_nodes);
}
auto fields(Account& x) { return std::tie(x.tree, x.round, x.is_last, x.open, x.sent, x.received); }
auto fields(Warning& x) { return std::tie(x.text); }
auto fields(Failure& x) { return std::tie(x.text, x.is_internal); }

template <typename T>
concept HasFields = requires(T& value) {
  fields(value);
};

template <typename Archive, typename... Types>
void exchange(Archive& archive, std::variant<Types...>& value);

// Structures are taken apart here, so that Boost keeps no class table for each of them.
template <typename Archive, typename T>
void exchange(Archive& archive, T& value) {
  if constexpr (ShopPart<T>) {
    for_each_field(value, [&](auto& member, const Field&) { exchange(archive, member); });
  } else if constexpr (HasFields<T>) {
    std::apply([&](auto&... field) { (exchange(archive, field), ...); }, fields(value));
  } else if constexpr (requires { value.emplace_back(); }) {
    std::size_t size = value.size();
    archive& size;
    value.resize(size);
    for (auto& element : value) exchange(archive, element);
  } else if constexpr (requires { value.has_value(); }) {
    bool has_value = value.has_value();
    archive& has_value;
    if (has_value) exchange(archive, value ? *value : value.emplace());
  } else if constexpr (!std::is_empty_v<T>) {
    archive& value;
  }
}

template <typename Archive, typename... Types>
void exchange(Archive& archive, std::variant<Types...>& value) {
  std::size_t index = value.index();
  archive& index;
  if constexpr (Archive::is_loading::value) {
    std::size_t candidate = 0;
    ((candidate++ == index ? void(value.template emplace<Types>()) : void()), ...);
  }
  std::visit([&](auto& alternative) { exchange(archive, alternative); }, value);
}

constexpr unsigned kFlags = boost::archive::no_codecvt;

}  // namespace

std::string encode(Message message) {
  std::stringbuf buffer;
  boost::archive::binary_oarchive archive(buffer, kFlags);
  exchange(archive, message);
  return std::move(buffer).str();
}

Message decode(const std::string& bytes) {
  std::stringbuf buffer(bytes);
  boost::archive::binary_iarchive archive(buffer, kFlags);
  Message message;
  exchange(archive, message);
  return message;
}

}  // namespace blockshop::net
