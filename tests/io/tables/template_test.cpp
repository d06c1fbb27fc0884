#include <unistd.h>

#include "io/tables/table_cases.hpp"

namespace blockshop::testing {
namespace {

// The template's shop, stated in JSON.
constexpr std::string_view kTemplateAsJson = R"({
 "calendar": {"start": "2027-01-04 06:00", "unit": "min", "holidays": ["2027-01-06"],
              "shifts": ["Mon-Fri 06:00-14:00", "Mon-Thu 14:00-18:00"]},
 "stores": [{"name": "Rack", "places": 2}],
 "machines": [
  {"name": "Lathe", "count": 2, "buffer": 1},
  {"name": "Mill 1", "buffer": "Rack", "down": [["2027-01-05 06:00", "2027-01-05 09:00"]]},
  {"name": "Mill 2", "buffer": "Rack"},
  {"name": "Paint", "buffer": "unlimited", "clearance": 5,
   "changeovers": [{"from": "red", "to": "white", "time": 45}, {"from": "white", "to": "red", "time": 15}]},
  {"name": "Saw"}],
 "jobs": [
  {"name": "A-101", "family": "red", "due": "2027-01-04", "weight": 2, "steps": [
    {"machine": "Saw", "duration": 60, "setup": 10}, {"machine": "Lathe", "duration": 240, "setup": 20},
    {"machine": "Paint", "duration": 80}]},
  {"name": "A-102", "family": "white", "due": "2027-01-05 12:00", "steps": [
    {"machine": "Saw", "duration": 60, "setup": 10},
    {"machine": ["Mill 1", "Mill 2"], "duration": 240, "setup": 15, "max_wait": 60},
    {"machine": "Paint", "duration": 90}]},
  {"name": "A-103", "family": "red", "copies": 2, "release": "2027-01-04 10:00", "due": "2027-01-05",
   "deadline": "2027-01-15", "steps": [
    {"machine": "Lathe", "duration": 125, "setup": 20},
    {"options": [{"machine": "Mill 1", "duration": 75, "setup": 15},
                 {"machine": "Mill 2", "duration": 100, "setup": 10}]},
    {"machine": "Paint", "duration": 25}]},
  {"name": "A-104", "family": "white", "release": "2027-01-05", "due": "2027-01-07", "steps": [
    {"machine": "Saw", "duration": 30, "setup": 10}, {"machine": "Lathe", "duration": 120, "setup": 20},
    {"machine": "Paint", "duration": 40}]}]})";

TEST(Template, StatesEveryRuleAsJsonWould) {
  const std::filesystem::path file = fmt::format("{}template-{}.xlsx", ::testing::TempDir(), getpid());
  write_template(file);
  std::string notes;
  const Shop shop =
      read_instance(file, {.on_note = [&](const std::string& note) { notes += note + "\n"; }}).shop();
  std::filesystem::remove(file);
  const Shop stated = parse_json_shop(kTemplateAsJson, "f").shop();
  EXPECT_EQ(spelled_with_rules(shop), spelled_with_rules(stated));
  EXPECT_EQ(shop.calendar, stated.calendar);
  EXPECT_EQ(shop.jobs[0].step_names, (std::vector<std::string>{"Cut", "Turn", "Coat"}));
  EXPECT_EQ(notes.find("ignored"), std::string::npos) << notes;
}

TEST(Template, IsAWorkbook) { EXPECT_THROW(write_template("shop.csv"), InputError); }

}  // namespace
}  // namespace blockshop::testing
