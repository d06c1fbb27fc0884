#pragma once

#include <optional>
#include <utility>

#include "net/message.hpp"

namespace blockshop::net {

struct Envelope {
  int from = 0;
  Message message;
};

/// One rank's connection to all ranks, itself included. No call blocks. Only one thread may use a transport.
class Transport {
 public:
  virtual ~Transport() = default;

  virtual int rank() const = 0;
  virtual int ranks() const = 0;
  virtual void send(int to, Message message) = 0;
  virtual std::optional<Envelope> receive() = 0;

  void tell_worker(int to, ToWorker message) { send(to, std::move(message)); }
  /// The master lives on rank 0, beside that rank's worker.
  void tell_master(ToMaster message) { send(0, std::move(message)); }

  void broadcast(const ToWorker& message) {
    for (int to = 0; to < ranks(); ++to) tell_worker(to, message);
  }
};

}  // namespace blockshop::net
