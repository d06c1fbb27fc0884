"""What solve() makes of `start_from` and `now`."""

from __future__ import annotations

from datetime import date, datetime
from typing import Any, NamedTuple

from blockshop import _core
from blockshop._arguments import wrong_type
from blockshop._dates import EPOCH, as_date
from blockshop._errors import InvalidPlan, bad_option, warn, warn_of_notes
from blockshop._instance import Instance, with_decimals, wrap
from blockshop._plan import Plan, carried_over, plan_in, plan_input, plan_of, verify
from blockshop._values import (
    MOST_TICKS,
    as_timedelta,
    exact_time,
    is_missing,
    is_number,
    spell_timedelta,
)

PLANS = "a Plan, a Result, a file or a DataFrame"


class StartingPoint(NamedTuple):
    instance: Instance
    """The given shop, in finer ticks if the plan or `now` needs them."""
    plan: _core.Plan | None = None
    now: int | None = None


def starting_point(instance: Instance, start_from: object, now: object, swaps: bool) -> StartingPoint:
    if start_from is None:
        if now is not None:
            raise bad_option("now", "needs start_from, the plan that has been followed so far")
        return StartingPoint(instance)
    source = plan_in(start_from)
    if now is None:
        return _from_valid_plan(instance, source, swaps)
    moment = _checked_now(instance, now)
    shop = with_decimals(instance, _decimals_for(instance, moment))
    file = plan_input("start_from", source, instance, PLANS)
    (native, plan), notes = _core.read_earlier_plan(file.name, file.content, shop._native)
    warn_of_notes(notes)
    if native.decimals() > shop._native.decimals():
        shop = wrap(native, shop._time_zone)
    return StartingPoint(shop, plan, _ticks_of(shop, moment))


def _from_valid_plan(instance: Instance, source: Any, swaps: bool) -> StartingPoint:
    try:
        if isinstance(source, Plan):
            plan = carried_over(source, instance)
        else:
            plan = plan_of(plan_input("start_from", source, instance, PLANS), instance)
        verify(plan.instance, plan, swaps=swaps)
    except InvalidPlan as violation:
        about: dict[str, Any] = {**vars(violation), "option": "start_from"}
        raise InvalidPlan(f"start_from: {violation}; with now=0 it is only a hint", **about) from None
    return StartingPoint(plan.instance, plan._native)


def _checked_now(shop: Instance, now: object) -> datetime | tuple[int, int]:
    """A time on the shop's wall clock, or ticks and their decimals."""
    if (length := as_timedelta(now)) is not None:
        return exact_time("now:", spell_timedelta("now:", length, shop.time_unit or ""))
    if isinstance(now, str) and not now.replace(".", "", 1).isdecimal():
        try:
            now = datetime.fromisoformat(now.strip().replace("Z", "+00:00"))
        except ValueError:
            raise bad_option(
                "now", f'must be a number, or a date such as "2027-01-04 06:30", not {now!r}'
            ) from None
    if (moment := as_date(now)) is not None:
        return _on_wall_clock(shop, moment)
    if not isinstance(now, str) and not is_number(now):
        if is_missing(now):
            raise bad_option("now", f"must be a number or a date, not {now}")
        raise wrong_type("now", "a number, a timedelta or a date", now)
    return exact_time("now:", now)


def _on_wall_clock(shop: Instance, moment: date) -> datetime:
    if shop.start is None:
        raise bad_option("now", "is a date, but the shop has no calendar; give it start= and time_unit=")
    if not isinstance(moment, datetime):
        return datetime(moment.year, moment.month, moment.day)
    if moment.tzinfo is not None and shop._time_zone is not None:
        moment = moment.astimezone(shop._time_zone)
    elif moment.tzinfo is not None:
        warn(f"now has a zone and the shop has none, so it counts as {moment:%Y-%m-%d %H:%M} there")
    return datetime(*moment.timetuple()[:6])


def _seconds(moment: datetime) -> int:
    return int((moment - EPOCH).total_seconds())


def _decimals_for(shop: Instance, now: datetime | tuple[int, int]) -> int:
    return shop._native.decimals_for_date(_seconds(now)) if isinstance(now, datetime) else now[1]


def _ticks_of(shop: Instance, now: datetime | tuple[int, int]) -> int:
    if isinstance(now, datetime):
        ticks = max(shop._native.ticks_of_date(_seconds(now)), 0)
    else:
        ticks = now[0] * 10 ** (shop._native.decimals() - now[1])
    if ticks > MOST_TICKS:
        raise bad_option("now", f"is past the limit of 2e{18 - shop._native.decimals()}")
    return ticks
