#include "solver/cluster.hpp"

#include <utility>

#include "net/in_process.hpp"
#include "net/mpi_transport.hpp"
#include "solver/run.hpp"

namespace blockshop {
namespace {

class Ranks final : public Cluster {
 public:
  Ranks(std::unique_ptr<net::Transport> transport, const net::Host& host)
      : transport_(std::move(transport)), host_(host) {}
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;

  ~Ranks() override {
    if (transport_->rank() == 0) transport_->broadcast(net::Dismiss{});
  }

  int rank() const override { return transport_->rank(); }

  Result solve(const Instance& instance, const Options& options) override {
    return lead_run(instance, options, *transport_, host_);
  }

  void serve(const std::function<bool()>& should_stop) override {
    follow_run(*transport_, host_, should_stop);
  }

 private:
  std::unique_ptr<net::Transport> transport_;
  net::Host host_;
};

}  // namespace

std::unique_ptr<Cluster> Cluster::join() {
  if (!net::is_launched())
    return std::make_unique<Ranks>(std::make_unique<net::InProcessTransport>(),
                                   net::describe_host({net::allowed_cores()}, 0));
  net::MpiSession session = net::start_mpi();
  return std::make_unique<Ranks>(std::move(session.transport), session.host);
}

bool is_secondary_rank() { return net::launched_rank() > 0; }

}  // namespace blockshop
