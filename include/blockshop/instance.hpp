#pragma once

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "blockshop/shop.hpp"

namespace blockshop {

/// A shop that has been checked. Routes may differ in length and revisit machines.
///
/// The constructors throw InputError if a job has no steps, a label repeats, a time is negative, an index
/// leads nowhere or a limit is passed.
class Instance {
 public:
  /// Jobs and machines are labelled by their index.
  explicit Instance(const std::vector<std::vector<Step>>& routes);

  /// Each machine is one unit, without rules of its own.
  Instance(std::vector<Job> jobs, std::vector<std::string> machines, int decimals = 0, std::string name = {});

  /// A template, so that a braced list of routes is never taken for a Shop.
  template <std::same_as<Shop> S>
  explicit Instance(S shop) : shop_(std::move(shop)) {
    complete();
  }

  /// Copies are spelt out as jobs of their own, "Axle#1" and so on. Down times are in order, and do not
  /// overlap.
  const Shop& shop() const { return shop_; }
  const std::vector<Job>& jobs() const { return shop_.jobs; }
  /// The machines' labels.
  const std::vector<std::string>& machines() const { return machine_labels_; }
  int decimals() const { return shop_.decimals; }
  /// The most decimals that a job's weight has.
  int weight_decimals() const { return weight_decimals_; }
  const std::string& name() const { return shop_.name; }
  int operations() const { return operations_; }

 private:
  void complete();

  Shop shop_;
  std::vector<std::string> machine_labels_;
  int weight_decimals_ = 0;
  int operations_ = 0;
};

/// One of Taillard's job shops, "ta01" to "ta80", or flow shops, "tfs001" to "tfs120", made from its seeds.
/// Throws InputError for other names.
Instance generate(std::string_view name);

/// A random shop from Taillard's generator: each job visits every machine once, for 1 to 99.
Instance generate(int jobs, int machines, std::uint64_t seed);

}  // namespace blockshop
