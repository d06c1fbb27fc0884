#pragma once

#include <deque>
#include <functional>

#include "net/transport.hpp"

namespace blockshop::net {

/// A rank whose peers, if it has any, are in the same process and thread.
class InProcessTransport final : public Transport {
 public:
  /// Carries a message to another rank's deliver(), at once or later.
  using Courier = std::function<void(int to, Envelope)>;

  InProcessTransport() = default;
  InProcessTransport(int rank, int ranks, Courier courier)
      : rank_(rank), ranks_(ranks), courier_(std::move(courier)) {}

  int rank() const override { return rank_; }
  int ranks() const override { return ranks_; }

  void send(int to, Message message) override;
  std::optional<Envelope> receive() override;
  void deliver(Envelope envelope);

 private:
  int rank_ = 0;
  int ranks_ = 1;
  Courier courier_;
  std::deque<Envelope> inbox_;
};

}  // namespace blockshop::net
