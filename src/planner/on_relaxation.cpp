#include "planner/on_relaxation.hpp"

#include "model/presolve/relaxation.hpp"
#include "planner/routing/repair.hpp"

namespace blockshop::planner {
namespace {

class OnRelaxation final : public Method {
 public:
  OnRelaxation(const Graph& graph, const MakeMethod& make)
      : graph_(graph),
        relaxation_(graph),
        method_(make(relaxation_.graph())),
        best_(job_after_job(relaxation_.graph())) {}

  PlanningSlice advance(const Schedule& /*incumbent*/, Effort budget, double effort_left) override {
    PlanningSlice slice = method_->advance(best_, budget, effort_left);
    if (!slice.best) return slice;
    Orders orders = relaxation_.in_whole(slice.best->orders);
    if (slice.best->is_better_than(best_)) best_ = std::move(*slice.best);
    slice.best.reset();
    add_repaired_plan(slice, graph_, std::move(orders));
    return slice;
  }

 private:
  const Graph& graph_;
  Relaxation relaxation_;
  std::unique_ptr<Method> method_;
  Schedule best_;  // of the relaxation
};

}  // namespace

std::unique_ptr<Method> make_on_relaxation(const Graph& graph, const MakeMethod& make) {
  return graph.is_textbook() ? make(graph) : std::make_unique<OnRelaxation>(graph, make);
}

}  // namespace blockshop::planner
