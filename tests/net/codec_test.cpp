#include "net/codec.hpp"

#include <gtest/gtest.h>

namespace blockshop::net {
namespace {

template <typename Addressee, typename T>
T round_trip(T message) {
  return std::get<T>(std::get<Addressee>(decode(encode(Addressee(std::move(message))))));
}

TEST(Codec, CarriesAnAccount) {
  const std::vector<Subtree> open{{{{1, 2}, {4, 3, Decision::kNoHandover}}, Time{1} << 50}, {}};
  const Account account = round_trip<ToMaster>(Account{3, 4, true, open, {{{5, 6}, open}}, {{-1, 8}}});
  EXPECT_EQ(std::tuple(account.tree, account.round, account.is_last), std::tuple(3, 4, true));
  EXPECT_EQ(account.open, open);
  EXPECT_EQ(account.sent.at(0).id, (TransferId{5, 6}));
  EXPECT_EQ(account.sent.at(0).subtrees, open);
  EXPECT_EQ(account.received.at(0), (TransferId{-1, 8}));
}

TEST(Codec, CarriesASetupWithoutATimeLimit) {
  const double forever = std::numeric_limits<double>::infinity();
  const Shop shop{
      {{"a", {{1, 7, 2, 0, {{0, 9, 1}}}}, 3, -4, 50, 1.5, "red"}, {"b", {{0, 0}, {1, Time{1} << 40}}}},
      {{"m", 2, 0, 0, 1, {{"red", "b", 6}}, {{4, 8}}}, {"n", 1, kUnlimited}},
      {{"rack", 2}},
      1};
  const Plan plan{{{1, 2, 3, 1, 1}}};
  const net::Problem sent{shop,
                          {Swaps::forbidden, Device::cpu, Scheme::peb, 3, 9, 11, forever},
                          {{1}, {2, 0}},
                          Objective::flow_time,
                          Past{plan, 5}};
  const auto [got, settings, incumbent, objective, past] = round_trip<ToWorker>(sent);
  EXPECT_EQ(std::tie(got.jobs, got.machines, got.stores), std::tie(shop.jobs, shop.machines, shop.stores));
  EXPECT_EQ(std::tuple(objective, past.value().plan, past.value().now),
            std::tuple(Objective::flow_time, plan, 5));
  EXPECT_EQ(incumbent, sent.incumbent);
  EXPECT_EQ(std::tuple(settings.swaps, settings.device, settings.scheme),
            std::tuple(Swaps::forbidden, Device::cpu, Scheme::peb));
  EXPECT_EQ(std::tuple(settings.threads, settings.seed, settings.node_limit, settings.seconds_left),
            std::tuple(3, 9U, 11U, forever));
}

TEST(Codec, RefusesAShortMessage) {
  const std::string bytes = encode(ToMaster(Warning{"some words"}));
  EXPECT_ANY_THROW(decode(bytes.substr(0, bytes.size() - 1)));
}

}  // namespace
}  // namespace blockshop::net
