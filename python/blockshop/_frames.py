"""DataFrames reach the core as CSV, so that they are read just as files are."""

from __future__ import annotations

from collections.abc import Mapping, Sized
from datetime import date, datetime, time
from decimal import Decimal
from numbers import Real
from typing import TYPE_CHECKING, Any

from blockshop._arguments import unicode_text
from blockshop._dates import WallClock, as_date, follows_skipped_time
from blockshop._errors import InputError, warn
from blockshop._values import as_timedelta, is_iterable, is_missing, spell_number, spell_timedelta

if TYPE_CHECKING:
    from pandas import DataFrame, Series

MOST_NESTING = 8


def is_frame(value: object) -> bool:
    return hasattr(value, "to_csv") and hasattr(value, "columns")


class FrameWriter:
    """Writes the tables of a shop. Timedeltas are written in `unit`, or without one in seconds."""

    def __init__(self, clock: WallClock, unit: str = "") -> None:
        self._clock = clock
        self._unit = unit or "s"
        self.has_met_timedeltas = False

    def csv(self, name: str, frame: DataFrame) -> str:
        if not is_frame(frame):
            raise TypeError(f"{name}: a pandas DataFrame is needed, not {type(frame).__name__}")
        is_square = _is_square(frame)
        if is_square or _index_holds_data(frame):
            frame = frame.rename_axis(index=[str(level or "") for level in frame.index.names])
            frame = frame.reset_index(allow_duplicates=True)
        frame = frame.copy(deep=False)
        for at, (label, column) in enumerate(list(frame.items())):
            where = f"{name}: column {label!r}"
            # Arrow's lists are of kind "O" too.
            if column.dtype.kind in "mMO" and any(_needs_spelling(value) for value in column):
                frame.isetitem(at, self._as_text(where, column))
        # Labels such as pandas' own 0, 1, 2 would pass for a row of data.
        if not is_square and any(_is_number(label) for label in frame.columns):
            labels = [
                f"column {at}" if _is_number(label) else label for at, label in enumerate(frame.columns, 1)
            ]
            frame = frame.set_axis(labels, axis="columns")
        return unicode_text(f"{name}: the text", frame.to_csv(index=False, float_format=spell_number))

    def _as_text(self, where: str, column: Series[Any]) -> Any:
        from pandas import array

        stamps = [value for value in map(as_date, column) if isinstance(value, datetime)]
        are_days = bool(stamps) and self._are_days(where, stamps)

        def text_of(value: object) -> object:
            if (length := as_timedelta(value)) is not None:
                self.has_met_timedeltas = True
                # The unit lets the reader refuse a column that mixes timedeltas and numbers.
                return f"{spell_timedelta(where + ':', length, self._unit)} {self._unit}"
            if _is_list(value):
                return list_text(value)
            return value if (moment := as_date(value)) is None else self._date_text(moment, are_days)

        def list_text(items: Any, depth: int = 0) -> str:
            """Spells a list as Python does. NumPy would leave out commas, or name each item's type."""
            if depth > MOST_NESTING:
                raise InputError(f"{where}: a cell holds lists that are nested more than {MOST_NESTING} deep")
            texts = ", ".join(
                list_text(item, depth + 1) if _is_list(item) else item_text(item) for item in items
            )
            return f"({texts})" if isinstance(items, tuple) else f"[{texts}]"

        def item_text(item: object) -> str:
            if isinstance(item, str):
                return repr(str(item))
            return "nan" if is_missing(item) else spell_number(text_of(item))

        return array([text_of(value) for value in column], dtype=object)

    def _are_days(self, where: str, stamps: list[datetime]) -> bool:
        """pandas has no type for days: it keeps them as midnights."""
        if any(stamp.time() != time() for stamp in stamps):
            return False
        warn(
            f"{where} holds only midnights, which are taken for days without a time; "
            "as a due date, a deadline or the end of a down time, such a day counts to its end"
        )
        return True

    def _date_text(self, moment: date, is_day: bool) -> str:
        if is_day and isinstance(moment, datetime):
            if moment.tzinfo is not None:
                self._clock.zone_for(moment.tzinfo)
            moment = moment.date()
        return self._clock.text_of(moment)


class PlanWriter(FrameWriter):
    """Writes a plan, whose dates always have a time."""

    def _are_days(self, where: str, stamps: list[datetime]) -> bool:
        return False

    def _date_text(self, moment: date, is_day: bool) -> str:
        # Such a date may stand for any time that the clocks skipped, so the number beside it must say which.
        return "" if follows_skipped_time(moment, self._clock.zone) else self._clock.text_of(moment)


def _is_list(value: object) -> bool:
    return is_iterable(value) and isinstance(value, Sized) and not isinstance(value, Mapping)


def _needs_spelling(value: object) -> bool:
    """Whether to_csv() would write the value in a way that the reader could misread."""
    return not isinstance(value, str) and (
        _is_list(value) or as_date(value) is not None or as_timedelta(value) is not None
    )


def _is_square(frame: DataFrame) -> bool:
    """Whether rows and columns have the same labels, as in a matrix of changeovers."""
    if len(frame.index) != len(frame.columns) or frame.empty or type(frame.index).__name__ == "RangeIndex":
        return False
    pairs = zip(frame.index, frame.columns, strict=True)
    return all(not is_missing(row) and not is_missing(column) and row == column for row, column in pairs)


def _index_holds_data(frame: DataFrame) -> bool:
    if any(name is not None for name in frame.index.names):
        return any(name is not None and name not in frame.columns for name in frame.index.names)
    # A matrix of times, whose rows are jobs or families. Arrow's text is of kind "U".
    return frame.index.dtype.kind in "OU" and all(map(_holds_times, frame.dtypes))


def _holds_times(dtype: Any) -> bool:
    return dtype.kind in "iufm" or dtype.type is Decimal


def _is_number(label: object) -> bool:
    return isinstance(label, Real) or str(label).isdecimal()
