#include "master/ledger.hpp"

#include <gtest/gtest.h>

namespace blockshop {
namespace {

net::Transfer transfer(int sender, Time bound) { return {{sender, 0}, {{{}, bound}}}; }

TEST(Ledger, KeepsAHandOutUntilItsReceiverAccountsForIt) {
  Ledger ledger(2);
  const net::Transfer root = transfer(net::TransferId::kMaster, 5);
  ledger.record(root);
  ledger.record(0, {});
  EXPECT_EQ(ledger.least_bound(), 5);
  ledger.record(0, {.open = {{{}, 7}}, .received = {root.id}});
  EXPECT_EQ(ledger.least_bound(), 7);
  ledger.record(0, {});
  EXPECT_TRUE(ledger.empty());
}

TEST(Ledger, KeepsAStolenSubtreeInFlight) {
  Ledger ledger(2);
  const net::Transfer stolen = transfer(0, 9);
  ledger.record(0, {.sent = {stolen}});
  EXPECT_EQ(ledger.open(), stolen.subtrees);
  ledger.record(1, {.received = {stolen.id}});
  EXPECT_TRUE(ledger.empty());
}

TEST(Ledger, TakesAThiefsAccountBeforeItsVictims) {
  Ledger ledger(2);
  const net::Transfer stolen = transfer(0, 9);
  ledger.record(0, {.open = {{{}, 3}}});
  ledger.record(1, {.received = {stolen.id}});
  EXPECT_FALSE(ledger.empty());
  ledger.record(0, {.sent = {stolen}});
  EXPECT_TRUE(ledger.empty());
}

}  // namespace
}  // namespace blockshop
