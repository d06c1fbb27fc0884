#include "io/tables/headings.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <vector>

#include "io/tables/durations.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

constexpr std::size_t kLongestHeading = 100;
constexpr int kRankOfLastWord = 4;

struct Vocabulary {
  Meaning meaning;
  std::string_view keys;
};

constexpr std::array<Vocabulary, 11> kVocabulary{{
    {{Role::job, 1},
     "job jobs j jid auftrag auftragsnummer auftragsnr trabajo travail lavoro commessa 工件 作业 ジョブ "
     "작업"},
    {{Role::job, 2},
     "order workorder productionorder shoporder salesorder wo mo routing lot batch fertigungsauftrag "
     "orden ordem ordre ordine pedido commande lote заказ 订单 of ordredefabrication zlecenie sipariş "
     "opdracht"},
    {{Role::job, 3},
     "part product item piece workpiece sku article artikel project patient train teil produkt "
     "producto produto produit pieza pièce деталь"},
    {{Role::step, 1},
     "step steps sequence seq position pos operationsequence opseq operationorder oporder steporder "
     "taskorder tasksequence sequenceorder schritt reihenfolge folge paso étape etape secuencia séquence "
     "шаг"},
    {{Role::step, 2},
     "operation operations op oper o task tasks stage phase activity process vorgang arbeitsgang "
     "arbeitsschritt operación operacion operação operacao opération operazione fase etapa tarea tâche "
     "операция 工序 工程 avo operacja operasyon bewerking"},
    {{Role::machine, 1},
     "machine machines m mc mch mach maschine maschinen máquina maquina macchina maszyna станок 机器 设备 "
     "機械 makine maskin maskine"},
    {{Role::machine, 2},
     "resource workcenter workcentre wc workstation station equipment arbeitsplatz ressource recurso "
     "poste postedecharge postedetravail workctr wrkctr workcntr blocksection stanowisko processor"},
    {{Role::machine, 3}, "route routes machinesequence machinessequence machineorder machineroute"},
    {{Role::duration, 1},
     "duration durations dur processingtime processingtimes processtime proctime proctimes ptime ptimes "
     "pt p operationtime optime runtime tasktime machinetime machiningtime cycletime dauer "
     "bearbeitungszeit durée duree duración duracion duração duracao durata длительность 加工时间 加工時間 "
     "処理時間 bearbeitungszeiten süre duur"},
    {{Role::duration, 2},
     "time times processing zeit temps tiempo tempo czas время 时间 工时 時間 zeiten tiempos tijd tijden "
     "tid"},
    {{Role::duration, 3}, "d t length"},
}};

/// Splits at punctuation, digits and capitals, and leaves out what is in brackets.
std::vector<std::string> heading_words(std::string_view heading) {
  std::vector<std::string> words;
  if (heading.size() > kLongestHeading) return words;
  heading = heading.substr(0, heading.find_first_of("([", 1));
  char previous = ' ';
  for (const char letter : heading) {
    const bool is_hump = letter >= 'A' && letter <= 'Z' && previous >= 'a' && previous <= 'z';
    if (is_letter(letter) && (!is_letter(previous) || is_hump)) words.emplace_back();
    if (is_letter(letter)) words.back() += letter;
    previous = letter;
  }
  for (std::string& word : words) word = lower_case(word);
  const auto is_filler = [](const std::string& word) {
    return is_one_of(word, "id ids no nr num number code name label index idx in per unit matrix") ||
           !time_unit(word).empty();
  };
  while (words.size() > 1 && is_filler(words.back())) words.pop_back();
  if (words.size() > 1 && is_one_of(words[0], "id no nr n°")) words.erase(words.begin());
  return words;
}

Meaning look_up(std::string_view key) {
  static const auto meanings = [] {
    std::unordered_map<std::string_view, Meaning> all;
    for (auto [meaning, keys] : kVocabulary) {
      while (!keys.empty()) {
        const std::string_view next = keys.substr(0, keys.find(' '));
        all.emplace(next, meaning);
        keys.remove_prefix(std::min(keys.size(), next.size() + 1));
      }
    }
    return all;
  }();
  const auto found = meanings.find(key);
  return found == meanings.end() ? Meaning{} : found->second;
}

bool has_word(std::string_view heading, std::string_view wanted) {
  return std::ranges::any_of(heading_words(heading),
                             [&](const std::string& word) { return is_one_of(word, wanted); });
}

}  // namespace

std::string heading_key(std::string_view heading) {
  std::string key;
  for (const std::string& word : heading_words(heading)) key += word;
  return key;
}

Meaning meaning_of(std::string_view heading) {
  const std::string key = heading_key(heading);
  if (key.empty()) return {};
  // "M" heads a column of machines, but "M1" is a machine.
  if (key.size() == 1 && has_digit(heading) && !is_any(key[0], "mptd")) return {};
  if (const Meaning meaning = look_up(key); meaning.role != Role::none) return meaning;
  if (!time_unit(key).empty() && key.size() > 2) return {Role::duration, 3};
  if (key == "run" && !unit_in(heading).empty()) return {Role::duration, 2};
  // Run together, as in "JOBID".
  for (const std::string_view ending :
       {"id", "no", "nr", "number", "name", "code", "index", "min", "minutes", "hours"})
    if (key.ends_with(ending) && key.size() > ending.size() + 1)
      if (const Meaning meaning = look_up(key.substr(0, key.size() - ending.size()));
          meaning.role != Role::none)
        return meaning;
  const std::vector<std::string> words = heading_words(heading);
  if (words.size() > 3 || words.back().size() < 3 || names_hard_dates(heading) || names_due_dates(heading) ||
      has_word(heading,
               "setup set start end finish completion move transport travel transfer wait waiting queue idle "
               "total lead changeover of nb num number next previous prev alternative alt agv"))
    return {};
  const Role role = look_up(words.back()).role;
  return {role, role == Role::none ? 0 : kRankOfLastWord};
}

bool names_hard_dates(std::string_view heading) {
  const std::string key = heading_key(heading);
  return contains(key, "release") || contains(key, "deadline") ||
         has_word(heading, "arrival arrivals ready earliest latest");
}

bool names_due_dates(std::string_view heading) { return has_word(heading, "due duedate duedates"); }

bool names_a_total(std::string_view text) {
  return is_one_of(
      heading_key(text),
      "total totals grandtotal subtotal totaltime sum summe zwischensumme gesamt gesamtsumme ergebnis "
      "gesamtergebnis totale totaal soustotal somme suma razem toplam итого всего 合计 小计 合計 小計 "
      "average avg mean "
      "median durchschnitt mittelwert moyenne promedio");
}

}  // namespace blockshop::io
