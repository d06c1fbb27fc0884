#include "solver/cluster.hpp"

#include "solver/gpu_shares.hpp"
#include "solver/run.hpp"

namespace blockshop {

Cluster::Cluster(const net::Launch& launch, bool alone, const Options& options) {
  if (launch.needs_mpi() && !alone) {
    mpi_ = net::start_mpi();
    const bool looks = uses_gpus(options.device, options.scheme);
    host_ = mpi_->find_host(uuids_of(looks ? gpu::find_gpus().gpus : std::vector<gpu::Gpu>()));
  } else {
    host_ = net::describe_host({net::allowed_cores()}, 0);
    if (launch.tasks != 1) host_.unused_cores = 0;  // The other tasks may have them.
  }
}

bool Cluster::is_same_on_all_ranks(const std::string& text) {
  return !mpi_ || mpi_->is_same_on_all_ranks(text);
}

Result Cluster::solve(const Instance& instance, const Options& options) {
  return lead_run(instance, options, transport(), host_);
}

void Cluster::serve(const std::function<bool()>& should_stop) { follow_run(transport(), host_, should_stop); }

int Cluster::finish(int status) {
  if (!mpi_) return status;
  if (rank() == 0) mpi_->broadcast(net::Dismiss{});
  return mpi_->finish(status);
}

net::Transport& Cluster::transport() {
  if (mpi_) return *mpi_;
  return in_process_;
}

}  // namespace blockshop
