#include "search/lanes/conflicts.hpp"

#include <algorithm>

namespace blockshop {
namespace {

constexpr float kIsTaken = -1;
constexpr float kNotGuessed = -2;
/// Beside the weights of pairs.
constexpr float kOptionWeight = 16000;

}  // namespace

ConflictChooser::ConflictChooser(const LaneLayout& layout, const LaneRules& rules)
    : layout_(layout), graph_(layout.graph()), rules_(rules), other_options_(graph_.stays(), kIsTaken) {
  for (int machine = 0; machine < graph_.machines(); ++machine)
    if (!orders_all_pairs(graph_, machine)) machines_.push_back(machine);
  for (int operation = 0; operation < graph_.operations(); ++operation)
    if (graph_.operation(operation).stays() > 1) optional_.push_back(operation);
  for (const int machine : machines_)
    effort_ += std::ssize(graph_.stays_on(machine)) * (30 + std::ssize(graph_.stays_on(machine)));
}

bool ConflictChooser::improve(std::span<const Time> node, const BranchWeights& weights, LaneChoice& choice) {
  node_ = node;
  weights_ = &weights;
  choice_ = &choice;
  for (const int operation : optional_) guess_option(operation);
  return std::ranges::all_of(machines_, [&](int machine) { return search(machine); });
}

void ConflictChooser::offer(float score, Decision decision) {
  score *= weights_->score_per_slack();
  if (choice_->is_leaf || score < choice_->score) *choice_ = {choice_->value, false, decision, score};
}

Time ConflictChooser::slack_of(int stay) const {
  const LaneLayout::StayRows& rows = layout_.rows_of(stay);
  return rules_.horizon() - std::max(node_[rows.start_head] + node_[rows.start_tail],
                                     node_[rows.leave_head] + node_[rows.leave_tail]);
}

Time ConflictChooser::gap(int before, int after) const {
  const std::vector<LaneRules::Pair>& pairs = rules_.stay(after).pairs;
  return pairs.empty() ? 0 : pairs[graph_.stay(before).place].gap[0];
}

// Without swaps, a stay that starts as the other leaves needs its order stated, or a cycle could hide there.
bool ConflictChooser::meets(const Use& before, const Use& after) const {
  const Time gap = this->gap(before.stay, after.stay);
  return before.leave + (gap == 0 && !graph_.swaps() ? 1 : gap) > after.start;
}

// If even the best option delays the job's events, that is a conflict too.
void ConflictChooser::guess_option(int index) {
  const Operation& operation = graph_.operation(index);
  const int start = graph_.start(operation.first_stay);
  int best = Graph::kNone;
  Time least_delay = kNoBound;
  float slacks = 0;
  int count = 0;
  for (int stay = operation.first_stay; stay < operation.end_stay; ++stay) {
    const LaneLayout::StayRows& rows = layout_.rows_of(stay);
    other_options_[stay] = kNotGuessed;
    if (node_[rows.option] == LaneLayout::kDropped) continue;
    ++count;
    slacks += static_cast<float>(slack_of(stay));
    const Time delay = node_[rows.start_head] - node_[layout_.head_row(start)] + node_[rows.leave_head] -
                       node_[layout_.head_row(start + 1)];
    if (delay >= least_delay) continue;
    least_delay = delay;
    best = stay;
  }
  if (count == 0) return;
  other_options_[best] = count == 1 ? kIsTaken : std::max(0.0F, slacks - static_cast<float>(slack_of(best)));
  if (count > 1 && least_delay > 0) offer(slacks * kOptionWeight, {best, best, Decision::kTake});
}

bool ConflictChooser::search(int machine) {
  uses_.clear();
  for (const int stay : graph_.stays_on(machine)) {
    if (other_options_[stay] == kNotGuessed) continue;
    const LaneLayout::StayRows& rows = layout_.rows_of(stay);
    const Use use{stay, node_[rows.start_head], node_[rows.leave_head], node_[rows.start_tail],
                  other_options_[stay]};
    uses_.insert(std::ranges::upper_bound(uses_, use.start, {}, &Use::start), use);
  }
  const std::size_t units = graph_.resource(machine).units;
  const bool is_pool = graph_.is_pool(machine);
  for (auto last = uses_.begin(); last != uses_.end(); ++last) {
    set_.clear();
    for (auto earlier = uses_.begin(); earlier != last; ++earlier) {
      if (!meets(*earlier, *last) || graph_.stay(earlier->stay).job == graph_.stay(last->stay).job) continue;
      if (is_pool) {
        if (!holds({earlier->stay, last->stay, Decision::kHandover})) set_.push_back(&*earlier);
      } else {
        set_ = {&*earlier, &*last};
        weigh_set();
      }
    }
    if (!is_pool || set_.size() < units) continue;
    const auto tightness = [](const Use* use) { return use->leave + use->start_tail; };
    if (set_.size() > units) std::ranges::sort(set_, std::greater{}, tightness);
    set_.resize(units);
    set_.push_back(&*last);
    if (!weigh_set()) return false;
  }
  return true;
}

/// Returns false if the stays cannot all have a unit.
bool ConflictChooser::weigh_set() {
  const bool is_pool = graph_.is_pool(graph_.stay(set_.front()->stay).machine);
  const Decision::Kind kind = is_pool ? Decision::kHandover : Decision::kOrder;
  const Use* optional = nullptr;
  std::optional<Decision> tightest;
  Time least_slack = kNoBound;
  bool is_stated = false;
  bool is_exact = is_pool;
  float slacks = 0;
  float weight = 0;
  for (const Use* before : set_) {
    if (before->other_options >= 0) {
      slacks += before->other_options;
      if (optional == nullptr || before->other_options < optional->other_options) optional = before;
    }
    for (const Use* after : set_) {
      if (after == before) continue;
      const Decision way{before->stay, after->stay, kind};
      weight += static_cast<float>(weights_->weight(way));
      is_stated |= holds(way);
      is_exact =
          is_exact && (rules_.stay(way.second).exact_rivals[graph_.stay(way.first).place / layout_.group()] &
                       layout_.bit_of(way)) != 0;
      if (holds(way.reversed()) || graph_.stay(way.first).job == graph_.stay(way.second).job) continue;
      const Time slack = rules_.horizon() - before->leave - gap(way.first, way.second) - after->start_tail;
      slacks += static_cast<float>(std::max<Time>(slack, 0));
      if (slack >= least_slack) continue;
      least_slack = slack;
      tightest = way;
    }
  }
  const float score = slacks * weight / static_cast<float>(set_.size() * (set_.size() - 1));
  if (optional != nullptr) {
    offer(score, {optional->stay, optional->stay, Decision::kTake});
  } else if (!is_stated) {
    if (!tightest) return !is_exact;
    offer(score, *tightest);
  }
  return true;
}

}  // namespace blockshop
