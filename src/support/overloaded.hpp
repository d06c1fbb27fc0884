#pragma once

namespace blockshop::net {

/// One visitor for std::visit from a lambda per kind of message.
template <typename... Handlers>
struct Overloaded : Handlers... {
  using Handlers::operator()...;
};

template <typename... Handlers>
Overloaded(Handlers...) -> Overloaded<Handlers...>;

}  // namespace blockshop::net
