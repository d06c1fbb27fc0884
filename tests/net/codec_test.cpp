#include "net/codec.hpp"

#include <gtest/gtest.h>

namespace blockshop::net {
namespace {

template <typename Addressee, typename T>
T round_trip(T message) {
  return std::get<T>(std::get<Addressee>(decode(encode(Addressee(std::move(message))))));
}

TEST(Codec, CarriesAnAccount) {
  const std::vector<Subtree> open{{{{1, 2}, {4, 3}}, Time{1} << 50}, {}};
  const Account account = round_trip<ToMaster>(Account{3, 4, true, open, {{{5, 6}, open}}, {{-1, 8}}});
  EXPECT_EQ(std::tuple(account.tree, account.round, account.is_last), std::tuple(3, 4, true));
  EXPECT_EQ(account.open, open);
  EXPECT_EQ(account.sent.at(0).id, (TransferId{5, 6}));
  EXPECT_EQ(account.sent.at(0).subtrees, open);
  EXPECT_EQ(account.received.at(0), (TransferId{-1, 8}));
}

TEST(Codec, CarriesASetupWithoutATimeLimit) {
  const double forever = std::numeric_limits<double>::infinity();
  const net::Problem sent{{{{1, 7}}, {{0, 0}, {1, Time{1} << 40}}},
                          {Swaps::forbidden, Device::cpu, Scheme::peb, 3, 9, 11, forever},
                          {{1}, {2, 0}}};
  const auto [routes, settings, incumbent] = round_trip<ToWorker>(sent);
  EXPECT_EQ(routes, sent.routes);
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
