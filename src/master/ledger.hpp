#pragma once

#include <map>
#include <set>
#include <vector>

#include "net/message.hpp"

namespace blockshop {

/// Where every open subtree of one tree is: with a rank, or under way.
///
/// Ranks steal from each other without asking, and their accounts arrive in any order. Each account is true
/// of one moment, though. A subtree leaves its sender's holding only in the account that lists it as sent,
/// and stops being under way only in the account whose holding has what is left of it. So the ledger may
/// cover too much but never too little, and once it is empty the tree is closed.
class Ledger {
 public:
  explicit Ledger(int ranks) : holdings_(ranks) {}

  void record(net::Transfer transfer);
  void record(int rank, net::Account account);

  bool empty() const { return holders_ == 0 && under_way_.empty(); }
  std::vector<Subtree> open() const;
  /// kNoBound if the ledger is empty.
  Time least_bound() const;

 private:
  struct Entry {
    std::vector<Subtree> subtrees;
    Time least_bound = kNoBound;

    Entry() = default;
    explicit Entry(std::vector<Subtree> open);
  };

  std::vector<Entry> holdings_;
  int holders_ = 0;
  std::map<net::TransferId, Entry> under_way_;
  std::set<net::TransferId> received_early_;  // the sender's account has not come yet
};

}  // namespace blockshop
