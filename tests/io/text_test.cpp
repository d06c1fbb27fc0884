#include "io/text/text.hpp"

#include "io/reading.hpp"

namespace blockshop::testing {
namespace {

TEST(Text, LabelsThatDifferOnlyInCaseWidthOrTheCodingOfAccentsAreOne) {
  for (const auto& [left, right] : {std::pair{"Säge", "SA\u0308GE"},
                                    {"ŁOŻE", "łoz\u0307e"},
                                    {"ΤΟΡΝΟΣ", "τορνος"},
                                    {"Ёж", "е\u0308Ж"},
                                    {"Ｍ１", "m1"},
                                    {"ậ", "â\u0323"},
                                    {"ジグ", "シ\u3099ク\u3099"}})
    EXPECT_EQ(io::label_key(left), io::label_key(right)) << left;
}

TEST(Text, LabelsThatDifferToTheEyeStayApart) {
  for (const auto& [left, right] : {std::pair{"Säge", "Sage"},
                                    {"Maße", "Masse"},
                                    {"M²", "M2"},
                                    {"①", "1"},
                                    {"kır", "kir"},
                                    {"a\xFF", "a\xFE"}})
    EXPECT_NE(io::label_key(left), io::label_key(right)) << left;
}

TEST(Text, FoldingDropsAccentsButKeepsTheLettersOfOtherScripts) {
  EXPECT_EQ(io::folded("SİPARİŞ Durée Č"), "siparis duree c");
  EXPECT_EQ(io::folded("ジョブ 작업 Nº"), "ジョブ 작업 nº");
  EXPECT_EQ(io::lower_case("É\xC3"), "é\xC3");
}

}  // namespace
}  // namespace blockshop::testing
