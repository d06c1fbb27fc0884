#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace blockshop {

/// A whole number of ticks. One tick is 10^-Instance::decimals() of the user's unit.
using Time = std::int64_t;

struct Step {
  int machine = 0;  ///< Index into Instance::machines().
  Time duration = 0;

  bool operator==(const Step&) const = default;
};

struct Job {
  std::string label;
  std::vector<Step> steps;

  bool operator==(const Job&) const = default;
};

/// A shop: jobs, each with its own route. Routes may differ in length and revisit machines.
class Instance {
 public:
  /// Jobs and machines are labelled by their index. Throws InputError.
  explicit Instance(const std::vector<std::vector<Step>>& routes);

  /// Throws InputError if a job has no steps, a label repeats, a duration is negative or a limit is passed.
  Instance(std::vector<Job> jobs, std::vector<std::string> machines, int decimals = 0, std::string name = {});

  const std::vector<Job>& jobs() const { return jobs_; }
  /// The machines' labels.
  const std::vector<std::string>& machines() const { return machines_; }
  int decimals() const { return decimals_; }
  const std::string& name() const { return name_; }
  int operations() const { return operations_; }

 private:
  std::vector<Job> jobs_;
  std::vector<std::string> machines_;
  int decimals_ = 0;
  std::string name_;
  int operations_ = 0;
};

/// One of Taillard's job shops, "ta01" to "ta80", or flow shops, "tfs001" to "tfs120", made from its seeds.
/// Throws InputError for other names.
Instance generate(std::string_view name);

/// A random shop from Taillard's generator: each job visits every machine once, for 1 to 99.
Instance generate(int jobs, int machines, std::uint64_t seed);

}  // namespace blockshop
