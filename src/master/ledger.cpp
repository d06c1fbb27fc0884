#include "master/ledger.hpp"

#include <algorithm>

namespace blockshop {

Ledger::Entry::Entry(std::vector<Subtree> open) : subtrees(std::move(open)) {
  for (const Subtree& subtree : subtrees) least_bound = std::min(least_bound, subtree.bound);
}

void Ledger::record(net::Transfer transfer) {
  if (received_early_.erase(transfer.id) == 0) under_way_.emplace(transfer.id, std::move(transfer.subtrees));
}

void Ledger::record(int rank, net::Account account) {
  for (net::Transfer& transfer : account.sent) record(std::move(transfer));
  for (const net::TransferId id : account.received)
    if (under_way_.erase(id) == 0) received_early_.insert(id);
  holders_ += (account.open.empty() ? 0 : 1) - (holdings_[rank].subtrees.empty() ? 0 : 1);
  holdings_[rank] = Entry(std::move(account.open));
}

std::vector<Subtree> Ledger::open() const {
  std::vector<Subtree> subtrees;
  const auto add = [&](const Entry& entry) {
    subtrees.insert(subtrees.end(), entry.subtrees.begin(), entry.subtrees.end());
  };
  for (const Entry& entry : holdings_) add(entry);
  for (const auto& [id, entry] : under_way_) add(entry);
  return subtrees;
}

Time Ledger::least_bound() const {
  Time least = kNoBound;
  for (const Entry& entry : holdings_) least = std::min(least, entry.least_bound);
  for (const auto& [id, entry] : under_way_) least = std::min(least, entry.least_bound);
  return least;
}

}  // namespace blockshop
