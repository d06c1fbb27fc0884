"""Plain shops, from lists of (machine, duration). They pass no reader, so their labels stay as they are."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Sized
from typing import Any

from blockshop import _core
from blockshop._arguments import unicode_text
from blockshop._errors import InputError, bad_route
from blockshop._values import MOST_TICKS, exact_time, is_iterable, is_missing, shown, spell_number


def checked_steps(job: str, route: Any) -> list[Any]:
    """The steps of the route. Each unpacks as a machine and a duration."""
    if isinstance(route, set) or not is_iterable(route):
        raise bad_route(job, None, f"a route is a list of (machine, duration) pairs, not {shown(route)}")
    steps = list(route)
    for index, step in enumerate(steps):
        if fault := _fault_of(step):
            raise bad_route(job, index, fault)
    return steps


def _fault_of(step: Any) -> str:
    if (
        isinstance(step, set | Mapping)
        or not is_iterable(step)
        or not isinstance(step, Sized)
        or len(step) != 2
    ):
        return f"a step is a (machine, duration) pair or a Step, not {shown(step)}"
    machine = next(iter(step))  # type: ignore[call-overload]
    if isinstance(machine, Iterable) and not isinstance(machine, str):
        return (
            f"a step has one machine, named by a text or a number, not {shown(machine)}; "
            "for a choice, see Step(options=...)"
        )
    return "it has no machine" if is_missing(machine) else ""


def plain_shop(jobs: Sequence[tuple[str, list[Any]]], name: str) -> _core.Instance:
    """Makes the shop from each job's label and its checked_steps()."""
    routes = [(label, _exact_route(label, route)) for label, route in jobs]
    steps = [step for _, route in routes for step in route]
    machines = list(dict.fromkeys(machine for machine, _, _ in steps))
    if all(label.isdecimal() for label in machines):
        machines.sort(key=float)
    index = {label: position for position, label in enumerate(machines)}
    decimals = max((own for _, _, own in steps), default=0)

    # Past the limit is as good as far past it: the core refuses both, and names the step.
    def scaled(ticks: int, own_decimals: int) -> int:
        return min(int(ticks * 10 ** (decimals - own_decimals)), MOST_TICKS + 1)

    fields = [
        (label, [(index[machine], scaled(ticks, own)) for machine, ticks, own in route])
        for label, route in routes
    ]
    labels = [unicode_text("the machine", label) for label in machines]
    return _core.plain_instance(fields, labels, decimals, name)


def _exact_route(job: str, route: list[Any]) -> list[tuple[str, int, int]]:
    """Each step's machine, ticks and decimals."""
    steps = []
    for index, (machine, duration) in enumerate(route):
        try:
            steps.append((spell_number(machine), *exact_time("the duration", duration)))
        except InputError as reason:
            raise bad_route(job, index, reason.cause, "duration") from None
    return steps
