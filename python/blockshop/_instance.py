from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

from blockshop import _core
from blockshop._errors import BlockshopWarning, InputError
from blockshop._values import (
    MOST_TICKS,
    FileName,
    encode_path,
    exact_duration,
    frame_as_csv,
    holds_timedeltas,
    in_units,
    is_missing,
    spell_number,
    whole_number,
)

if TYPE_CHECKING:
    from pandas import DataFrame

Route = Iterable[Sequence[int | float | str | Decimal]]

READER_FLAG = re.compile(
    r"(?<!\S)--(instance|format|encoding|decimal-mark|ignore-dates|(?:job|step|machine|duration)-column)\b"
    r"(?: (or-library|taillard|fjsplib|none|[.,]))?"
)


class Step(NamedTuple):
    machine: str
    duration: float


class Instance:
    """A shop. It never changes.

    `jobs` is a list of routes, or a dict from each job's label to its route. A route is a list of
    (machine, duration) pairs. Labels become text, and jobs in a list are labelled from "0".
    """

    def __init__(self, jobs: Iterable[Route] | Mapping[Any, Route], *, name: str = "") -> None:
        if isinstance(jobs, str) or hasattr(jobs, "columns"):
            raise TypeError("Instance() takes routes; see read() for a file, and Instance.from_dataframe()")
        labelled = jobs.items() if isinstance(jobs, Mapping) else enumerate(jobs)
        routes = [(str(label), _exact_route(label, route)) for label, route in labelled]
        steps = [step for _, route in routes for step in route]
        machines = list(dict.fromkeys(machine for machine, _, _ in steps))
        if all(label.isdecimal() for label in machines):
            machines.sort(key=int)
        index = {label: position for position, label in enumerate(machines)}
        decimals = max((own for _, _, own in steps), default=0)

        # Past the limit is as good as far past it: the core refuses both, and names the step.
        def scaled(ticks: int, own_decimals: int) -> int:
            return min(int(ticks * 10 ** (decimals - own_decimals)), MOST_TICKS + 1)

        fields = [
            (label, [(index[machine], scaled(ticks, own)) for machine, ticks, own in route])
            for label, route in routes
        ]
        self._native = _core.Instance(fields, machines, decimals, name)

    @staticmethod
    def from_dataframe(
        frame: DataFrame,
        *,
        job_column: str | int | None = None,
        step_column: str | int | None = None,
        machine_column: str | int | None = None,
        duration_column: str | int | None = None,
        ignore_dates: bool = False,
        name: str = "",
    ) -> Instance:
        """A shop from a table, read as a CSV file would be. In messages, line 2 is the first row."""
        shop = _read(
            b"DataFrame",
            frame_as_csv(frame),
            decimal_mark=".",
            job_column=job_column,
            step_column=step_column,
            machine_column=machine_column,
            duration_column=duration_column,
            ignore_dates=ignore_dates,
        )
        if any(holds_timedeltas(column) for _, column in frame.items()):
            warnings.warn("DataFrame: timedeltas are counted in seconds", BlockshopWarning, stacklevel=2)
        return _wrap(_core.Instance(shop.jobs(), shop.machines(), shop.decimals(), name))

    @property
    def name(self) -> str:
        return self._native.name()

    @cached_property
    def machines(self) -> tuple[str, ...]:
        return tuple(self._native.machines())

    @cached_property
    def jobs(self) -> Mapping[str, tuple[Step, ...]]:
        """Each job's route, by its label."""
        routes = {
            label: tuple(Step(self.machines[machine], self._in_units(ticks)) for machine, ticks in route)
            for label, route in self._native.jobs()
        }
        return MappingProxyType(routes)

    def _in_units(self, ticks: int) -> float:
        return in_units(ticks, self._native.decimals())

    def __getstate__(self) -> tuple[Any, ...]:
        return self._native.jobs(), self._native.machines(), self._native.decimals(), self.name

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._native = _core.Instance(*state)

    def __repr__(self) -> str:
        sizes = f"{len(self.jobs)} x {len(self.machines)}, {self._native.operations()} operations"
        return f"<Instance {self.name!r}: {sizes}>" if self.name else f"<Instance: {sizes}>"


def read(
    source: FileName,
    *,
    instance: str | int | None = None,
    format: str | None = None,
    encoding: str | None = None,
    decimal_mark: str | None = None,
    job_column: str | int | None = None,
    step_column: str | int | None = None,
    machine_column: str | int | None = None,
    duration_column: str | int | None = None,
    ignore_dates: bool = False,
) -> Instance:
    """Reads a file in any supported format, or makes one of Taillard's shops, such as "ta01" or "tfs001".

    The keywords settle what a file leaves open, and a message names the one that is needed.
    Positions count from 1. What was ignored or assumed comes as a BlockshopWarning.
    """
    shop = _read(
        encode_path(source),
        None,
        instance=instance,
        format=format,
        encoding=encoding,
        decimal_mark=decimal_mark,
        job_column=job_column,
        step_column=step_column,
        machine_column=machine_column,
        duration_column=duration_column,
        ignore_dates=ignore_dates,
    )
    return _wrap(shop)


def generate(jobs: int, machines: int, *, seed: int = 0) -> Instance:
    """A random shop from Taillard's generator: each job visits every machine once, for 1 to 99."""
    jobs, machines = whole_number("jobs", jobs, 1, 10**6), whole_number("machines", machines, 1, 10**6)
    return _wrap(_core.generate(jobs, machines, whole_number("seed", seed, 0, 2**64 - 1)))


def native_instance(instance: Instance, call: str) -> _core.Instance:
    if not isinstance(instance, Instance):
        raise TypeError(
            f"{call}: an Instance is needed, not {type(instance).__name__}; see read() and Instance()"
        )
    return instance._native


def _wrap(native: _core.Instance) -> Instance:
    instance = Instance.__new__(Instance)
    instance._native = native
    return instance


def _read(name: bytes, content: bytes | None, **options: object) -> _core.Instance:
    given = {key: str(value) for key, value in options.items() if value is not None}
    try:
        native, notes = _core.read(name, content, given)
    except InputError as error:
        raise InputError(_with_keywords(str(error))) from None
    for note in notes:
        warnings.warn(_with_keywords(note), BlockshopWarning, stacklevel=3)
    return native


def _with_keywords(message: str) -> str:
    """The readers name flags: --step-column none becomes step_column="none"."""

    def keyword(flag: re.Match[str]) -> str:
        return flag[1].replace("-", "_") + (f'="{flag[2]}"' if flag[2] else "=")

    return READER_FLAG.sub(keyword, message).replace("ignore_dates=", "ignore_dates=True")


def _exact_route(job: object, route: Route) -> list[tuple[str, int, int]]:
    """Each step's machine, ticks and decimals."""
    if isinstance(route, str) or not isinstance(route, Iterable):
        raise InputError(f"job {job}: a route is a list of (machine, duration) pairs, not {route!r}")
    steps = []
    for index, step in enumerate(route):
        try:
            if isinstance(step, str | set | Mapping) or not hasattr(step, "__len__") or len(step) != 2:
                raise ValueError(f"a step is a (machine, duration) pair, not {step!r}")
            machine, duration = step
            if isinstance(machine, Iterable) and not isinstance(machine, str):
                raise ValueError(f"a step has one machine, named by a text or a number, not {machine!r}")
            if is_missing(machine):
                raise ValueError("it has no machine")
            steps.append((spell_number(machine), *exact_duration(duration)))
        except ValueError as reason:
            raise InputError(f"job {job} step {index}: {reason}") from None
    return steps
