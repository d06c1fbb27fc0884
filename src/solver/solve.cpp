#include "blockshop/solve.hpp"

#include "net/in_process.hpp"
#include "solver/run.hpp"

namespace blockshop {

Result solve(const Instance& instance, const Options& options) {
  net::InProcessTransport alone;
  return lead_run(instance, options, alone, net::describe_host({net::allowed_cores()}, 0));
}

}  // namespace blockshop
