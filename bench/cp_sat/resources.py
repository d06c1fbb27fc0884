"""The rules between jobs: machines, stores, and the ban on swaps."""

from collections import defaultdict
from itertools import combinations, pairwise, permutations

from ortools.sat.python.cp_model import CpModel, IntVar, LiteralT

from .operations import Operation
from .problem import Machine, Store


class Resources:
    """Without swaps, moves take turns: a job enters a unit at a later turn than the one before left it."""

    def __init__(self, model: CpModel, jobs: list[list[Operation]], horizon: int, swaps: bool):
        self.model = model
        self.swaps = swaps
        self.visits: dict[Machine, list[Operation]] = defaultdict(list)
        self.waits: dict[Store, list[tuple[Operation, Operation, IntVar]]] = defaultdict(list)
        self.enter_turn: dict[Operation, IntVar] = {}
        self.leave_turn: dict[Operation, IntVar] = {}
        for job in jobs:
            for operation in job:
                for machine in operation.on_machine:
                    self.visits[machine].append(operation)
            for first, second in pairwise(job):
                for machine, is_next in second.on_machine.items():
                    if machine.store.places:
                        self.waits[machine.store].append((first, second, is_next))
        self.moves = 2 * sum(map(len, jobs))
        self.last_turn = self.moves * (horizon + 1 if self.waits else 1)
        if not swaps:
            for job in jobs:
                self.add_turns(job)
        for machine in self.visits:
            self.add_machine(machine)
        for store in self.waits:
            self.add_store(store)

    def new_turn(self, time: IntVar) -> IntVar:
        turn = self.model.new_int_var(0, self.last_turn, "")
        # Units tie turns to times by their orders. Stores have none, so there turns must be finer times.
        if self.waits:
            self.model.add_linear_constraint(turn - self.moves * time, 0, self.moves - 1)
        return turn

    def add_turns(self, job: list[Operation]) -> None:
        for operation in job:
            self.enter_turn[operation] = self.new_turn(operation.start)
            self.leave_turn[operation] = self.new_turn(operation.leave)
            self.model.add(self.enter_turn[operation] < self.leave_turn[operation])
        for first, second in pairwise(job):
            self.model.add(self.leave_turn[first] <= self.enter_turn[second])
            without_buffer = [is_next for m, is_next in second.on_machine.items() if m.store.places == 0]
            for is_direct in [*without_buffer, *second.continues.values()]:
                self.model.add(self.leave_turn[first] == self.enter_turn[second]).only_enforce_if(is_direct)

    def add_store(self, store: Store) -> None:
        intervals = []
        for first, second, is_next in self.waits[store]:
            since = first.leave if self.swaps else self.leave_turn[first]
            until = second.start if self.swaps else self.enter_turn[second]
            length = self.model.new_int_var(0, self.last_turn, "")
            intervals.append(self.model.new_optional_interval_var(since, length, until, is_next, ""))
        self.model.add_cumulative(intervals, [1] * len(intervals), store.places or 0)

    def add_machine(self, machine: Machine) -> None:
        model, visits = self.model, self.visits[machine]
        options = [visit.step.options[machine] for visit in visits]
        for unit in range(machine.count):
            model.add_no_overlap(
                model.new_optional_interval_var(v.start, v.length, v.leave, v.on_unit[machine][unit], "")
                for v in visits
            )
            if machine.changeovers or any(option.setup for option in options):
                self.add_neighbours(machine, unit)
        if machine.count > 1:  # Implied, but it bounds better than the single units do.
            stays = [
                model.new_optional_interval_var(v.start, v.length, v.leave, v.on_machine[machine], "")
                for v in visits
            ]
            model.add_cumulative(stays, [1] * len(stays), machine.count)
        if not self.swaps or machine.clearance or not all(option.duration for option in options):
            self.add_orders(machine)
        for since, until in machine.down:
            for visit in visits:
                is_before = model.new_bool_var("")
                model.add(visit.leave <= since).only_enforce_if([visit.on_machine[machine], is_before])
                model.add(visit.start >= until).only_enforce_if([visit.on_machine[machine], ~is_before])

    def add_gap(self, first: Operation, second: Operation, gap: int, when: list[LiteralT]) -> None:
        self.model.add(first.leave + gap <= second.start).only_enforce_if(when)
        if not self.swaps and first.job is not second.job:
            self.model.add(self.leave_turn[first] < self.enter_turn[second]).only_enforce_if(when)

    def add_orders(self, machine: Machine) -> None:
        """What holds between any two stays on a unit."""
        visits = self.visits[machine]
        is_before: dict[tuple[Operation, Operation], LiteralT] = {}
        for a, b in combinations(visits, 2):
            if a.job is not b.job:
                is_before[a, b] = literal = self.model.new_bool_var("")
                is_before[b, a] = ~literal
            for both in zip(a.on_unit[machine], b.on_unit[machine], strict=True):
                if a.job is not b.job:
                    self.add_gap(a, b, machine.clearance, [*both, is_before[a, b]])
                    self.add_gap(b, a, machine.clearance, [*both, is_before[b, a]])
                else:
                    enters = [~b.continues[machine]] if machine in b.continues else []
                    self.add_gap(a, b, machine.clearance, [*both, *enters])
        # Not even a step of no duration comes between two steps of one stay.
        for first, second in pairwise(visits):
            if machine in second.continues:
                for other in visits:
                    if other.job is not first.job:
                        same_side = is_before[first, other] == is_before[second, other]
                        self.model.add(same_side).only_enforce_if(second.continues[machine])

    def add_neighbours(self, machine: Machine, unit: int) -> None:
        """Set-ups count between neighbours only, so a circuit from node 0 runs through the unit's steps."""
        model = self.model
        nodes = {visit: node for node, visit in enumerate(self.visits[machine], 1)}
        arcs: list[tuple[int, int, LiteralT]] = [(0, 0, is_unused := model.new_bool_var(""))]
        for visit, node in nodes.items():
            is_here, is_first = visit.on_unit[machine][unit], model.new_bool_var("")
            arcs += [(node, node, ~is_here), (0, node, is_first), (node, 0, model.new_bool_var(""))]
            model.add_implication(is_here, ~is_unused)
            model.add(visit.start >= visit.step.options[machine].setup).only_enforce_if(is_first)
        for a, b in permutations(nodes, 2):
            if a.job is b.job and a.index > b.index:
                continue
            arcs.append((nodes[a], nodes[b], is_next := model.new_bool_var("")))
            when: list[LiteralT] = [is_next]
            if a.job is b.job and a.index + 1 == b.index:
                model.add_bool_and([is_next]).only_enforce_if(
                    [b.continues[machine], a.on_unit[machine][unit]]
                )
                when.append(~b.continues[machine])
            setup = machine.changeovers.get((a.job.family, b.job.family), b.step.options[machine].setup)
            self.add_gap(a, b, machine.clearance + (0 if a.job.family == b.job.family else setup), when)
        model.add_circuit(arcs)
