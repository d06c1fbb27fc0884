#include "report/text.hpp"

#include <gtest/gtest.h>

namespace blockshop::gantt {
namespace {

TEST(Text, EscapesMarkup) { EXPECT_EQ(escape("<a href=\"é\">&"), "&lt;a href=&quot;é&quot;&gt;&amp;"); }

TEST(Text, ReplacesWhatXmlCannotHold) {
  for (const char* bad : {"\x01", "\x80", "\xFF", "\xC0\xBC", "\xE2\x82", "\xED\xA0\x80", "\xEF\xBF\xBF"})
    EXPECT_EQ(escape(std::string("a") + bad + "z"), "a\uFFFDz");
}

TEST(Text, ShortensBetweenCharacters) {
  EXPECT_EQ(shorten("工件工件", 10, 40), "工件工件");
  EXPECT_EQ(shorten("工件工件", 10, 39), "工件\u2026");
  EXPECT_EQ(shorten("工件工件", 10, 29), "");
}

}  // namespace
}  // namespace blockshop::gantt
