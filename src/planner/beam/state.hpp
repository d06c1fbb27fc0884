#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <vector>

#include "planner/beam/shop_view.hpp"

namespace blockshop::beam {

/// The `next` of a machine that no job blocks. Visit 0 is on the machine outside.
inline constexpr int kVacant = 0;

struct MachineState {
  int next;       ///< The visit that the job in here waits to start. A job on its last visit does not count.
  Ticks ready;    ///< When the work in here ends, or when the last job left.
  Ticks load;     ///< Work not yet started.
  int queue;      ///< The number of jobs that have yet to enter the shop here.
  float longest;  ///< The scaled length of the longest of those jobs.
};

struct Totals {
  std::uint64_t key;  ///< A hash of how far each job has come.
  double squares;     ///< The sum of the squared scaled lengths of the jobs that have not entered.
  double fourths;     ///< The sum of the fourth powers of those lengths.
  Ticks now;          ///< The time of the last move.
  int started;
  bool closed;  ///< After an eviction no job enters until one has left.
};

inline std::uint64_t key_of(int visit) {
  std::uint64_t key = static_cast<std::uint64_t>(visit) * 0x9e3779b97f4a7c15;
  key = (key ^ (key >> 32)) * 0xd6e8feb86659fd93;
  return key ^ (key >> 29);
}

/// A state of the shop: who holds which machine, and until when. It is a view of a slot in StateArray.
class State {
 public:
  State(const ShopView& shop, std::byte* bytes) : shop_(&shop), bytes_(bytes) {}

  Totals& totals() const { return *reinterpret_cast<Totals*>(bytes_); }
  /// The machine outside() is always vacant.
  MachineState& operator[](int machine) const {
    return reinterpret_cast<MachineState*>(bytes_ + sizeof(Totals))[machine];
  }
  /// A bit for each job that has not entered.
  std::uint32_t* queued() const { return reinterpret_cast<std::uint32_t*>(&(*this)[shop_->outside() + 1]); }
  bool is_queued(int job) const { return (queued()[job / 32] >> (job % 32) & 1) != 0; }
  /// The first job from `job` on that has not entered. It is `end` or more if there is none before `end`.
  int next_queued(int job, int end) const {
    while (job < end && queued()[job / 32] >> (job % 32) == 0) job += 32 - job % 32;
    return job < end ? job + std::countr_zero(queued()[job / 32] >> (job % 32)) : end;
  }
  /// The machine that the job on `machine` waits for, or outside().
  int wanted(int machine) const { return (*shop_)[(*this)[machine].next].machine; }

  /// Makes this the state in which nothing has started.
  void clear() const;

  /// Starts a visit on its vacant machine, as early as can be but not before the last move. If that closes a
  /// ring of jobs that wait for each other, the ring can do nothing else, and swaps. Every visit started is
  /// added to `log`.
  void move(int visit, std::vector<int>& log) const;

  /// Takes the job out of this machine and back to the queue, as if it had never entered.
  void evict(int machine) const;

  /// Without swaps: whether starting this visit leads to a deadlock within `depth` further moves of the jobs
  /// in its way. Beyond a depth of one it errs on the safe side.
  bool jams(int visit, int depth) const;

  Ticks makespan() const;

 private:
  void start(int visit, Ticks time, std::vector<int>& log) const;
  void rotate_ring(int machine, std::vector<int>& log) const;
  void set_queued(int job, bool queued) const;

  const ShopView* shop_;
  std::byte* bytes_;
};

/// Room for many states.
class StateArray {
 public:
  StateArray(const ShopView& shop, int count)
      : shop_(&shop),
        stride_(bytes_each(shop)),
        bytes_(std::make_unique_for_overwrite<std::byte[]>(stride_ * count)) {}

  static std::size_t bytes_each(const ShopView& shop) {
    const std::size_t bytes = sizeof(Totals) + (shop.machines() + 1) * sizeof(MachineState) +
                              (shop.jobs() / 32 + 1) * sizeof(std::uint32_t);
    return (bytes + alignof(Totals) - 1) / alignof(Totals) * alignof(Totals);
  }

  State operator[](int slot) const { return {*shop_, at(slot)}; }
  void copy(State from, int to) const { std::memcpy(at(to), &from.totals(), stride_); }
  void prefetch(int slot) const {
    constexpr std::size_t kLine = 64;
    for (std::size_t offset = 0; offset < stride_ && offset < 8 * kLine; offset += kLine)
      __builtin_prefetch(at(slot) + offset);
  }

 private:
  std::byte* at(int slot) const { return &bytes_[stride_ * slot]; }

  const ShopView* shop_;
  std::size_t stride_;
  std::unique_ptr<std::byte[]> bytes_;
};

}  // namespace blockshop::beam
