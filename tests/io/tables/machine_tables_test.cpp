#include "io/tables/table_cases.hpp"

namespace blockshop::testing {
namespace {

const std::string kColouredSteps = "Job,Machine,Minutes,Family\nA,Saw,5,red\nA,Oven,3,red\nB,Oven,8,white\n";
const std::string kColouredShop = "A family=red Saw:5 Oven:3 / B family=white Oven:8";

TableCase beside_steps(std::vector<std::string> tables, const std::string& machines,
                       const std::string& note = "", const ReadOptions& options = {}) {
  tables.insert(tables.begin(), kColouredSteps);
  return {tables, kColouredShop + machines, note, options};
}

TEST(MachineTables, GiveCountsBuffersAndClearances) {
  for (const std::string headings :
       {"Machine,Count,Buffer,Clearance", "Work centre,No. of machines,Buffer size,Clearance time",
        "Resource,Machines,Buffer places,Clearance (min)", "Name,Units,Buffer,Clearance",
        "Maschine,Anzahl,Puffer,Räumzeit", "Machine,Nombre,Tampon,Dégagement", "设备,台数,缓冲区,间隔"})
    expect_shops({beside_steps({headings + "\nSaw,2,1,\noven,,unlimited,1.5\n"},
                               " // Oven unlimited clearance=1.5 // Saw count=2 buffer=1")});
  expect_shops({
      beside_steps({"Machine,Buffer\nSaw,Rack\nOven,rack\n", "Store,Places\nRack,2\n"},
                   " // Oven Rack=2 // Saw Rack=2"),
      beside_steps({"Machine,Store,Places\nSaw,Rack,2\nOven,Rack,\n"}, " // Oven Rack=2 // Saw Rack=2"),
      beside_steps({"Machine,Buffer\nSaw,0\nOven,\n"}, " // Oven buffer=3", "", {.buffer = "3"}),
      beside_steps({"Machine,Count\nSaw,2\nMill,3\n"}, " // Saw count=2",
                   "no step uses the listed machine 'Mill'"),
      beside_steps({"Machine,Buffer (min),Capacity\nSaw,15,480\n"}, "",
                   "ignored columns: 'Buffer (min)', 'Capacity'"),
      beside_steps({"Machine,Count,Buffer\nSaw,2,1\n"}, " // Saw buffer=1", "", {.ignore = {"count"}}),
  });
  expect_refusals(
      {{{kColouredSteps, "Machine,Count\nSaw,0\n"}, ":2: the count '0'"},
       {{kColouredSteps, "Machine,Count\nSaw,1\nSaw,2\n"}, ":3: the machine 'Saw' is listed twice"},
       {{kColouredSteps, "Machine,Buffer\nSaw,Rack\n"}, ":2: there is no store 'Rack'"}});
}

TEST(MachineTables, ChangeoversAreAListOrASquare) {
  const std::string oven = " // Oven red>white:25 white>red:10";
  const std::string both = oven + " // Saw red>white:25 white>red:10";
  for (const std::string headings :
       {"Machine,From,To,Time", "Work center,From family,To family,Changeover time (min)",
        "Machine,From product,To product,Setup", "Maschine,Von,Nach,Rüstzeit", "Máquina,Desde,Hasta,Tiempo",
        "Macchina,Da,A,Tempo", "Máquina,De,Para,Tempo", "Machine,De,À,Durée", "机器,从,到,时间"})
    expect_shops({beside_steps({headings + "\nOven,red,White,25\nOven,white,red,10\n"}, oven)});
  const std::string square = ",red,white\nred,-,25\nwhite,10,0\n";
  expect_shops({
      beside_steps({"From,To,Time\nred,white,25\nwhite,red,10\n"}, both),
      beside_steps({"Machine,From,To,Time (h)\n,red,white,1\nSaw,red,white,0.5\n"},
                   " // Oven red>white:60 // Saw red>white:30"),
      beside_steps({square}, both),
      beside_steps({"From \\ To" + square}, both),
      beside_steps({"Family" + square}, both),
      beside_steps({"To/From,red,white\nred,,10\nwhite,25,\n"}, both),
      beside_steps({"Oven" + square}, oven),
      beside_steps({"changeovers_oven:\n" + square}, oven),
      beside_steps({"Machine,From,red,white\nOven,red,0,25\nOven,white,10,0\n"}, oven),
      beside_steps({"From,To,Time\nSaw,Oven,4\n"}, "", "no changeover is between"),
      beside_steps({square}, "", "", {.ignore = {"changeovers"}}),
      {{"Product,Machine,Time\nP,X,2\nQ,X,3\n", "Order,Product\nK1,P\nK2,Q\n", "From,To,Time\nP,Q,7\n"},
       "K1 family=P X:2 / K2 family=Q X:3 // X P>Q:7",
       "between products"},
  });
  expect_refusals(
      {{{kColouredSteps, "From,To,Time\nred,white,25\nred,white,20\n"},
        ":3: the changeover from 'red' to 'white' is listed twice"},
       {{kColouredSteps, "From,To,Time\nred,white,25\nwhite,red,long\n"}, ":3: the changeover time 'long'"}});
}

TEST(MachineTables, DownTimesAreNumbersOrDates) {
  const ReadOptions start{.start = "2027-01-04 06:00"};
  const std::string down = " // Saw down=60-90";
  expect_shops({
      beside_steps({"Machine,From,To\nSaw,60,90\n"}, down),
      beside_steps({"Machine,Start,End,Duration\nSaw,60,90,30\n"}, down),
      beside_steps({"Machine,Down from (h),Down until (h),Reason\nSaw,1,1.5,oil\n"}, down),
      beside_steps({"Maschine,Von,Bis\nSaw,04.01.2027 07:00,04.01.2027 07:30\n"}, down, "", start),
      beside_steps({"Machine,Date,From,To\nSaw,2027-01-04,07:00,07:30\n"}, down, "", start),
      beside_steps(
          {"Machine,Start date,Start time,End date,End time\nSaw,2027-01-04,07:00,2027-01-04,07:30\n"}, down,
          "", start),
      beside_steps({"maintenance:\nMachine,Start,Duration (h)\nSaw,2027-01-04 07:00,0.5\n"}, down, "", start),
      beside_steps({"Machine,From,To\nSaw,2027-01-05,2027-01-05\n"}, " // Saw down=1080-2520", "", start),
      beside_steps({"Machine,From,To\nall,60,90\n"}, " // Oven down=60-90" + down),
      beside_steps({"Machine,From,To\nSaw,2027-01-05,2027-01-05\n"}, "", "--start"),
      beside_steps({"Machine,Available from,Available to\nSaw,60,90\n"}, "", "ignored table"),
      beside_steps({"Machine,Days,From,To\nSaw,Mon-Fri,06:00,14:00\n"}, "", "ignored table", start),
  });
  expect_refusals({{{kColouredSteps, "Machine,From,To\nSaw,90,60\n"},
                    ":2: machine Saw: the down time from '90' to '60'"}});
}

}  // namespace
}  // namespace blockshop::testing
