// Data only. Within a list the languages are English, German, French, Spanish, Portuguese, Italian, Chinese
// and others. A new wording of job, step, machine or duration takes rank 4 or 6: at a higher one it could tie
// with the heading of a file that is read today.
#include "io/tables/heading_words.hpp"

namespace blockshop::io {
namespace {

// clang-format off
constexpr Wordings kWordings[]{
    {{Role::job, 1},
     "job, jobs, j, jid, Auftrag, Auftragsnummer, Auftragsnr, travail, trabajo, lavoro, commessa, 工件, 作业,"
     "ジョブ, 작업"},
    {{Role::job, 2},
     "order, work order, production order, shop order, sales order, customer order, manufacturing order,"
     "prod order, job order, wo, mo, routing, lot, batch,"
     "Fertigungsauftrag, Kundenauftrag, Produktionsauftrag, Betriebsauftrag,"
     "ordre, commande, OF, ordre de fabrication, ordre de travail, ordre de production,"
     "orden, pedido, lote, orden de trabajo, orden de producción, orden de fabricación,"
     "ordem, ordem de produção, ordem de fabrico, ordem de fabricação, ordem de serviço,"
     "ordine, ordine di produzione, ordine di lavoro,"
     "订单, 工单, 生产订单, 生产工单, 訂單, 工單, заказ, zlecenie, sipariş, opdracht"},
    {{Role::job, 6},
     "orders, ticket, job card, traveler, traveller, po, so, Aufträge, Bestellung, Los, Charge, FA, Arbeitsplan,"
     "gamme, OT, trabalho, encomenda, lotto, OdL, OdP, 批次, 任务单"},
    {{Role::product, 1},
     "part, product, item, piece, workpiece, sku, article, project, patient, train, Artikel, Teil, Produkt,"
     "produit, pièce, producto, pieza, produto, деталь"},
    {{Role::product, 2},
     "products, parts, items, material, model, component, style, recipe, pn, part type, product type,"
     "Werkstück, Bauteil, Erzeugnis, Sachnummer, Teile, Produkte, référence, modèle, artículo, referencia,"
     "modelo, peça, artigo, prodotto, articolo, pezzo, particolare, 产品, 零件, 物料, 料号, 品号, 品名, 型号, 產品"},
    {{Role::step, 1},
     "step, steps, sequence, seq, position, pos, operation sequence, op seq, operation order, op order,"
     "step order, task order, task sequence, sequence order, operation seq, oper seq, routing step,"
     "route step, routing seq, routing sequence, process step, process sequence, step sequence,"
     "Schritt, Reihenfolge, Folge, Vorgangsfolge, Arbeitsfolge, Arbeitsgangfolge, Vorgangsreihenfolge,"
     "étape, séquence, ordre des opérations, paso, secuencia, orden de operación, sequência, passo, sequenza,"
     "顺序, 工序顺序, 加工顺序, 步骤, шаг"},
    {{Role::step, 2},
     "operation, operations, op, oper, o, task, tasks, stage, phase, activity, process,"
     "Vorgang, Arbeitsgang, Arbeitsschritt, AVO, opération, tâche, operación, etapa, tarea, operação,"
     "operazione, fase, 工序, 工程, операция, operacja, operasyon, bewerking"},
    {{Role::step, 4},
     "opn, AG, Arbeitsvorgang, Prozess, processus, proceso, actividad, processo, tarefa, atividade, lavorazione,"
     "attività, 工步"},
    {{Role::machine, 1},
     "machine, machines, m, mc, mch, mach, Maschine, Maschinen, máquina, macchina, 机器, 设备, 機械, maszyna,"
     "станок, makine, maskin, maskine"},
    {{Role::machine, 2},
     "resource, work center, work centre, wc, workstation, station, equipment, work ctr, wrk ctr, work cntr,"
     "block section, processor, Arbeitsplatz, ressource, poste, poste de charge, poste de travail, recurso,"
     "stanowisko"},
    {{Role::machine, 3}, "route, routes, machine sequence, machines sequence, machine order, machine route"},
    {{Role::machine, 4},
     "resources, work centers, work centres, workplace, work cell, machine center, machine centre, asset,"
     "eligible machines, machine options, Anlage, Betriebsmittel, Arbeitsstation, Aggregat,"
     "centre de charge, centre de travail, équipement, máquinas, centro de trabajo, puesto, puesto de trabajo,"
     "estación, estación de trabajo, centro de trabalho, posto, posto de trabalho, equipamento, estação,"
     "estação de trabalho, macchine, macchinario, centro di lavoro, risorsa, postazione, stazione, impianto,"
     "工作中心, 机床, 机台, 工位, 工作站, 资源, 加工设备, 加工机器, 設備, 機器, 機台"},
    {{Role::machine, 6},
     "machine type, machine group, resource group, resource type, machine used, device, department, dept,"
     "cell, production line, Maschinengruppe, Abteilung, atelier, équipe de machines, equipo, sección, setor,"
     "reparto, 产线"},
    {{Role::stage, 1}, "stage, Stufe, étage, estágio, stadio, 阶段"},
    {{Role::stage, 2},
     "process, operation, phase, line, area, Prozess, Arbeitsgang, Vorgang, opération, processus, proceso,"
     "operación, etapa, processo, operação, operazione, lavorazione, fase, 工序,"
     "tool, room, work area, reactor, vessel, server"},
    {{Role::duration, 1},
     "duration, durations, dur, processing time, processing times, process time, proc time, proc times, ptime,"
     "ptimes, pt, p, operation time, op time, run time, task time, machine time, machining time, cycle time,"
     "Dauer, Bearbeitungszeit, Bearbeitungszeiten, durée, duración, duração, durata, 加工时间, 加工時間,"
     "処理時間, длительность, süre, duur"},
    {{Role::duration, 2},
     "time, times, processing, Zeit, Zeiten, temps, tiempo, tiempos, tempo, 时间, 工时, 時間, czas, время, tijd,"
     "tijden, tid"},
    {{Role::duration, 4},
     "run, takt, cycle, time required, time per batch, time per lot, time per order,"
     "Laufzeit, Taktzeit, Zykluszeit, Maschinenzeit, Vorgabezeit, Fertigungszeit, Stückzeit,"
     "Bearbeitungsdauer, Prozesszeit, Bearbeitung,"
     "temps opératoire, temps d'opération, temps de traitement, temps d'usinage, temps de cycle,"
     "temps de fabrication, temps d'exécution, temps machine,"
     "tiempo de proceso, tiempo de procesamiento, tiempo de operación, tiempo de ciclo, tiempo de ejecución,"
     "tiempo de máquina, tempo de processamento, tempo de processo, tempo de operação, tempo de ciclo,"
     "tempo de execução, tempo de máquina, tempo di lavorazione, tempo di processo, tempo di esecuzione,"
     "tempo macchina, 加工工时, 加工时长, 处理时间, 工序时间, 作业时间, 标准工时, 时长, 耗时, 工時"},
    {{Role::duration, kRankOfGuess},
     "machining, running, usinage, exécution, mecanizado, ejecución, usinagem, execução, esecuzione"},
    {{Role::duration, kRankOfWeakWord}, "d, t, length"},

    // Headings whose columns may also hold something else.
    {{Role::order_of_steps, 1}, "order, ordre, orden, ordem, ordine"},
    {{Role::size_of_lot, 1}, "lot, batch, Los, Charge, lote, lotto, 批次"},
    {{Role::count_of_machines, 1},
     "machines, m, resources, work centers, work centres, Maschinen, máquinas, macchine"},
    {{Role::task, 1}, "task, Aufgabe, tâche, tarea, tarefa, 任务"},
    {{Role::place_in_route, 1}, "rank, index, level, sort order, Rang"},
    {{Role::line_station, 1}, "prep, preparation, finish, préparation, preparación, preparação"},

    {{Role::step_name, 1},
     "operation description, op description, op desc, step description, task description,"
     "Vorgangsbezeichnung, Vorgangstext, Vorgangsbeschreibung, libellé opération, descripción de la operación,"
     "descrição da operação, descrizione operazione, descrizione fase, 工序描述, 工序内容"},
    {{Role::step_name, 2},
     "description, desc, name, Bezeichnung, Beschreibung, Kurztext, Tätigkeit, libellé, désignation,"
     "descripción, descrição, descrizione, 描述"},
    {{Role::name, 1}, "name, id, label, no, nr, number, Nummer, nom, nombre, nome, 名称, 编号"},
    {{Role::quantity, 1},
     "quantity, qty, order quantity, order qty, qty ordered, quantity ordered, lot size, batch size, lot qty,"
     "planned qty, planned quantity, required qty, required quantity, qty required, open qty, open quantity,"
     "production qty, production quantity, lot quantity, order size, ordered qty, ordered quantity,"
     "Bestellmenge, Sollmenge, Fertigungsmenge, quantité commandée, cantidad pedida, 生产数量, 计划数量,"
     "batch qty, batch quantity, job qty, job quantity, number of pieces, number of parts,"
     "Menge, Stückzahl, Auftragsmenge, Losgröße, Losgroesse, Losgrösse, quantité, qté, taille de lot,"
     "cantidad, cant, tamaño de lote, quantidade, qtd, qtde, tamanho do lote, quantità, qtà,"
     "数量, 批量, 订单数量, 件数, 數量"},
    {{Role::quantity, 2},
     "pieces, pcs, units, count, demand, amount, no of pieces, no of parts, no of units, number of units,"
     "qty to make, qty to produce, quantity to make, quantity to produce, total qty, total quantity,"
     "order volume, production volume, Stück, Stk, Anzahl, Losmenge, Gesamtmenge, pièces, nombre de pièces,"
     "nb pièces, piezas, unidades, número de piezas, peças, número de peças, pezzi, numero pezzi, 需求量"},
    {{Role::copies, 1},
     "copies, number of copies, repeats, Kopien, Exemplare, exemplaires, copias, copie, 份数, 副本"},
    {{Role::release, 1},
     "release, released, releases, earliest start, earliest, ready, arrival, arrivals, not before,"
     "available from, material available,"
     "Freigabe, Freigabedatum, Freigabetermin, frühester Start, frühester Beginn, frühester Starttermin,"
     "verfügbar ab, début au plus tôt, au plus tôt, disponibilité, lancement, libération,"
     "liberación, lanzamiento, inicio más temprano, llegada, liberação, início mais cedo, chegada,"
     "rilascio, inizio al più presto, arrivo, 最早开始, 释放, 下达, 到达, 投放, 可开工"},
    {{Role::due, 1},
     "due, due by, Fälligkeit, Fälligkeitsdatum, fällig, fällig am, Liefertermin, échéance, vencimiento,"
     "vencimento, scadenza, 交期, 交货期, 交货, 交付, 到期, 到期日, 交貨期"},
    {{Role::due, 2},
     "delivery, promised, promise, required by, need by, required, ship, Termin, Lieferdatum, Endtermin,"
     "Wunschtermin, livraison, délai, entrega, plazo, plazo de entrega, prazo, prazo de entrega, consegna, 需求"},
    {{Role::deadline, 1},
     "deadline, deadlines, hard deadline, latest end, latest finish, latest completion, latest,"
     "Frist, spätestes Ende, spätester Endtermin, limite, butoir, fin au plus tard, au plus tard, tope,"
     "prazo final, prazo limite, termine ultimo, 截止, 最迟完成, 最晚完成, 最后期限"},
    {{Role::weight, 1},
     "weight, weights, job weight, order weight, priority weight, tardiness weight, Gewichtung, Gewicht, poids,"
     "pondération, peso, ponderación, 权重, 權重"},
    {{Role::family, 1},
     "family, setup family, set-up family, product family, part family, setup group, changeover group,"
     "Familie, Rüstfamilie, Rüstgruppe, Produktfamilie, Teilefamilie, famille, famille de produits, familia,"
     "familia de producto, famiglia, 产品族, 族, 系列, 产品系列"},
    {{Role::setup, 1},
     "setup, set-up, setups, make-ready, makeready, Rüstzeit, Rüsten, réglage, préparation, preparación, preparação, attrezzaggio,"
     "准备, 准备工时, 换型, 换模"},
    {{Role::max_wait, 1},
     "max wait, maximum wait, max waiting, maximum waiting, wait limit, max delay, max lag, max hold,"
     "max Wartezeit, maximale Wartezeit, max Liegezeit, attente max, attente maximale, espera máxima, espera máx,"
     "attesa massima, attesa max, 最大等待, 最长等待"},
    {{Role::base_quantity, 1},
     "base quantity, base qty, Basismenge, quantité de base, cantidad base, quantidade base, quantità base, 基本数量"},
    {{Role::count, 1},
     "count, units, number of units, no of units, machine count, number of machines, no of machines,"
     "parallel machines, Anzahl, Anzahl Maschinen, Maschinenanzahl, nombre de machines, número de máquinas,"
     "numero di macchine, 台数, 设备数量, 机器数量"},
    {{Role::count, 2},
     "quantity, qty, copies, Menge, quantité, nombre, cantidad, unidades, quantidade, quantità, 数量"},
    {{Role::buffer, 1},
     "buffer, buffers, buffer size, buffer places, buffer capacity, input buffer, Puffer, Pufferplätze,"
     "Puffergröße, tampon, stock tampon, búfer, pulmón, pulmão, polmone, 缓冲, 缓冲区, 缓存, 缓冲区容量"},
    {{Role::store, 1},
     "store, stores, storage, shared buffer, Lager, Zwischenlager, magasin, stockage, almacén, armazém,"
     "depósito, magazzino, 仓库, 暂存区"},
    {{Role::places, 1},
     "places, slots, spaces, capacity, size, Plätze, Stellplätze, Kapazität, capacité, emplacements, plazas,"
     "capacidad, lugares, vagas, capacidade, posti, capacità, 容量, 位数"},
    {{Role::clearance, 1},
     "clearance, headway, Räumzeit, Mindestabstand, dégagement, despeje, liberação da máquina, intervalo mínimo,"
     "sgombero, 间隔, 清空"},
    {{Role::from, 1},
     "from, start, begin, since, before, previous, von, Beginn, Anfang, ab, Startzeit, Startdatum, Vorgänger,"
     "de, du, début, depuis, desde, inicio, da, dal, dalle, inizio, 从, 开始, 起始, 前"},
    {{Role::to, 1},
     "to, end, until, till, finish, after, next, bis, nach, Ende, zu, auf, Endzeit, Enddatum, Nachfolger,"
     "à, au, vers, fin, hasta, hacia, até, para, fim, término, al, alle, fine, 到, 至, 结束, 后"},
    {{Role::days, 1},
     "days, day, weekday, weekdays, day of week, days of week, working days, Tage, Tag, Wochentag, Wochentage,"
     "jours, jour, días, día, giorni, giorno, 星期, 工作日, 天"},
    {{Role::shift, 1},
     "shift, shifts, hours, working hours, Schicht, Schichten, Arbeitszeit, horaire, horaires, équipe, turno,"
     "turnos, horario, turni, orario, 班次"},
    {{Role::holiday, 1},
     "holiday, holidays, public holiday, closed, day off, days off, Feiertag, Feiertage, jour férié,"
     "jours fériés, férié, festivo, festivos, día festivo, feriado, feriados, festività, giorno festivo, 节假日,"
     "假期, 假日"},
    {{Role::date, 1}, "date, day, Datum, Tag, jour, fecha, data, 日期"},
    {{Role::start, 1},
     "start, plan start, planning start, schedule start, Beginn, Planungsbeginn, Startdatum, début, inicio,"
     "inizio, 开始"},
    {{Role::time_unit, 1},
     "time unit, time units, unit of time, duration unit, Zeiteinheit, unité de temps, unidad de tiempo,"
     "unidade de tempo, unità di tempo, 时间单位"},
    {{Role::time_unit, 2}, "unit, units, uom, um, ME, Einheit, unité, unidad, unidade, unità, 单位"},

    // Numbers that describe a job, and are not its time on a machine of that name.
    {{Role::other, 1},
     "priority, prio, rank, customer, client, size, year, month, week, row, index, status, version, revision,"
     "level, zone, type, group, class, category, Priorität, Kunde, Jahr, Woche, KW, priorité, semaine, prioridad,"
     "cliente, semana, prioridade, priorità, settimana, 优先级, 客户, 序号"},
};

constexpr WordList kWordLists[]{
    {Word::label,
     "id, ids, no, nr, n, num, number, code, name, label, index, idx, ref, Nummer, Bez, numéro, nom, código, cod,"
     "nombre, nome, codice, 号, 编号, 编码, 代码, 名称, 號, 編號, 名稱"},
    {Word::link, "of, the, de, da, do, du, di, del, della, dos, das, des, d, la, le, el, l, der"},
    {Word::date,
     "date, dates, time, times, datetime, at, on, Datum, Zeit, Zeitpunkt, temps, heure, fecha, hora, tiempo,"
     "data, tempo, ora, 日期, 时间, 時間"},
    {Word::time,
     "time, times, duration, *zeit, *zeiten, *dauer, temps, durée, tiempo, duración, tempo, duração, durata,"
     "*时间*, *工时*, *时长*, *時間*"},
    {Word::setup,
     "setup*, changeover*, prep, preparation, makeready, rüst*, ruest*, umrüst*, einricht*, réglage*,"
     "changement, preparación, cambio, ajuste, preparação, troca, attrezzaggio, preparazione, *准备*, *换型*,"
     "*换模*, *换线*, *调机*, *切换*, *準備*"},
    {Word::other_time,
     "set, start, end, finish, completion, move, transport*, travel, transfer, wait, waiting, queue, idle, lead,"
     "agv, clock, stamp, timestamp, delivery, down, downtime, clearance, available, teardown, limit, zone,"
     "warte*, liege*, start*zeit, end*zeit, uhrzeit, liefer*, durchlauf*, übergang*, räum*, beginn, ende,"
     "attente, début, fin, transfert, espera, inicio, traslado, cola, entrega, fim, fila, attesa, inizio,"
     "trasporto, coda, *等待*, *开始*, *结束*, *运输*, *搬运*, *交货*, *完成*"},
    {Word::other_thing, "of, nb, num, number, next, previous, prev, alternative, alt, from, to, anzahl"},
    {Word::measure,
     "cost*, price, value, amount, eur, usd, speed, feed, rpm, power, kw, kwh, cm, km, inch, inches, ft, kg,"
     "lb, lbs, width, height, depth, diameter, thickness, volume, temperature, percent, efficiency, *kosten,"
     "*preis, drehzahl, breite, höhe, länge, durchmesser, coût, prix, vitesse, largeur, longueur, precio,"
     "velocidad, ancho, custo, preço, velocidade, largura, prezzo, velocità, larghezza, *成本*, *价*, *速度*"},
    {Word::including, "incl, including, with, without, excl, excluding, plus, inkl, ohne, mit, hors, sans, avec, sin, sem, senza"},
    {Word::total, "total, gesamt*, totale, *总*"},
    {Word::per, "per, pro, je, par, por, al, a, 每"},
    {Word::piece,
     "piece, pieces, pc, pcs, unit, units, part, parts, item, items, ea, each, output, qty, Stück, Stueck, Stk,"
     "St, Teil, Teile, Einheit, pce, unité, unités, u, pieza, piezas, pza, pzas, unidad, unidades, ud, uds, peça,"
     "peças, unidade, un, pezzo, pezzi, pz, unità, 件, 个"},
    {Word::per_piece,
     "each, apiece, stückzeit, stueckzeit, einzelzeit, unitaire, unitario, *单件*, *每件*, *單件*"},
    {Word::per_hour, "uph, pph"},
    {Word::code, "code, type, key, *code, *schlüssel, código, cod, codice, *代码, *编码"},
    {Word::available, "available, availability, open, opening, verfügbar*, disponib*, *可用*"},
    {Word::worked, "working, worked, workday, active, open, aktiv, arbeitstag, ouvré, laborable, útil, lavorativo"},
    {Word::no, "no, n, false, off, closed, nein, falsch, frei, non, faux, fermé, falso, cerrado, não, chiuso, 否, 休息"},
    {Word::pause, "break, lunch, *pause, descanso, almuerzo, intervalo, almoço, pausa, 午休"},
    {Word::any, "any, all, other, others, alle, beliebig, tous, todos, tutti, 任意"},
    {Word::shift, "shift, shifts, calendar, *schicht*, kalender, horaire*, turno*, turni, horario*, orari*, *班*"},
    {Word::down_time,
     "down, downtime*, maintenance, outage*, breakdown*, unavailab*, stops, stoppage*, shutdown*, *wartung*,"
     "stillst*, ausfall*, ausfälle, störung*, sperr*, instandhaltung, arrêt*, panne*, indisponib*, parada*, paro, paros,"
     "mantenimiento*, avería*, manutenç*, fermo, fermi, manutenzion*, *停机*, *维护*, *维修*, *保养*"},
    {Word::transport,
     "transport*, travel, distance*, agv, move, fahr*, entfernung*, trajet*, distancia*, trasporto, *运输*, *距离*"},
    {Word::unlimited,
     "unlimited, infinite, infinity, inf, unbegrenzt, unendlich, illimité, illimitée, ilimitado, ilimitada,"
     "illimitato, illimitata, infinito, 无限, 不限"},
};
// clang-format on

}  // namespace

std::span<const Wordings> all_wordings() { return kWordings; }
std::span<const WordList> all_word_lists() { return kWordLists; }

}  // namespace blockshop::io
