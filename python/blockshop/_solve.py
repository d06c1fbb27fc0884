from __future__ import annotations

import html
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import timedelta
from typing import TYPE_CHECKING, Any, Literal

from blockshop import _core
from blockshop._arguments import (
    FileName,
    encode_path,
    one_of,
    require_callable,
    seconds,
    truth,
    whole_number,
)
from blockshop._errors import MachineError, warn
from blockshop._files import OpenFile
from blockshop._instance import Instance, native_instance, wrap
from blockshop._plan import OBJECTIVES, Objective, Operation, Plan, frame_of, plan_in
from blockshop._rules import Moment
from blockshop._shutdown import watch_for_exit
from blockshop._starting_point import starting_point

if TYPE_CHECKING:
    from pandas import DataFrame

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
StoppedBy = Literal["proof", "time_limit", "node_limit", "interrupt"]
# Both in the core's order.
STATUSES: tuple[Status, ...] = ("optimal", "feasible", "infeasible", "unknown")
STOPPED_BY: tuple[StoppedBy, ...] = ("proof", "time_limit", "node_limit", "interrupt")

# None only with deadlines or `now`. As in typeshed, it is Any, so that other programs need not check for it.
MaybeNone = Any


@dataclass(frozen=True)
class Progress:
    """The state of a run. `improved` is what found a new plan, or "bound", or empty.

    `makespan`, `value` and `plan` are None as long as deadlines or `now` have left it without a plan.
    """

    seconds: float
    makespan: float | MaybeNone
    lower_bound: float
    nodes: int
    proof_seconds_left: float | None
    improved: str
    plan: Plan | MaybeNone = field(repr=False)
    value: float | MaybeNone = None


@dataclass(frozen=True)
class ClosestPlan:
    """A plan that breaks no rule but deadlines. `overrun` is the sum of the times by which it misses them.

    The plan's own shop has the deadlines as due dates, so that the plan can be drawn.
    """

    plan: Plan
    overrun: float


@dataclass(frozen=True)
class Result:
    """The best plan of a run, and what is proved about it. A notebook shows it as a chart.

    `lower_bound` bounds `value`, which is the objective's. If the status is "infeasible" or "unknown", then
    `makespan`, `value` and `plan` are None. If it is "infeasible", so is the bound, and `clashing_jobs` names
    a few jobs that cannot all be planned. Without a plan, `closest` may have one that breaks only deadlines.
    """

    status: Status
    objective: Objective
    value: float | MaybeNone
    makespan: float | MaybeNone
    lower_bound: float | MaybeNone
    stopped_by: StoppedBy
    swaps: bool
    nodes: int
    seconds: float
    clashing_jobs: tuple[str, ...]
    plan: Plan | MaybeNone = field(repr=False)
    checkpoint_error: str | None = field(repr=False)
    _instance: Instance = field(repr=False)
    _bound_in_ticks: int = field(repr=False)
    closest: ClosestPlan | None = field(default=None, repr=False)

    @property
    def optimal(self) -> bool:
        return self.status == "optimal"

    @property
    def operations(self) -> tuple[Operation, ...]:
        return () if self.plan is None else self.plan.operations

    def to_dataframe(self) -> DataFrame:
        """A row for each operation, with its unit and dates where the shop has them. It needs pandas."""
        return frame_of(self._instance, ()) if self.plan is None else self.plan.to_dataframe()

    def write_plan(self, file: FileName) -> None:
        """Writes the plan, as .json, .csv or .xlsx."""
        plan = plan_in(self)
        _core.write_plan(encode_path("file", file), plan.instance._native, plan._native, self._for_core())

    def write_gantt(self, file: FileName) -> None:
        """Writes the chart, as .svg, or as .html with a report."""
        plan = plan_in(self)
        _core.write_report(encode_path("file", file), plan.instance._native, plan._native, self._for_core())

    def _for_core(self) -> dict[str, object]:
        return {
            "objective": OBJECTIVES.index(self.objective),
            "swaps": self.swaps,
            "lower_bound": self._bound_in_ticks,
            "stopped_by": STOPPED_BY.index(self.stopped_by),
            "nodes": self.nodes,
            "seconds": self.seconds,
        }

    def _repr_html_(self) -> str:
        if self.plan is not None:
            return str(self.plan._framed_report(self._for_core()))
        clash = f". These jobs clash: {', '.join(self.clashing_jobs)}" if self.clashing_jobs else ""
        return f"<p>No plan: <b>{self.status}</b>{html.escape(clash)}</p>"


