// Two matrices with a row per job. Times are by step, not by machine.
#include "io/shops/number_lines.hpp"

namespace blockshop::io {

void read_taillard(const Source& source, NumberLines times, NumberLines machines, Time steps,
                   ShopBuilder& shop) {
  for (std::size_t job = 0; job < times.size(); ++job) {
    for (const NumberLine& line : {times[job], machines[job]})
      if (line.count != steps)
        source.fail(line.line, "this row has {} numbers, but the file declares {} machines", line.count,
                    steps);
    const std::vector<std::string_view> durations = times[job].words();
    const std::vector<std::string_view> route = machines[job].words();
    shop.start_job(times[job].line);
    for (Time step = 0; step < steps; ++step)
      shop.add_step(machines[job].line, route[step], times[job].line, {durations[step]});
  }
}

}  // namespace blockshop::io
