from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from blockshop import _core
from blockshop._errors import BlockshopWarning
from blockshop._instance import Instance, native_instance
from blockshop._plan import Operation, Plan, native_plan
from blockshop._shutdown import watch_for_exit
from blockshop._values import FileName, encode_path, whole_number

if TYPE_CHECKING:
    from pandas import DataFrame

StoppedBy = Literal["proof", "time_limit", "node_limit", "interrupt"]
STOPPED_BY: tuple[StoppedBy, ...] = ("proof", "time_limit", "node_limit", "interrupt")  # In the core's order.


@dataclass(frozen=True)
class Progress:
    """The state of a run. `improved` is what found a new plan, or "bound", or empty."""

    seconds: float
    makespan: float
    lower_bound: float
    nodes: int
    proof_seconds_left: float | None
    improved: str
    plan: Plan = field(repr=False)


@dataclass(frozen=True)
class Result:
    """The best plan of a run, and what is proved about it. A notebook shows it as a chart."""

    status: Literal["optimal", "feasible"]
    makespan: float
    lower_bound: float
    stopped_by: StoppedBy
    swaps: bool
    nodes: int
    seconds: float
    plan: Plan = field(repr=False)
    checkpoint_error: str | None = field(repr=False)
    _bound_in_ticks: int = field(repr=False)

    @property
    def optimal(self) -> bool:
        return self.status == "optimal"

    @property
    def operations(self) -> tuple[Operation, ...]:
        return self.plan.operations

    def to_dataframe(self) -> DataFrame:
        """A row for each operation. It needs pandas."""
        return self.plan.to_dataframe()

    def write_plan(self, file: FileName) -> None:
        """Writes the plan, as .json or .csv."""
        stopped_by = STOPPED_BY.index(self.stopped_by)
        native = _core.Result(
            self.plan._native, self.swaps, self._bound_in_ticks, stopped_by, self.nodes, self.seconds
        )
        _core.write_plan(encode_path(file), self.plan.instance._native, native)

    def write_gantt(self, file: FileName) -> None:
        """Writes the chart, as .html or .svg."""
        self.plan.write_gantt(file)

    def _repr_html_(self) -> str:
        proved = "optimal" if self.optimal else f"feasible, lower bound {self.lower_bound}"
        return f"<p>Makespan <b>{self.makespan}</b> ({proved})</p>{self.plan._repr_html_()}"


def solve(
    instance: Instance,
    *,
    time_limit: float | None = 60,
    swaps: bool = True,
    threads: int | None = None,
    seed: int = 0,
    node_limit: int | None = None,
    start_from: Plan | Result | None = None,
    checkpoint: FileName | None = None,
    checkpoint_every: float = 60,
    on_progress: Callable[[Progress], object] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Result:
    """Finds the best plan, and proves it if time allows. It always returns a plan, and releases the GIL.

    Ctrl-C, or a notebook's stop button, ends the run with the best plan so far and stopped_by "interrupt".
    So does should_stop, which is asked 20 times a second. on_progress is called on each improvement and about
    once a second. Any other exception from either ends the run and propagates.
    """
    shop = native_instance(instance, "solve(instance)")
    options = {
        "swaps": bool(swaps),
        "time_limit": None if time_limit is None else float(time_limit),
        "node_limit": None if node_limit is None else whole_number("node_limit", node_limit, 0, 2**64 - 1),
        "threads": 0 if threads is None else whole_number("threads", threads, 1, 1024),
        "seed": whole_number("seed", seed, 0, 2**64 - 1),
        "start_from": None if start_from is None else native_plan(start_from),
        "checkpoint": b"" if checkpoint is None else encode_path(checkpoint),
        "checkpoint_every": float(checkpoint_every),
    }
    if start_from is not None:
        _core.verify(shop, native_plan(start_from), bool(swaps))
    report = None if on_progress is None else _Reporter(instance, on_progress)
    with watch_for_exit() as exiting:
        stop = exiting if should_stop is None else lambda: exiting() or should_stop()
        native = _core.solve(shop, options, report, _warn, stop)
    if native.checkpoint_error:
        _warn(f"the checkpoint was not saved: {native.checkpoint_error}")
    return Result(
        status="optimal" if native.lower_bound == native.plan.makespan() else "feasible",
        makespan=instance._in_units(native.plan.makespan()),
        lower_bound=instance._in_units(native.lower_bound),
        stopped_by=STOPPED_BY[native.stopped_by],
        swaps=bool(swaps),
        nodes=native.nodes,
        seconds=native.seconds,
        plan=Plan(instance, native.plan),
        checkpoint_error=native.checkpoint_error or None,
        _bound_in_ticks=native.lower_bound,
    )


def _warn(message: str) -> None:
    warnings.warn(message, BlockshopWarning, stacklevel=3)


class _Reporter:
    """Gives the callback the best plan every time, where the core hands over only new ones."""

    def __init__(self, instance: Instance, callback: Callable[[Progress], object]) -> None:
        self._instance = instance
        self._callback = callback
        self._best: Plan | None = None

    def __call__(
        self,
        seconds: float,
        makespan: int,
        lower_bound: int,
        nodes: int,
        seconds_left: float | None,
        improved: str,
        new_plan: _core.Plan | None,
    ) -> None:
        if new_plan is not None:
            self._best = Plan(self._instance, new_plan)
        if self._best is not None:
            bounds = self._instance._in_units(makespan), self._instance._in_units(lower_bound)
            self._callback(Progress(seconds, *bounds, nodes, seconds_left, improved, self._best))
