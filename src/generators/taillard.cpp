// The generator and seeds of E. Taillard, "Benchmarks for basic scheduling problems", EJOR 64 (1993).
#include "generators/taillard.hpp"

#include <fmt/format.h>

#include <array>
#include <optional>
#include <random>

#include "blockshop/error.hpp"
#include "blockshop/instance.hpp"
#include "model/shop/limits.hpp"

namespace blockshop {
namespace {

struct Recipe {
  int jobs;
  int machines;
  std::uint32_t time_seed;
  std::uint32_t machine_seed;
};

constexpr std::array<Recipe, 80> kRecipes{{
    {15, 15, 840612802, 398197754},    {15, 15, 1314640371, 386720536},   {15, 15, 1227221349, 316176388},
    {15, 15, 342269428, 1806358582},   {15, 15, 1603221416, 1501949241},  {15, 15, 1357584978, 1734077082},
    {15, 15, 44531661, 1374316395},    {15, 15, 302545136, 2092186050},   {15, 15, 1153780144, 1393392374},
    {15, 15, 73896786, 1544979948},    {20, 15, 533484900, 317419073},    {20, 15, 1894307698, 1474268163},
    {20, 15, 874340513, 509669280},    {20, 15, 1124986343, 1209573668},  {20, 15, 1463788335, 529048107},
    {20, 15, 1056908795, 25321885},    {20, 15, 195672285, 1717580117},   {20, 15, 961965583, 1353003786},
    {20, 15, 1610169733, 1734469503},  {20, 15, 532794656, 998486810},    {20, 20, 1035939303, 773961798},
    {20, 20, 5997802, 1872541150},     {20, 20, 1357503601, 722225039},   {20, 20, 806159563, 1166962073},
    {20, 20, 1902815253, 1879990068},  {20, 20, 1503184031, 1850351876},  {20, 20, 1032645967, 99711329},
    {20, 20, 229894219, 1158117804},   {20, 20, 823349822, 108033225},    {20, 20, 1297900341, 489486403},
    {30, 15, 98640593, 1981283465},    {30, 15, 1839268120, 248890888},   {30, 15, 573875290, 2081512253},
    {30, 15, 1670898570, 788294565},   {30, 15, 1118914567, 1074349202},  {30, 15, 178750207, 294279708},
    {30, 15, 1549372605, 596993084},   {30, 15, 798174738, 151685779},    {30, 15, 553410952, 1329272528},
    {30, 15, 1661531649, 1173386294},  {30, 20, 1841414609, 1357882888},  {30, 20, 2116959593, 1546338557},
    {30, 20, 796392706, 1230864158},   {30, 20, 532496463, 254174057},    {30, 20, 2020525633, 978943053},
    {30, 20, 524444252, 185526083},    {30, 20, 1569394691, 487269855},   {30, 20, 1460267840, 1631446539},
    {30, 20, 198324822, 1937476577},   {30, 20, 38071822, 1541985579},    {50, 15, 17271, 718939},
    {50, 15, 660481279, 449650254},    {50, 15, 352229765, 949737911},    {50, 15, 1197518780, 166840558},
    {50, 15, 1376020303, 483922052},   {50, 15, 2106639239, 955932362},   {50, 15, 1765352082, 1209982549},
    {50, 15, 1105092880, 1349003108},  {50, 15, 907248070, 919544535},    {50, 15, 2011630757, 1845447001},
    {50, 20, 8493988, 2738939},        {50, 20, 1991925010, 709517751},   {50, 20, 342093237, 786960785},
    {50, 20, 1634043183, 973178279},   {50, 20, 341706507, 286513148},    {50, 20, 320167954, 1411193018},
    {50, 20, 1089696753, 298068750},   {50, 20, 433032965, 1589656152},   {50, 20, 615974477, 331205412},
    {50, 20, 236150141, 592292984},    {100, 20, 302034063, 1203569070},  {100, 20, 1437643198, 1692025209},
    {100, 20, 1792475497, 1039908559}, {100, 20, 1647273132, 1012841433}, {100, 20, 696480901, 1689682358},
    {100, 20, 1785569423, 1092647459}, {100, 20, 117806902, 739059626},   {100, 20, 1639154709, 1319962509},
    {100, 20, 2007423389, 749368241},  {100, 20, 682761130, 262763021},
}};

/// There are ten flow shops of each size.
constexpr std::array<std::pair<int, int>, 12> kFlowSizes{{{20, 5},
                                                          {20, 10},
                                                          {20, 20},
                                                          {50, 5},
                                                          {50, 10},
                                                          {50, 20},
                                                          {100, 5},
                                                          {100, 10},
                                                          {100, 20},
                                                          {200, 10},
                                                          {200, 20},
                                                          {500, 20}}};
constexpr std::array<std::uint32_t, 120> kFlowSeeds{
    873654221,  379008056,  1866992158, 216771124,  495070989,  402959317,  1369363414, 2021925980,
    573109518,  88325120,   587595453,  1401007982, 873136276,  268827376,  1634173168, 691823909,
    73807235,   1273398721, 2065119309, 1672900551, 479340445,  268827376,  1958948863, 918272953,
    555010963,  2010851491, 1519833303, 1748670931, 1923497586, 1829909967, 1328042058, 200382020,
    496319842,  1203030903, 1730708564, 450926852,  1303135678, 1273398721, 587288402,  248421594,
    1958948863, 575633267,  655816003,  1977864101, 93805469,   1803345551, 49612559,   1899802599,
    2013025619, 578962478,  1539989115, 691823909,  655816003,  1315102446, 1949668355, 1923497586,
    1805594913, 1861070898, 715643788,  464843328,  896678084,  1179439976, 1122278347, 416756875,
    267829958,  1835213917, 1328833962, 1418570761, 161033112,  304212574,  1539989115, 655816003,
    960914243,  1915696806, 2013025619, 1168140026, 1923497586, 167698528,  1528387973, 993794175,
    450926852,  1462772409, 1021685265, 83696007,   508154254,  1861070898, 26482542,   444956424,
    2115448041, 118254244,  471503978,  1215892992, 135346136,  1602504050, 160037322,  551454346,
    519485142,  383947510,  1968171878, 540872513,  2013025619, 475051709,  914834335,  810642687,
    1019331795, 2056065863, 1342855162, 1325809384, 1988803007, 765656702,  1368624604, 450181436,
    1927888393, 1759567256, 606425239,  19268348,   1298201670, 2041736264, 379756761,  28837162};

using Lehmer = std::minstd_rand0;

int draw(Lehmer& random, int low, int high) {
  return low + static_cast<int>(std::uint64_t{random()} * (high - low + 1) / Lehmer::modulus);
}

using Routes = std::vector<std::vector<Step>>;

Instance named(const Routes& routes, std::string name) {
  const Instance shop(routes);
  return {shop.jobs(), shop.machines(), 0, std::move(name)};
}

Routes job_shop(const Recipe& recipe) {
  Lehmer times(recipe.time_seed);
  Lehmer machines(recipe.machine_seed);
  Routes routes(recipe.jobs);
  for (auto& steps : routes) {
    for (int machine = 0; machine < recipe.machines; ++machine)
      steps.push_back({machine, draw(times, 1, 99)});
    for (int step = 0; step < recipe.machines; ++step)
      std::swap(steps[step].machine, steps[draw(machines, step, recipe.machines - 1)].machine);
  }
  return routes;
}

Routes flow_shop(std::size_t index) {
  const auto [jobs, machines] = kFlowSizes[index / 10];
  Lehmer times(kFlowSeeds[index]);
  Routes routes(jobs);
  for (int machine = 0; machine < machines; ++machine)
    for (auto& steps : routes) steps.push_back({machine, draw(times, 1, 99)});
  return routes;
}

std::optional<std::size_t> job_shop_index(std::string_view name) {
  for (std::size_t index = 0; index < kRecipes.size(); ++index)
    if (name == fmt::format("ta{:02}", index + 1)) return index;
  return std::nullopt;
}

std::optional<std::size_t> flow_shop_index(std::string_view name) {
  for (std::size_t index = 0; index < kFlowSeeds.size(); ++index)
    if (name == fmt::format("tfs{:03}", index + 1)) return index;
  return std::nullopt;
}

}  // namespace

bool is_taillard_name(std::string_view name) { return job_shop_index(name) || flow_shop_index(name); }

Instance generate(std::string_view name) {
  if (const auto index = job_shop_index(name)) return named(job_shop(kRecipes[*index]), std::string(name));
  if (const auto index = flow_shop_index(name)) return named(flow_shop(*index), std::string(name));
  throw InputError(fmt::format("'{}' is not one of {}", name, kTaillardNames));
}

Instance generate(int jobs, int machines, std::uint64_t seed) {
  if (jobs < 1 || machines < 1) throw InputError("a shop needs at least one job and one machine");
  if (jobs > kMaxOperations / machines)
    throw InputError(fmt::format("{}x{} is past the limit of {} operations", jobs, machines, kMaxOperations));
  // Neighbouring Lehmer seeds give related streams, so the two seeds are drawn from another generator.
  std::mt19937_64 mixer(seed);
  const auto next_seed = [&] { return static_cast<std::uint32_t>(1 + mixer() % (Lehmer::modulus - 1)); };
  return named(job_shop({jobs, machines, next_seed(), next_seed()}),
               fmt::format("{}x{} seed {}", jobs, machines, seed));
}

}  // namespace blockshop
