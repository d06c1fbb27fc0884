// A column gets its role from its heading and its contents together.
#include "io/tables/table_cases.hpp"

namespace blockshop::testing {
namespace {

TEST(ColumnRoles, ATimestampIsNoRoute) {
  for (const std::string cell :
       {"2027-05-06 09:30", "06.05.2027 09:30", "5/6/2027 9:30 AM", "Thu 09:30", "09:30-11:00",
        "2027-05-06T09:30:00", "6 May 09:30", "Acme (3)", "2027年5月6日 09:30"})
    for (const std::string heading : {"Due", "Shipped", "Erfasst"})
      expect_refusals({{{fmt::format("Order,{0}\nK1,{1}\nK2,{1}\n", heading, cell)}, "no machine column"}});
}

TEST(ColumnRoles, ACountOrASpeedIsNoMachine) {
  const std::string shop = "A Cut:3 Weld:4 / B Weld:2 Coat:5";
  const auto table = [](std::string_view headings, int first, int second) {
    return fmt::format("{0}\nA,1,Cut,{1},3\nA,2,Weld,{2},4\nB,1,Weld,{2},2\nB,2,Coat,{1},5\n", headings,
                       first, second);
  };
  expect_shops(
      {{{table("Job,Step,Station,Machines,Time", 1, 2)}, shop},
       {{table("Job,Step,Resource,No. of machines,Time", 1, 2)}, shop},
       {{table("Job,Step,Work centre,Machine speed,Time", 900, 450)}, shop},
       {{table("Job,Step,Work centre,m/min,Time", 90, 45)}, shop},
       {{table("Job,Step,Work centre,M,Time", 90, 45)}, shop},
       {{table("Job,Step,Work centre,Machine (rpm),Time", 900, 450)}, shop},
       {{table("Job,Step,Process,Machines,Time", 1, 1)}, shop},
       {{table("Job,Step,Department,Machines,Time", 1, 2)}, shop},
       {{"Job,Step,Cell,M,Time\nA,1,X,1,3\nA,2,Y,2,4\nB,1,Y,2,2\nB,2,Z,1,5\n"}, "A X:3 Y:4 / B Y:2 Z:5"},
       {{"Job,Step,Cell,M,Time\nA,1,X,1,3\nA,2,X,2,4\nB,1,Y,3,2\n"}, "A 1:3 2:4 / B 3:2"},
       {{table("Auftrag,Schritt,Arbeitsplatz,Maschinen,Dauer", 2, 1)}, shop},
       {{table("Orden,Paso,Centro de trabajo,Máquinas,Tiempo", 2, 1)}, shop},
       {{"Job,Step,Machine,Operator,Time\nA,1,7,Ann,3\nA,2,8,Bob,4\n"}, "A 7:3 8:4"}});
  expect_refusals({{{table("Job,Step,Shop,Machines,Time", 1, 1)}, "--machine-column"},
                   {{table("Job,Step,Station,Machine,Time", 1, 2)}, "--machine-column"}});
}

TEST(ColumnRoles, ASetUpIsNotTheDuration) {
  for (const std::string headings :
       {"Time (setup),Run", "Setup time,Time", "Time to set up,Time to run",
        "Duration (set-up),Duration (run)", "Setup,Processing", "Time [changeover],Cycle",
        "Zeit (Rüsten),Bearbeitung", "Rüstzeit,Laufzeit", "Temps (réglage),Temps opératoire",
        "Tiempo de preparación,Tiempo de proceso", "Tempo di attrezzaggio,Tempo ciclo", "准备时间,加工时间",
        "setup_min,run_min", "Set up time,Machining", "Setup,Time required"})
    expect_shops({{{"Job,Step,Machine," + headings + "\nA,1,X,15,40\nA,2,Y,30,60\n"}, "A X:40+15 Y:60+30"}});
  expect_shops({{{"Job,Step,Machine,Time (planned)\nA,1,X,15\n"}, "A X:15"},
                {{"Job,Step,Machine,Time (in min),Run\nA,1,X,15,2\n"}, "A X:15"}});
  for (const std::string headings :
       {"Time (setup),Load", "Time (cleaning),Run", "Time (SU),Run", "Dauer (Prüfen),Laufzeit"})
    expect_refusals({{{"Job,Step,Machine," + headings + "\nA,1,X,15,40\n"}, "--duration-column"}});
}

TEST(ColumnRoles, ALengthOrATimeOfDayIsNotTheDuration) {
  const std::string shop = "A X:3 Y:4 / B Y:2";
  expect_shops({{{"Job,Step,Machine,Length,Sawing time\nA,1,X,900,3\nA,2,Y,900,4\nB,1,Y,600,2\n"}, shop},
                {{"Job,Step,Machine,Length (mm),Minutes\nA,1,X,900,3\nA,2,Y,800,4\nB,1,Y,600,2\n"}, shop},
                {{"Job,Step,Machine,Time,Minutes\nA,1,X,08:00,3\nA,2,Y,09:15,4\nB,1,Y,10:30,2\n"}, shop},
                {{"Job,Step,Machine,Time,Mins needed\nA,1,X,08:00,3\nA,2,Y,09:15,4\nB,1,Y,10:30,2\n"}, shop},
                {{"Job,Step,Machine,Time,Run\nA,1,X,2027-01-04 08:00,3\nA,2,Y,2027-01-04 "
                  "09:00,4\nB,1,Y,2027-01-05 08:00,2\n"},
                 shop},
                {{"Job,Step,Machine,Length\nA,1,X,3\nA,2,Y,4\nB,1,Y,2\n"}, shop}});
  expect_refusals(
      {{{"Job,Step,Machine,Length,Work\nA,1,X,900,3\nA,2,Y,900,4\nB,1,Y,600,2\n"}, "--duration-column"},
       {{"Job,Step,Machine,Length,Work\nA,1,X,900,3\nA,2,Y,850,4\nB,1,Y,600,2\n"}, "--duration-column"},
       {{"Job,Step,Machine,Time,Work\nA,1,X,0800,3\nA,2,Y,0915,4\nB,1,Y,1030,2\n"}, "--duration-column"},
       {{"Job,Step,Machine,Time,Work\nA,1,X,08:00,3\nA,2,Y,09:15,4\nB,1,Y,10:30,2\n"}, "--duration-column"}});
}

TEST(ColumnRoles, AStepOrABatchSizeIsNotTheJob) {
  const std::string shop = "A X:3 Y:4 / B Y:2 X:5";
  expect_shops({{{"Part,Order,Machine,Time\nA,2,Y,4\nA,1,X,3\nB,1,Y,2\nB,2,X,5\n"}, shop},
                {{"Pieza,Orden,Máquina,Tiempo\nA,10,X,3\nA,20,Y,4\nB,10,Y,2\nB,20,X,5\n"}, shop},
                {{"Product,Batch,Machine,Time\nA,50,X,3\nA,50,Y,4\nB,50,Y,2\nB,50,X,5\n"}, shop},
                {{"Item,Lot,Step,Machine,Time\nA,50,1,X,3\nA,50,2,Y,4\nB,50,1,Y,2\nB,50,2,X,5\n"}, shop},
                {{"Order,Product,Step,Machine,Time\n1,A,1,X,3\n1,A,2,Y,4\n2,A,1,X,3\n"}, "1 X:3 Y:4 / 2 X:3"},
                {{"Order,Product,Step,Machine,Time\n17,A,1,X,3\n17,B,1,Y,4\n18,A,1,X,3\n"},
                 "17 A X:3 / 17 B Y:4 / 18 A X:3"}});
  expect_shops({{{"Tarefa,Operação,Máquina,Tempo\nA,1,X,3\nA,2,Y,4\nB,1,Y,2\nB,2,X,5\n"}, shop}});
  expect_refusals(
      {{{"Task,Machine,Time\nA,X,3\nA,Y,4\nB,Y,2\n"}, "--job-column"},
       {{"Part,Order,Machine,Time\nA,1st,X,3\nA,2nd,Y,4\nB,1st,Y,2\nB,2nd,X,5\n"}, "--step-column"},
       {{"Garment,Order,Machine,Time\nA,1,X,3\nA,2,Y,4\nB,1,Y,2\nB,2,X,5\n"}, "--job-column"}});
}

TEST(ColumnRoles, ACodeOfAnOperationIsNoOrder) {
  const std::string rows = "\nA,900,1,X,3\nA,200,2,Y,4\nB,200,1,Y,2\n";
  for (const std::string headings : {"Job,Operation,Sequence,Machine,Time", "Job,Op code,Op no,Machine,Time",
                                     "Job,Operation,Order,Machine,Time",
                                     "Job,Operation,Seq. no.,Machine,Time", "工件,工序,顺序号,机器,时间"})
    expect_shops({{{headings + rows}, "A X:3 Y:4 / B Y:2"}});
  expect_shops(
      {{{"Job,Operation code,Machine,Time\nA,900,X,3\nA,200,Y,4\nB,200,Y,2\n"}, "A X:3 Y:4 / B Y:2"}});
  expect_refusals({{{"Job,Operation,Level,Machine,Time" + rows}, "--step-column"},
                   {{"Job,Operation,Machine,Time\nA,900,X,3\nA,200,Y,4\nB,200,Y,2\n"}, "--step-column"}});
  for (const std::string headings :
       {"Operation,Op sequence", "Task,Rank", "Operation,Sort order", "Step ID,Order"})
    expect_refusals(
        {{{"Job," + headings + ",Machine,Time\nA,200,2,Y,4\nA,900,1,X,3\nB,200,1,Y,2\n"}, "--step-column"}});
}

TEST(ColumnRoles, AListOfMachinesIsAChoice) {
  for (const std::string list : {"M1|M2", "[M1 M2]", "\"M1, M2\"", "M1;M2", "M1/M2", "M1 or M2",
                                 "\"['M1', 'M2']\"", "{M1 M2}", "M1 M2"})
    expect_shops({{{"Job,Step,Machine,Time\nA,1," + list + ",3\nA,2,M2,4\n"}, "A M1:3|M2:3 M2:4"}});
  const std::string listed = "Job,Step,Machine,Time\nA,1,\"Saw, Old\",3\nA,2,Saw,1\n";
  expect_shops(
      {{{"Job,Step,Machine,Time,Setup\nA,1,X|Y,3|5,1|2\nA,2,X|Y,4,7\n"}, "A X:3+1|Y:5+2 X:4+7|Y:4+7"},
       {{"Job,Step,Machine,Time,Setup\nA,1,X,3,1\nA,2,X,4,\nA,1,Y,5,2\n"},
        "A X:3+1|Y:5+2 X:4",
        "several rows"},
       {{"Job,Step,Machine,Time\nA,1,X,3\nA,1,X,3\n"}, "A X:3", "counts once"},
       {{"Job,Step,Machine,Time\nA,1,X|Y,3\n"}, "A X:3", "", {.ignore = {"options"}}},
       {{"Job,Step,Machine,Time\nA,1,(1 2),3\nA,2,(2),4\n"}, "A 1:3|2:3 2:4"},
       {{"Job,Step,Machine,Time\nA,1,(1),3\n"}, "A (1):3"},
       {{listed}, "A Saw:3|Old:3 Saw:1", "a choice of machines"},
       {{"Job,Machine,Time\nA,\"Smith, John\",3\nA,\"Lathe; CNC\",1\n"},
        "A Smith, John:3 Lathe; CNC:1",
        "one machine"},
       {{"Job,Machine,Time\nA,\"Welder A, Welder B\",3\n"}, "A Welder A:3|Welder B:3"},
       {{"Job,Machine,Time\nA,\"Saw, Mill\",3\nA,\"Mill, Drill\",1\n"}, "A Saw:3|Mill:3 Mill:1|Drill:1"},
       {{listed, "Machine\n\"Saw, Old\"\n"}, "A Saw, Old:3 Saw:1"}});
}

TEST(ColumnRoles, AColumnPerMachineIsALine) {
  expect_shops({{{"Job,Wash,Dry,Fold\nA,3,,2\nB,2,5,1\n"}, "A Wash:3 Fold:2 / B Wash:2 Dry:5 Fold:1"},
                {{"Job,Prep,Cook,Finish\nA,3,1,2\n"}, "A Prep:3 Cook:1 Finish:2"},
                {{"Job/Machine,M1,M2,Finish\nA,3,1,4\n"}, "A M1:3 M2:1", "ignored column: 'Finish'"},
                {{",M2,M1\nJ1,3,4\nJ2,2,5\n"}, "J1 M2:3 M1:4 / J2 M2:2 M1:5"},
                {{"Auftrag;Maschine 1;Maschine 2\n1;3;4\n2;2;5\n"},
                 "1 Maschine 1:3 Maschine 2:4 / 2 Maschine 1:2 Maschine 2:5"},
                {{"Part,Cut (min),Sew (h),Due,Total\nA,3,1,90,63\nB,2,2,80,122\n"},
                 "A due=90 Cut:3 Sew:60 / B due=80 Cut:2 Sew:120"},
                {{"Job,Stage 1,Stage 2,Priority\nA,3,4,1\nB,2,5,2\n"},
                 "A Stage 1:3 Stage 2:4 / B Stage 1:2 Stage 2:5"},
                {{"Job,Cut,Sew\nA,3,4\nB,2,5\n", "Job,Due\nB,9\n"}, "A Cut:3 Sew:4 / B due=9 Cut:2 Sew:5"}});
  const std::string by_operation = "Job,Op 1,Op 2\nA,3,4\nB,2,5\n";
  expect_refusals({{{by_operation}, "--format flow-by-job"}});
  expect_shops({{{by_operation}, "A Op 1:3 Op 2:4 / B Op 1:2 Op 2:5", "", {.format = "flow-by-job"}}});
}

TEST(ColumnRoles, ATimeThatTheQuantityMultipliesIsNotTheDuration) {
  const std::string table = "Job,Machine,Qty,Cycle time,Total time\nA,X,10,2,20\nB,X,5,3,";
  expect_shops({{{table + "15\n"}, "A X:20 / B X:15"},
                {{table + "15\n"}, "A X:20 / B X:15", "", {.quantity = "lot"}},
                {{table + "15\n"}, "A X:2 / B X:3", "", {.quantity = "ignore"}},
                {{table + "9\n"}, "A X:2 / B X:3", "--quantity lot"},
                {{"Job,Machine,No. of pieces,Per piece (min)\nA,X,10,2\n"}, "A X:20"}});
}

TEST(ColumnRoles, HeadingsAreKnownInSevenLanguages) {
  for (const std::string headings :
       {"Work Order,Op Seq,Work Center,Run Time (hrs)", "job_name,task_no,resource_name,est_duration",
        "JobID,OpIdx,MachineID,ProcTime", "Part Number,Operation Number,Machine Name,Std Hours",
        "MO Number,Routing Step,Workstation,Planned duration",
        "Fertigungsauftrag,Arbeitsgang,Arbeitsplatz,Bearbeitungszeit in min",
        "Auftrags-Nr.,Vorgangsnummer,Maschinen-Nr.,Zeit [min]",
        "N° OF,N° d'opération,Poste de travail,Temps de traitement", "Commande,Étape,Ressource,Durée (h)",
        "Orden de fabricación,Nº operación,Puesto de trabajo,Duración (horas)",
        "Pedido,Secuencia,Máquina,Minutos", "Ordem de produção,Sequência,Equipamento,Duração",
        "Commessa,Fase,Centro di lavoro,Tempo di lavorazione", "Ordine,Operazione,Macchina,Durata (ore)",
        "订单号,工序号,设备名称,加工时间（分钟）", "工件编号,工序,机床,工时"})
    expect_shops({{{headings + "\nA,10,X,3\nA,20,Y,4\nB,10,Y,2\n"}, "A X:3 Y:4 / B Y:2"}});
}

TEST(ColumnRoles, DurationsMayHaveSeveralUnits) {
  for (const std::string duration : {"1h 30m", "1h30", "1 h 30 min", "1 hour and 30 minutes",
                                     "1 Std. 30 Min.", "PT1H30M", "1.5 h", "1小时30分钟", "1hr 30mins"})
    expect_shops({{{"Job,Machine,Duration\nA,X," + duration + "\nA,Y,45 min\n"}, "A X:90 Y:45"}});
}

TEST(ColumnRoles, ARowOfDataOrOfDashesIsNotTheHeadings) {
  expect_shops({{{"Item,Machine,Takt\nJ1,M1,29\nJ1,M2,45\n"}, "J1 M1:29 M2:45"},
                {{"job,machine,duration\n-,-,-\nA,X,2.5\n"}, "A X:2.5"},
                {{"job,step,machine,duration\n[-],[-],[-],[min]\nA,1,X,2.5\n"}, "A X:2.5"}});
  expect_refusals(
      {{{"Product,Machine,Pace\nP1,M1,29\nP1,M2,45\nP2,M2,31\n"}, "f:1: there is no duration column"},
       {{"P1,M1,29\nP1,M2,45\nP2,M2,31\n"}, "f:1:"}});
}

TEST(ColumnRoles, TheColumnsThatWereTakenAreListed) {
  EXPECT_EQ(
      parse_instance("Order,Op,Station,Run,Setup,Colour\nA,1,X,5,2,red\n", "f").columns,
      std::vector<std::string>{
          "steps: job = 'Order'; step = 'Op'; machine = 'Station'; duration = 'Run'; set-up = 'Setup'"});
}

}  // namespace
}  // namespace blockshop::testing