def solve(
    instance: Instance,
    *,
    objective: Objective = "makespan",
    time_limit: float | timedelta | None = 60,
    swaps: bool = True,
    threads: int | None = None,
    seed: int = 0,
    node_limit: int | None = None,
    start_from: Plan | Result | FileName | OpenFile | DataFrame | None = None,
    now: Moment | None = None,
    checkpoint: FileName | None = None,
    checkpoint_every: float | timedelta = 60,
    on_progress: Callable[[Progress], object] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Result:
    """Finds the best plan, and proves it if time allows. It releases the GIL.

    With `now` it replans: it keeps what `start_from` does before then, though the shop may have changed.
    Only that and deadlines can leave the result without a plan.

    Ctrl-C, or a notebook's stop button, ends the run with the best plan so far and stopped_by "interrupt".
    So does should_stop, which is asked 20 times a second. on_progress is called on each improvement and about
    once a second. Any other exception from either ends the run and propagates.

    If memory runs out, the MemoryError or MachineError has the best plan so far as its `plan`, or None.
    """
    native_instance(instance, "solve(instance)")
    require_callable("on_progress", on_progress)
    require_callable("should_stop", should_stop)
    objective, swaps = one_of("objective", objective, OBJECTIVES), truth("swaps", swaps)
    index = OBJECTIVES.index(objective)
    options: dict[str, object] = {
        "objective": index,
        "swaps": swaps,
        "time_limit": None if time_limit is None else seconds("time_limit", time_limit, allow_zero=True),
        "node_limit": None if node_limit is None else whole_number("node_limit", node_limit, 0, 2**64 - 1),
        "threads": 0 if threads is None else whole_number("threads", threads, 1, 1024),
        "seed": whole_number("seed", seed, 0, 2**64 - 1),
        "checkpoint": b"" if checkpoint is None else encode_path("checkpoint", checkpoint),
        "checkpoint_every": seconds("checkpoint_every", checkpoint_every, allow_zero=False),
    }
    shop, options["start_from"], options["now"] = starting_point(instance, start_from, now, swaps)
    rules = shop._native.rules()
    if objective == "tardiness" and "due" not in rules:
        warn("no job has a due date, so the tardiness of every plan is 0")
    may_lack_plan = now is not None or "deadline" in rules
    report = None if on_progress is None else _Reporter(shop, index, may_lack_plan, on_progress)
    best = _core.Plan([], [])
    with watch_for_exit() as exiting:
        stop = exiting if should_stop is None else lambda: exiting() or should_stop()
        try:
            native = _core.solve(shop._native, options, best, report, warn, stop)
        except (MemoryError, MachineError) as failure:
            vars(failure)["plan"] = None if best.is_empty() else Plan(shop, best)
            raise
    if native.checkpoint_error:
        warn(f"the checkpoint was not saved: {native.checkpoint_error}")
    status = STATUSES[native.status()]
    plan = Plan(shop, native.plan) if native.has_plan else None
    closest = None
    if late := native.closest():
        lenient = wrap(shop._native.with_soft_deadlines(), shop._time_zone)
        closest = ClosestPlan(Plan(lenient, late[0]), shop._in_units(late[1]))
    labels = list(shop.jobs) if native.clashing_jobs else []
    return Result(
        status=status,
        objective=objective,
        value=plan and shop._value_in_units(native.value(), index),
        makespan=plan and plan.makespan,
        lower_bound=None if status == "infeasible" else shop._value_in_units(native.lower_bound, index),
        stopped_by=STOPPED_BY[native.stopped_by],
        swaps=swaps,
        nodes=native.nodes,
        seconds=native.seconds,
        clashing_jobs=tuple(labels[job] for job in native.clashing_jobs),
        plan=plan,
        checkpoint_error=native.checkpoint_error or None,
        _instance=shop,
        _bound_in_ticks=native.lower_bound,
        closest=closest,
    )


@dataclass
class _Reporter:
    """Gives the callback the best plan every time, where the core hands over only new ones."""

    shop: Instance
    objective: int
    may_lack_plan: bool
    callback: Callable[[Progress], object]
    best: Plan | None = None

    def __call__(
        self,
        seconds: float,
        value: int | None,
        lower_bound: int,
        nodes: int,
        seconds_left: float | None,
        improved: str,
        new_plan: _core.Plan | None,
    ) -> None:
        if new_plan is not None:
            self.best = Plan(self.shop, new_plan)
        if self.best is None and not self.may_lack_plan:
            return
        makespan = self.best and self.best.makespan
        bound = self.shop._value_in_units(lower_bound, self.objective)
        best_value = None if value is None else self.shop._value_in_units(value, self.objective)
        self.callback(
            Progress(seconds, makespan, bound, nodes, seconds_left, improved, self.best, best_value)
        )
