// Orders, quantities, and the other columns of steps.
#include "io/tables/table_cases.hpp"

namespace blockshop::testing {
namespace {

const std::string kRoutings =
    "Product,Step,Machine,Minutes per piece\nAxle,10,X,2\nAxle,20,Y,0.5\nBolt,10,Y,3\n";
const std::string kPlainRoutings = "Product,Step,Machine,Time\nAxle,10,X,2\nBolt,10,Y,3\n";

TEST(StepColumns, StateTheRulesOfStepsAndJobs) {
  expect_shops({
      {{"Job,Step,Machine,Time,Setup,Max wait,Release,Due,Deadline,Weight,Family,Copies\n"
        "A,1,X,5,1.5,0,2,20,30,2.5,red,2\nA,2,Y,3,,,,,,,,\nB,1,Y,8,-,,,,,,Red,\n"},
       "A#1 release=2 due=20 deadline=30 weight=2.5 family=red X:5+1.5~0 Y:3 / "
       "A#2 release=2 due=20 deadline=30 weight=2.5 family=red X:5+1.5~0 Y:3 / B family=red Y:8"},
      {{"Job,Step,Machine,Time,Due\nA,,,,20\n,1,X,5,\n"}, "A due=20 X:5"},
      {{"Job,Step,Machine,Time,Due\nA,1,X,5,10\nA,2,Y,3,20\n"}, "A due=20 X:5 Y:3", "that of the last"},
      {{"Job,Route,Customer due date\nA,X[5] Y[3],20\n"}, "A due=20 X:5 Y:3"},
      {{"job,machine 1,setup 1,time 1,machine 2,setup 2,time 2\nA,X,1,5,Y,2,3\n"}, "A X:5+1 Y:3+2"},
      {{"Job,Machine,Time,Deadline\nA,X,5,0\n"}, "A X:5", "0 throughout"},
      {{"Job,Machine,Time,Setup,Due\nA,X,5,1,9\n"}, "A X:5", "", {.ignore = {"setup,due"}}},
      {{"Job,Machine,Time\nA,X,5\n"}, "A X:5 // X buffer=2", "", {.buffer = "2"}},
  });
  expect_refusals(
      {{{"Job,Machine,Time,Setup\nA,X,5,1\nA,Y,5,-2\n"}, "f:3: the set-up '-2' is negative; --ignore setup"},
       {{"Job,Machine,Time,Copies\nA,X,5,0\n"}, "f:2: the number of copies '0'"},
       {{"Job,Machine,Time,Latest start\nA,X,5,7\n"}, "--ignore-dates"}});
}

TEST(StepColumns, ThatCannotBeUsedAreIgnoredUnlessTheObjectiveNeedsThem) {
  const std::string vague = "Job,Machine,Time,Due\nA,X,5,week 12\n";
  const std::string dated = "Job,Machine,Minutes,Due\nA,X,5,2027-01-04\n";
  const std::string heavy = "Job,Machine,Time,Weight\nA,X,5,3\nA,Y,5,2\n";
  expect_shops({{{vague}, "A X:5", "The column is ignored"},
                {{dated}, "A X:5", "--start"},
                {{heavy}, "A X:5 Y:5", "differ in their weight"},
                {{"Job,Machine,Time,Setup\nA,X,5,yes\n"}, "A X:5", "ignored column: 'Setup'"},
                {{"Job,Machine,Time,Weight (kg)\nA,X,5,3\n"}, "A X:5", "ignored column"}});
  expect_refusals({{{vague}, "f:2: the due date 'week 12'", "", {.objective = Objective::tardiness}},
                   {{dated}, "--start", "", {.objective = Objective::tardiness}},
                   {{heavy}, "--ignore weight", "", {.objective = Objective::flow_time}}});
}

TEST(StepColumns, AreConvertedToTheUnitOfTheDurations) {
  const auto table = [](std::string_view headings, std::string_view cells) {
    return std::vector{fmt::format("Job,Machine,{}\nA,X,{}\n", headings, cells)};
  };
  expect_shops({{table("Time (min),Setup (h),Due (d)", "5,0.25,1"), "A due=1440 X:5+15"},
                {table("Time (h),Setup (min)", "2,45"), "A X:2+0.75"},
                {table("Time (h),Setup (min),Max wait (min)", "2,20,20"), "A X:2+0.334~0.333", "rounded"},
                {table("Time (min),Setup", "5,0:15:00"), "A X:5+15"},
                {table("Time,Setup", "1:30,0:15"), "A X:90+15"},
                {table("Time,Setup (h)", "5,2"), "A X:5+120", "", {.time_unit = "min"}},
                {table("Time,Setup (h)", "5,2"), "A X:5+2", "--time-unit"},
                {table("Time (h),Setup", "2,30"), "A X:120+30", "converted to min", {.time_unit = "min"}}});
}

TEST(Quantities, MakeALotOfTimesPerPiece) {
  const auto table = [](std::string_view heading, std::string_view quantity, std::string_view time) {
    return std::vector{fmt::format("Job,Machine,Qty,{}\nA,X,{},{}\n", heading, quantity, time)};
  };
  for (const std::string heading :
       {"Time per piece", "min/pc", "Unit time", "Run time (min/unit)", "Hours each", "Stückzeit",
        "Zeit pro Stück", "Temps unitaire", "Tiempo por pieza", "Tempo por peça", "Tempo al pezzo",
        "单件工时", "Cycle time per part", "sec_per_unit"})
    expect_shops({{table(heading, "40", "1.5"), "A X:60"}});
  expect_shops(
      {{table("Hours per 100", "250", "3"), "A X:7.5"},
       {table("Pieces per hour", "100", "30"), "A X:3.334"},
       {table("Rate (pcs/min)", "100", "8"), "A X:12.5"},
       {table("Stück/h", "100", "50"), "A X:2"},
       {table("Time per piece", "2.5", "0.0001"), "A X:0.0003"},
       {table("Time per piece", "40 pcs", "2"), "A X:80"},
       {table("Time", "3", "2"), "A X:2", "--quantity"},
       {table("Time", "3", "2"), "A X:6", "", {.quantity = "lot"}},
       {table("Time", "2", "2"), "A#1 family=A X:2 / A#2 family=A X:2", "", {.quantity = "pieces"}},
       {table("Time per piece", "3", "2"), "A X:2", "", {.quantity = "ignore"}},
       {{"Job,Machine,Qty,Time per piece,Setup\nA,X,10,2,7\nA,Y,9,2,7\nA,Z,,1,\n"}, "A X:20+7 Y:18+7 Z:10"},
       {{"Job,Machine,Time per piece,Total time\nA,X,2,200\nA,Y,3,300\n"}, "A X:200 Y:300"}});
  expect_refusals(
      {{table("Pieces per hour", "100", "0"), "the rate is 0"},
       {table("Time per piece", "-4", "2"), "f:2: the quantity '-4' is negative"},
       {table("Time per piece", "1e17", "1e17"), "past the limit"},
       {{"Job,Machine,Qty,Time per piece\nA,X,10,2\nB,X,,2\n"}, "f:3: the quantity of job B is missing"},
       {{"Job,Machine,Pieces per hour\nA,X,10\n"}, "no column holds quantities"},
       {table("Time", "3", "2"), "--quantity must be", "", {.quantity = "many"}}});
}

TEST(Orders, AreJobsWithTheStepsOfTheirProducts) {
  const std::string shop = "K1 due=50 X:20 Y:5 / K2 due=70 Y:12 / K3 X:2 Y:0.5";
  for (const std::string headings :
       {"Order,Product,Quantity,Due", "Order No.,Item,Order qty,Due date", "ID,Part number,Pieces,Due",
        "Auftrag,Artikel,Menge,Liefertermin", "Commande,Produit,Quantité,Échéance",
        "Pedido,Producto,Cantidad,Fecha de entrega", "Ordem,Produto,Quantidade,Data de entrega",
        "Ordine,Articolo,Quantità,Data di consegna", "订单,产品,数量,交货日期", "Order,What,Qty,Due"})
    expect_shops({{{kRoutings, headings + "\nK1,Axle,10,50\nK2,bolt,4,70\nK3,Axle,1,\n"}, shop}});
  expect_shops({
      {{kPlainRoutings, "Order,Product\nK1,Bolt\n"}, "K1 Y:3", "no order is for 'Axle'"},
      {{kPlainRoutings, "Order,Product\nK1,Bolt\nK1,Axle\nK1,Axle\n"},
       "K1 Bolt Y:3 / K1 Axle X:2",
       "counts once"},
      {{kRoutings, "Product,Qty\nBolt,2\nBolt,3\nAxle,0\n"}, "Bolt Y:6 / Bolt (2) Y:9", "quantity 0"},
      {{kPlainRoutings, "Product,Family\nAxle,red\nNut,grey\n", "Order,Product\nK1,Axle\n"},
       "K1 family=red X:2"},
      {{"Job,Machine,Time\nA,X,2\nB,Y,3\n", "Job,Product,Due\nB,Nut,9\n"}, "A X:2 / B due=9 Y:3"},
      {{"Job,Machine,Time\nA,X,2\nB,Y,3\n", "Order,Product,Due\nK1,B,9\nK2,B,8\n"},
       "K1 due=9 Y:3 / K2 due=8 Y:3"},
      {{"Job,Machine,Time\nA,X,2\nB,Y,3\n", "Order,Job,Due\nK1,B,9\nK2,B,8\n"},
       "K1 due=9 Y:3 / K2 due=8 Y:3"},
      {{"Product,Machine,Time\n1,X,2\n2,Y,3\n", "Order,Product\n1,2\n2,2\n"}, "1 Y:3 / 2 Y:3"},
      {{"Job,Machine,Time\n1,X,2\n2,Y,3\n", "Order,Product\n1,2\n2,2\n3,1\n"}, "1 Y:3 / 2 Y:3 / 3 X:2"},
      {{"Product,Machine,Time,Setup,Weight\nAxle,X,2,1,3\n", "Order,Product,Weight\nK1,Axle,\nK2,Axle,5\n"},
       "K1 weight=3 X:2+1 / K2 weight=5 X:2+1",
       "'Family'"},
      {{kPlainRoutings, "Order,Product\nK1,Bolt\n"},
       "Axle X:2 / Bolt Y:3",
       "ignored table",
       {.ignore = {"orders"}}},
  });
  expect_refusals(
      {{{kRoutings, "orders:\nOrder,Product,Qty\nK1,Axle,1\nK2,Nut,2\n"},
        "f/orders:3: the product 'Nut' has no steps"},
       {{kRoutings, "Order,Product,Qty\nK1,Nut,1\n"}, "nothing under 'Product' has steps"},
       {{kRoutings, "Order,Product,Qty\n"}, "no orders"},
       {{kRoutings, "Order,Product,Qty\nK1,Axle,1\nK1,Axle,2\n"}, ":3: the order 'K1' is listed twice"},
       {{kRoutings, "Order,Product,Qty\nK1,Axle,1\nK2,Axle,many\n"}, ":3: the quantity 'many'"},
       {{"Order,Product,Qty\nK1,Axle,1\n", "Machine,Count\nX,2\n"}, "no shop was found"}});
}

TEST(Orders, StayWithinTheLimitOnOperations) {
  std::string steps = "Product,Machine,Time\n";
  std::string orders = "Order,Product\n";
  for (int index = 0; index <= 1000; ++index) {
    steps += "P,X,1\n";
    orders += fmt::format("K{},P\n", index);
  }
  expect_refusals({{{steps, orders}, "limit of 1000000 operations"}});
}

}  // namespace
}  // namespace blockshop::testing
