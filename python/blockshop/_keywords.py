"""The keywords that settle what a file or a table leaves open. They mirror the command line's flags."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import date, tzinfo
from typing import Any, Literal, TypedDict

from blockshop._arguments import require_known_keywords, truth, unicode_text, wrong_type
from blockshop._dates import WallClock, as_date
from blockshop._errors import bad_option
from blockshop._values import is_iterable, is_missing, is_number, spell_number


class ShopKeywords(TypedDict, total=False):
    start: date | str | None
    time_unit: Literal["s", "min", "h", "d"] | None
    shifts: str | Iterable[str] | None
    holidays: date | str | Iterable[date | str] | None
    time_zone: str | tzinfo | None
    buffer: int | Literal["unlimited"] | None
    ignore: str | Iterable[str] | None
    ignore_dates: bool


class TableKeywords(ShopKeywords, total=False):
    job_column: str | int | None
    step_column: str | int | None
    machine_column: str | int | None
    duration_column: str | int | None
    quantity: Literal["lot", "pieces", "ignore"] | None
    date_order: Literal["dmy", "mdy"] | None


class FileKeywords(TableKeywords, total=False):
    instance: str | int | None
    format: str | None
    encoding: str | None
    decimal_mark: str | None


class Settings:
    """Keywords that have been checked: `for_core` has them as text, and `clock` has the zone."""

    def __init__(self, call: str, given: Mapping[str, Any], known: type) -> None:
        require_known_keywords(call, given, known.__annotations__)
        self.clock = WallClock(given.get("time_zone"))
        self.for_core: dict[str, str | list[str]] = {}
        for name, value in given.items():
            if value is None or name == "time_zone":
                continue
            if name == "ignore_dates":
                self.for_core |= {name: ""} if truth(name, value) else {}
            elif name in ("shifts", "holidays", "ignore"):
                self.for_core[name] = [self._text(name, item) for item in _items(name, value)]
            else:
                self.for_core[name] = self._text(name, value)

    @property
    def time_unit(self) -> str:
        return str(self.for_core.get("time_unit", ""))

    def _text(self, name: str, value: object) -> str:
        if name in ("start", "holidays") and not isinstance(value, str):
            if (moment := as_date(value)) is not None:
                # A holiday is the day that its timestamp shows, in whatever zone.
                return self.clock.text_of(moment) if name == "start" else moment.isoformat()[:10]
            if is_missing(value):
                raise bad_option(name, f"needs a date, not {value}")
            raise wrong_type(name, "a date" if name == "start" else "a list of dates", value)
        takes_number = name in ("instance", "buffer") or name.endswith("_column")
        if takes_number and not isinstance(value, str):
            if not is_number(value):
                raise wrong_type(name, "text or a whole number", value)
            return spell_number(value)
        return unicode_text(f"each of {name}" if name in ("shifts", "ignore") else name, value)


def _items(name: str, value: Any) -> Iterable[object]:
    if hasattr(value, "columns") or isinstance(value, Mapping):
        hint = ", or a table among the frames of from_dataframes()" if name == "shifts" else ""
        raise TypeError(f"{name} must be a list{hint}, not a {type(value).__name__}")
    return value if is_iterable(value) else [value]
