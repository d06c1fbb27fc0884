#include "io/text/number.hpp"

#include "io/reading.hpp"

namespace blockshop::testing {
namespace {

std::string exact(const std::string& text, char mark = 0) {
  const io::Number number = io::parse_number(text, mark);
  return number.valid() ? format_time(number.digits, number.decimals) : io::describe(number.fault);
}

TEST(Number, SpellingsGiveTheExactValue) {
  for (const char* text : {"1234.5", "1234,5", "1,234.5", "1.234,50", "1 234,5", "1\u202F234,5", "1'234.5",
                           "+01234.500", "1.2345e3", "1,2345E+03", "１２３４．５", "1234.5000000000002"})
    EXPECT_EQ(exact(text), "1234.5") << text;
  EXPECT_EQ(exact("0.30000000000000004"), "0.3");
  EXPECT_EQ(exact("9007199254740993"), "9007199254740993");
  EXPECT_EQ(exact("1,250", '.'), "1250");
  EXPECT_EQ(exact("1,250", ','), "1.25");
}

TEST(Number, NothingIsReadInPart) {
  for (const char* text : {"", ".", "-", "1.2.3", "12,34,5", "1 2", "0x10", "1e", "nan", "inf", "5%", "1/2"})
    EXPECT_EQ(exact(text), "is not a number") << text;
  for (const char* text : {"2000000000000000001", "1e19", "1e999999", "18446744073709551617"})
    EXPECT_EQ(exact(text), "is past the limit of 2e18") << text;
  EXPECT_TRUE(exact("0.0000000001").starts_with("has more than 9 decimals; round it"));
}

}  // namespace
}  // namespace blockshop::testing
