#include "planner/plain_view.hpp"

#include "planner/routing/repair.hpp"

namespace blockshop::planner {
namespace {

std::vector<std::vector<int>> quickest_routes(const Graph& graph) {
  std::vector<std::vector<int>> routes(graph.jobs());
  for (int index = 0; index < graph.choices(); ++index) {
    const Choice& choice = graph.choice(index);
    int stay = choice.first_stay;
    while (graph.stay(stay).duration > choice.shortest) ++stay;
    if (!choice.is_wait()) routes[graph.stay(stay).job].push_back(stay);
  }
  return routes;
}

class OnPlainView final : public Method {
 public:
  OnPlainView(const Graph& graph, const std::vector<std::vector<int>>& routes,
              const std::function<std::unique_ptr<Method>(const Graph&)>& make)
      : graph_(graph), view_(graph, routes), method_(make(view_)), best_(job_after_job(view_)) {
    for (const std::vector<int>& route : routes) {
      for (std::size_t step = 0; step < route.size(); ++step) {
        if (step == 0 || graph.stay(route[step]).machine != graph.stay(route[step - 1]).machine)
          stays_.emplace_back();
        stays_.back().push_back(route[step]);
      }
    }
  }

  PlanningSlice advance(const Schedule& /*incumbent*/, Effort budget, double effort_left) override {
    PlanningSlice slice = method_->advance(best_, budget, effort_left);
    if (!slice.best) return slice;
    Orders orders(graph_.units());
    for (const std::vector<int>& order : slice.best->orders)
      for (const int plain : order)
        for (const int stay : stays_[plain])
          orders[graph_.resource(graph_.stay(stay).machine).first_unit].push_back(stay);
    if (slice.best->is_better_than(best_)) best_ = std::move(*slice.best);
    slice.best.reset();
    add_repaired_plan(slice, graph_, std::move(orders));
    return slice;
  }

 private:
  const Graph& graph_;
  Graph view_;
  std::unique_ptr<Method> method_;
  Schedule best_;                        // of the view
  std::vector<std::vector<int>> stays_;  // by stay of the view
};

}  // namespace

std::unique_ptr<Method> make_on_plain_view(const Graph& graph,
                                           const std::function<std::unique_ptr<Method>(const Graph&)>& make) {
  return std::make_unique<OnPlainView>(graph, quickest_routes(graph), make);
}

}  // namespace blockshop::planner
