// One shop in every text format, saved in the ways that editors and spreadsheets save it.
#include <iconv.h>

#include <map>

#include "io/reading.hpp"

namespace blockshop::testing {
namespace {

const std::map<std::string, std::string>& samples() {
  const char* from_zero = "0 0:5 1:3 2:8 / 1 1:8 0:2 2:7 / 2 2:4 0:16 1:9 / 3 0:11 2:6 1:12";
  const char* from_one = "0 1:5 2:3 3:8 / 1 2:8 1:2 3:7 / 2 3:4 1:16 2:9 / 3 1:11 3:6 2:12";
  const char* named =
      "Axle Drill:5 Fräse:3 Saw:8 / Bolt Fräse:8 Drill:2 Saw:7 / Gehäuse Saw:4 Drill:16 Fräse:9 / "
      "Pin 7 Drill:11 Saw:6 Fräse:12";
  static const std::map<std::string, std::string> shops{{"or_library.txt", from_zero},
                                                        {"ragged.txt", from_zero},
                                                        {"matrices.dzn", from_zero},
                                                        {"pairs.dzn", from_zero},
                                                        {"matrices.json", from_zero},
                                                        {"records.json", from_zero},
                                                        {"taillard.txt", from_one},
                                                        {"fjsplib.fjs", from_one},
                                                        {"taillard_bare.txt", from_one},
                                                        {"jobs.json", named},
                                                        {"steps.csv", named},
                                                        {"routes.csv", named},
                                                        {"wide.csv", named}};
  return shops;
}

std::string encoded(std::string text, const char* encoding) {
  std::string bytes(4 * text.size(), '\0');
  char* in = text.data();
  char* out = bytes.data();
  std::size_t left = text.size();
  std::size_t room = bytes.size();
  iconv_t converter = iconv_open(encoding, "UTF-8");
  EXPECT_EQ(iconv(converter, &in, &left, &out, &room), 0U);
  iconv_close(converter);
  return bytes.substr(0, bytes.size() - room);
}

TEST(SavedForms, EncodingsChangeNothing) {
  for (const auto& [name, shop] : samples()) {
    const std::string text = io_file("samples/" + name);
    for (const char* encoding : {"UTF-8", "UTF-16LE", "UTF-16BE", "WINDOWS-1252"})
      EXPECT_EQ(outcome(encoded(text, encoding)), shop) << name << " in " << encoding;
    for (const char* encoding : {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
      EXPECT_EQ(outcome(encoded("\uFEFF" + text, encoding)), shop) << name << " with a mark in " << encoding;
  }
}

TEST(SavedForms, LineEndsAndSpacesChangeNothing) {
  for (const auto& [name, shop] : samples()) {
    const std::string text = io_file("samples/" + name);
    for (const char* end : {"\r\n", "\r", "\r\r\n", "\n\n", " \n", "\t\n"})
      EXPECT_EQ(outcome(replaced(text, "\n", end)), shop) << name;
    EXPECT_EQ(outcome(replaced(text, " ", "\u00A0")), shop) << name;
    EXPECT_EQ(outcome("\n\n" + text.substr(0, text.size() - 1)), shop) << name;
    if (name.ends_with(".csv") || name == "jobs.json") continue;
    EXPECT_EQ(outcome(replaced(text, " ", "\t")), shop) << name;
  }
}

TEST(SavedForms, DelimitersAndQuotesChangeNothing) {
  for (const std::string name : {"steps.csv", "routes.csv", "wide.csv"}) {
    const std::string text = io_file("samples/" + name);
    const std::string quoted = '"' + replaced(replaced(text, ",", "\",\""), "\n", "\"\n\"") + '"';
    for (const char* delimiter : {",", ";", "\t", "|", " ; ", ", "}) {
      EXPECT_EQ(outcome(replaced(text, ",", delimiter)), samples().at(name)) << name << delimiter;
      EXPECT_EQ(outcome(replaced(quoted, ",", delimiter)), samples().at(name)) << name << delimiter;
    }
    EXPECT_EQ(outcome("sep=;\n" + replaced(text, ",", ";")), samples().at(name)) << name;
  }
}

TEST(SavedForms, AGuessedCodePageIsReported) {
  const std::string headings = "job,step,machine,time\n";
  const std::string cyrillic = encoded(headings + "Деталь,1,X,5\n", "WINDOWS-1251");
  expect_read({{headings + "Geh\xE4use,1,X,5\n", "Gehäuse X:5", "read as Windows-1252"},
               {cyrillic, "Деталь X:5", "", {.encoding = "windows-1251"}}});
  expect_refused({{cyrillic, 2, "--encoding"}, {cyrillic, 0, "is not known", {.encoding = "morse"}}});
}

}  // namespace
}  // namespace blockshop::testing
