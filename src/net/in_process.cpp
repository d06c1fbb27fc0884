#include "net/in_process.hpp"

namespace blockshop::net {

void InProcessTransport::send(int to, Message message) {
  if (to == rank_) return deliver({rank_, std::move(message)});
  courier_(to, {rank_, std::move(message)});
}

std::optional<Envelope> InProcessTransport::receive() {
  if (inbox_.empty()) return std::nullopt;
  std::optional<Envelope> next = std::move(inbox_.front());
  inbox_.pop_front();
  return next;
}

void InProcessTransport::deliver(Envelope envelope) { inbox_.push_back(std::move(envelope)); }

}  // namespace blockshop::net
