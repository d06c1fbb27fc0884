#pragma once

#include "gpu/block.cuh"

namespace blockshop::gpu {

/// A node of the search tree in the hands of one block. It settles to the same state as Node.
///
/// Each thread owns every thread_count()-th event, and the rows of the stay that starts there. Only the owner
/// writes them. Other threads send offers, which meet in atomicMax and are read one barrier later. So not
/// only the result but every sweep on the way is the same in whatever order the threads run.
template <typename Clock>
class BlockNode {
 public:
  __device__ BlockNode(const Pool& pool, Clock bound, Clock* times, Word* matrices)
      : shop_(pool.shop), blame_(pool.blame), bound_(bound), times_(times), matrices_(matrices) {}

  /// Starts from the settled parent, and adds the last decision.
  __device__ void load(const char* state, Order order) {
    const auto* times = reinterpret_cast<const Clock*>(state);
    block_copy(times_, times, 2 * shop_.events);
    block_copy(matrices_, reinterpret_cast<const Word*>(times + 2 * shop_.events), 2 * shop_.words);
    clear_offers();
    __syncthreads();
    if (thread_index() == 0) {
      select(order);
      head_offers(0)[order.second] = heads()[order.first + 1];
      tail_offers(0)[order.first + 1] = tails()[order.second];
    }
    watched_ = order.first + 1;
    __syncthreads();
  }

  /// Starts from the root, and adds every decision on the way to the branch.
  __device__ void rebuild(const Fork* forks, int branch) {
    for_each_own(2 * shop_.words, [&](int word) { matrices_[word] = 0; });
    clear_offers();
    for_each_own(shop_.events, [&](int event) {
      heads()[event] = tails()[event] = -1;
      head_offers(0)[event] = static_cast<Clock>(shop_.root_heads[event]);
      tail_offers(0)[event] = static_cast<Clock>(shop_.root_tails[event]);
    });
    __syncthreads();
    if (thread_index() == 0)
      for (; branch != kRoot; branch = forks[branch / 2].parent) select(order_of(forks, branch));
    __syncthreads();
  }

  /// False if no plan below the bound is left.
  __device__ bool settle() {
    do {
      if (!relax()) return false;
      watched_ = kNoEvent;
    } while (select_forced_orders());
    return shop_.swaps || !has_zero_cycle();
  }

  __device__ long long longest_path() const {
    Clock longest = 0;
    for_each_own(shop_.events, [&](int event) { longest = larger(longest, heads()[event]); });
    return -block_min(-static_cast<long long>(longest), meeting().tables[0]);
  }

  /// Finds the open pair whose two slacks are least, for its durations and its blame. False at a leaf.
  __device__ bool choose(const int* weights, Order& order) const {
    long long best = kLargest;
    for_each_own(shop_.events, [&](int a) {
      const Row row = shop_.rows[a];
#pragma unroll 1
      for (int word = row.place / kWordBits; word < row.words; ++word) {
        visit_bits(row, word, open_bits(row.first_word + word), [&](int b, Word /*bit*/) {
          if (b < a) return;
          const Clock slack = (bound_ - through({a, b})) + (bound_ - through({b, a}));
          const float length = static_cast<float>(duration(a) + duration(b)) + shop_.padding;
          const float score =
              static_cast<float>(slack) / (length * static_cast<float>(weights[a] + weights[b]));
          // Positive floats compare as their bits do, and the events break ties.
          best = smaller(best, static_cast<long long>(__float_as_uint(score)) << 32 | (a * kMaxEvents + b));
        });
      }
    });
    best = block_min(best, meeting().tables[1]);
    order = {static_cast<int>(best / kMaxEvents % kMaxEvents), static_cast<int>(best % kMaxEvents)};
    return best != kLargest;
  }

  /// The longest path through the arc of this order.
  __device__ Clock through(Order order) const { return heads()[order.first + 1] + tails()[order.second]; }

  __device__ void store(char* state) const {
    auto* times = reinterpret_cast<Clock*>(state);
    auto* matrices = reinterpret_cast<Word*>(times + 2 * shop_.events);
    block_copy(times, times_, 2 * shop_.events);
    if (matrices != matrices_) block_copy(matrices, matrices_, 2 * shop_.words);
  }

 private:
  static constexpr int kNoEvent = -1;

  __device__ Clock* heads() const { return times_; }
  __device__ Clock* tails() const { return times_ + shop_.events; }
  __device__ Clock* head_offers(int sweep) const { return times_ + (2 + sweep % 2) * shop_.events; }
  __device__ Clock* tail_offers(int sweep) const { return times_ + (4 + sweep % 2) * shop_.events; }
  __device__ Word* before() const { return matrices_; }
  __device__ Word* after() const { return matrices_ + shop_.words; }
  __device__ Clock duration(int event) const { return static_cast<Clock>(shop_.durations[event]); }
  __device__ bool ends_a_stay(int event) const { return event > 0 && shop_.rows[event - 1].words > 0; }
  __device__ Word open_bits(int word) const { return shop_.rivals[word] & ~(before()[word] | after()[word]); }

  template <typename Visit>
  __device__ void visit_bits(const Row& row, int word, Word bits, Visit visit) const {
    const int* peers = shop_.peers + row.first_peer + word * kWordBits;
#pragma unroll 1
    for (; bits != 0; bits &= bits - 1) visit(peers[__ffs(static_cast<int>(bits)) - 1], bits & (0U - bits));
  }

