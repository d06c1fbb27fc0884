#include "solver/cluster.hpp"

#include "solver/gpu_shares.hpp"
#include "solver/run.hpp"
#include "support/watchdog.hpp"

namespace blockshop {

Cluster::Cluster(const net::Launch& launch, bool alone, const Options& options,
                 const std::function<void()>& give_up) {
  if (launch.needs_mpi() && !alone) {
    {
      const Watchdog watchdog(launch.join_seconds(), give_up);
      mpi_ = net::start_mpi();
    }
    std::vector<gpu::Gpu> gpus;
    if (uses_gpus(options.device, options.scheme)) gpus = gpu::find_gpus().gpus;
    const std::vector<std::string> uuids = uuids_of(gpus);
    std::erase_if(gpus, [](const gpu::Gpu& gpu) { return !gpu.is_exclusive; });
    host_ = mpi_->find_host(uuids, uuids_of(gpus));
  } else {
    host_ = net::describe_host({net::allowed_cores()}, 0);
    if (launch.tasks != 1) host_.unused_cores = 0;  // The other tasks may be using those cores.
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
