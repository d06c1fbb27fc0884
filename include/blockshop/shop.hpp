#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <tuple>
#include <type_traits>
#include <vector>

// A shop as its user states it. docs/shops.md has the rules in full.
namespace blockshop {

/// A whole number of ticks. One tick is 10^-decimals of the user's unit.
using Time = std::int64_t;

/// One machine on which a step can run.
struct Option {
  int machine = 0;
  Time duration = 0;
  Time setup = 0;

  bool operator==(const Option&) const = default;
};

struct Step {
  int machine = 0;  ///< Index into the shop's machines.
  Time duration = 0;
  Time setup = 0;                ///< The gap after a job of another family, unless a changeover is listed.
  std::optional<Time> max_wait;  ///< The next step starts at most this long after this one ends.
  std::vector<Option> alternatives;  ///< Other machines on which it can run.

  int options() const { return 1 + static_cast<int>(alternatives.size()); }
  /// Option 0 is the step's own machine, and the alternatives follow.
  Option option(int index) const {
    return index == 0 ? Option{machine, duration, setup} : alternatives[index - 1];
  }
  bool operator==(const Step&) const = default;
};

struct Job {
  std::string label;
  std::vector<Step> steps;
  Time release = 0;
  std::optional<Time> due;  ///< May be negative. A job without one is never late.
  std::optional<Time> deadline;
  double weight = 1;   ///< Up to six decimals.
  std::string family;  ///< For set-ups. Empty means the label, which copies share.
  int copies = 1;
  std::vector<std::string> step_names;  ///< Empty, or one for each step. They are only shown.

  bool operator==(const Job&) const = default;
};

struct Changeover {
  std::string from;  ///< A family.
  std::string to;
  Time time = 0;

  bool operator==(const Changeover&) const = default;
};

/// No job is on the machine in [from, to).
struct DownTime {
  Time from = 0;
  Time to = 0;

  bool operator==(const DownTime&) const = default;
};

/// As a number of places.
inline constexpr int kUnlimited = std::numeric_limits<int>::max();

struct Machine {
  std::string label;
  int count = 1;             ///< Equal units.
  int buffer = 0;            ///< Places of its own, where jobs may wait for it.
  std::optional<int> store;  ///< Index into the shop's stores, if they wait there instead.
  Time clearance = 0;        ///< From when a job leaves a unit until any other may enter.
  std::vector<Changeover> changeovers;
  std::vector<DownTime> down;

  bool operator==(const Machine&) const = default;
};

/// A buffer that machines share.
struct Store {
  std::string label;
  int places = 0;

  bool operator==(const Store&) const = default;
};

enum class TimeUnit { unknown, seconds, minutes, hours, days };

/// In seconds from midnight of its day. A shift that passes midnight ends after 86,400.
struct Shift {
  int day = 0;  ///< Monday is 0.
  int from = 0;
  int to = 0;

  bool operator==(const Shift&) const = default;
};

/// Maps the solver's working time to wall-clock dates, which have no zone.
struct Calendar {
  std::int64_t start = 0;     ///< Time 0, in seconds since 1970.
  std::vector<Shift> shifts;  ///< None means round the clock.
  std::vector<int> holidays;  ///< In days since 1970. Shifts that begin on them are dropped.

  bool operator==(const Calendar&) const = default;
};

struct Shop {
  std::vector<Job> jobs;
  std::vector<Machine> machines;
  std::vector<Store> stores;
  int decimals = 0;
  std::string name;
  TimeUnit time_unit = TimeUnit::unknown;
  std::optional<Calendar> calendar;  ///< Needs a time unit.
};

// Structured bindings take a step as [machine, duration], and a job as [label, steps].
template <std::size_t kIndex, typename T>
requires std::is_same_v<std::remove_cvref_t<T>, Step>
constexpr auto&& get(T&& step) {
  if constexpr (kIndex == 0) {
    return std::forward<T>(step).machine;
  } else {
    return std::forward<T>(step).duration;
  }
}

template <std::size_t kIndex, typename T>
requires std::is_same_v<std::remove_cvref_t<T>, Job>
constexpr auto&& get(T&& job) {
  if constexpr (kIndex == 0) {
    return std::forward<T>(job).label;
  } else {
    return std::forward<T>(job).steps;
  }
}

}  // namespace blockshop

template <>
struct std::tuple_size<blockshop::Step> : std::integral_constant<std::size_t, 2> {};
template <std::size_t kIndex>
struct std::tuple_element<kIndex, blockshop::Step>
    : std::tuple_element<kIndex, std::tuple<int, blockshop::Time>> {};

template <>
struct std::tuple_size<blockshop::Job> : std::integral_constant<std::size_t, 2> {};
template <std::size_t kIndex>
struct std::tuple_element<kIndex, blockshop::Job>
    : std::tuple_element<kIndex, std::tuple<std::string, std::vector<blockshop::Step>>> {};