  template <typename Visit>
  __device__ void visit_row(const Word* matrix, const Row& row, Visit visit) const {
    for_each_below(row.words, [&](int word) {
      visit_bits(row, word, matrix[row.first_word + word], [&](int peer, Word /*bit*/) { visit(peer); });
    });
  }

  __device__ void clear_offers() {
    for_each_own(shop_.events, [&](int event) {
      head_offers(0)[event] = head_offers(1)[event] = tail_offers(0)[event] = tail_offers(1)[event] = 0;
    });
    if (thread_index() == 0) meeting().failed[0] = meeting().failed[1] = 0;
  }

  __device__ void select(Order order) {
    const Row first = shop_.rows[order.first];
    const Row second = shop_.rows[order.second];
    after()[first.first_word + second.place / kWordBits] |= Word{1} << (second.place % kWordBits);
    before()[second.first_word + first.place / kWordBits] |= Word{1} << (first.place % kWordBits);
  }

  /// Sweep s finds the paths of s arcs. So if a time still rises when s reaches the number of events, there
  /// is a positive cycle (Bellman and Ford), however long the durations are.
  __device__ bool relax() {
    for (int sweep = 0; sweep <= shop_.events; ++sweep) {
      bool rose = false;
      for_each_own(shop_.events, [&](int event) { rose |= take_offers(event, sweep); });
      if (__syncthreads_or(rose) == 0) return true;
      if (meeting().failed[sweep % 2] != 0) return false;
    }
    return false;
  }

  /// Returns whether a time rose.
  __device__ bool take_offers(int event, int sweep) {
    const bool head_rose = head_offers(sweep)[event] > heads()[event];
    const bool tail_rose = tail_offers(sweep)[event] > tails()[event];
    if (!head_rose && !tail_rose) return false;
    const Clock head = heads()[event] = larger(heads()[event], head_offers(sweep)[event]);
    const Clock tail = tails()[event] = larger(tails()[event], tail_offers(sweep)[event]);
    if (head + tail >= bound_ || (head_rose && event == watched_)) {
      atomicOr(&meeting().failed[sweep % 2], 1);
      atomicAdd(&blame_[event], 1);
      if (event > 0) atomicAdd(&blame_[event - 1], 1);
      return true;
    }
    const Row starting = shop_.rows[event];
    if (head_rose) {
      Clock* offers = head_offers(sweep + 1);
      if (starting.words > 0) atomicMax(&offers[event + 1], head + duration(event));
      if (event > 0)
        visit_row(after(), shop_.rows[event - 1], [&](int later) { atomicMax(&offers[later], head); });
    }
    if (tail_rose) {
      Clock* offers = tail_offers(sweep + 1);
      if (ends_a_stay(event)) atomicMax(&offers[event - 1], tail + duration(event - 1));
      visit_row(before(), starting, [&](int earlier) { atomicMax(&offers[earlier + 1], tail); });
    }
    return true;
  }

  /// Immediate selection. The two stays of a pair each come to the same verdict, and note it in their own
  /// rows. Returns whether a new arc raises a time, as one does if both orders fail.
  __device__ bool select_forced_orders() {
    bool raises = false;
    for_each_own(shop_.events, [&](int a) {
      const Row row = shop_.rows[a];
      if (row.words == 0) return;
      const Clock leave = heads()[a + 1];
      const Clock rest = tails()[a];
      Clock head = 0;
      Clock tail = 0;
      for_each_below(row.words, [&](int word) {
        Word earlier = 0;
        Word later = 0;
        visit_bits(row, word, open_bits(row.first_word + word), [&](int b, Word bit) {
          if (leave + tails()[b] >= bound_) {
            earlier |= bit;
            head = larger(head, heads()[b + 1]);
          }
          if (heads()[b + 1] + rest >= bound_) {
            later |= bit;
            tail = larger(tail, tails()[b]);
          }
        });
        before()[row.first_word + word] |= earlier;
        after()[row.first_word + word] |= later;
      });
      head_offers(0)[a] = head;
      tail_offers(0)[a + 1] = tail;
      raises |= head > heads()[a] || tail > tails()[a + 1];
    });
    return __syncthreads_or(raises) != 0;
  }

  /// The events of such a cycle share one head. Peels off each event that waits for no unpeeled event with
  /// its own head: whatever remains lies on a cycle or behind one. The boxes of offers hold the marks.
  __device__ bool has_zero_cycle() {
    for (int sweep = 0;; ++sweep) {
      const auto remained = [&](int event) { return sweep == 0 || head_offers(sweep)[event] != 0; };
      bool peeled = false;
      bool remains = false;
      for_each_own(shop_.events, [&](int event) {
        bool waits = false;
        if (remained(event)) {
          const auto wait_for = [&](int other) {
            waits |= heads()[other] == heads()[event] && remained(other);
          };
          if (ends_a_stay(event)) wait_for(event - 1);
          visit_row(before(), shop_.rows[event], [&](int earlier) { wait_for(earlier + 1); });
          peeled |= !waits;
        }
        head_offers(sweep + 1)[event] = waits ? 1 : 0;
        remains |= waits;
      });
      if (__syncthreads_or(peeled) == 0) return __syncthreads_or(remains) != 0;
    }
  }

  const Shop& shop_;
  int* blame_;
  Clock bound_;
  Clock* times_;
  Word* matrices_;
  /// While one arc is new, a rise that comes back to its source shows a positive cycle at once.
  int watched_ = kNoEvent;
};

}  // namespace blockshop::gpu
