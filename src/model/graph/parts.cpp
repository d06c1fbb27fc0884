#include "model/graph/parts.hpp"

#include <numeric>

namespace blockshop {

void JobParts::add_choice(ChoiceTerms::Kind kind, int start, int leave) {
  const int first_stay = static_cast<int>(stays.size());
  choices.push_back({start, leave, first_stay, first_stay, kind});
}

void JobParts::extend_route(ChoiceTerms::Kind kind) {
  const int leave = static_cast<int>(events.size());
  add_choice(kind, leave - 1, leave);
  events.emplace_back();
}

int JobParts::add_stay(const StayTerms& stay) {
  stays.push_back(stay);
  return choices.back().end_stay++;
}

void divide_times(GraphParts& parts, Time other_time) {
  if (parts.needs_single_ticks) return;
  Time divisor = other_time;
  const auto include = [&](Time time) { divisor = divisor == 1 ? 1 : std::gcd(divisor, time); };
  for_each_time(parts, include, include);
  if (divisor <= 1) return;
  const auto divide = [&](Time& time) { time /= divisor; };
  for_each_time(parts, divide, divide);
  parts.clock.step *= divisor;
}

}  // namespace blockshop
