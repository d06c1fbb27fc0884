"""DataFrames reach the core as CSV, so that they are read just as files are."""

from __future__ import annotations

from datetime import date, datetime, time, timedelta
from numbers import Real
from typing import TYPE_CHECKING, Any

from blockshop._arguments import unicode_text
from blockshop._dates import WallClock, as_date, follows_skipped_time
from blockshop._errors import warn
from blockshop._values import as_timedelta, spell_number, spell_timedelta

if TYPE_CHECKING:
    from pandas import DataFrame, Series


def is_frame(value: object) -> bool:
    return hasattr(value, "to_csv") and hasattr(value, "columns")


class FrameWriter:
    """For the tables of a shop. Timedeltas are written in `unit`, or without one in seconds."""

    def __init__(self, clock: WallClock, unit: str = "") -> None:
        self._clock = clock
        self._unit = unit or "s"
        self.has_met_timedeltas = False

    def csv(self, name: str, frame: DataFrame) -> str:
        if not is_frame(frame):
            raise TypeError(f"{name}: a pandas DataFrame is needed, not {type(frame).__name__}")
        is_square = len(frame.columns) > 0 and list(frame.index) == list(frame.columns) and _has_labels(frame)
        if is_square or _index_holds_data(frame):
            frame = frame.rename_axis(index=[str(level or "") for level in frame.index.names])
            frame = frame.reset_index(allow_duplicates=True)
        frame = frame.copy(deep=False)
        for at, (label, column) in enumerate(list(frame.items())):
            if column.dtype.kind in "mMO" and any(isinstance(value, date | timedelta) for value in column):
                frame.isetitem(at, self._with_times_as_text(f"{name}: column {label!r}", column))
        # Labels such as pandas' own 0, 1, 2 would pass for a row of data.
        if not is_square and any(_is_number(label) for label in frame.columns):
            labels = [
                f"column {at}" if _is_number(label) else label for at, label in enumerate(frame.columns, 1)
            ]
            frame = frame.set_axis(labels, axis="columns")
        return unicode_text(f"{name}: the text", frame.to_csv(index=False, float_format=spell_number))

    def _with_times_as_text(self, place: str, column: Series[Any]) -> Any:
        from pandas import array

        stamps = [value for value in map(as_date, column) if isinstance(value, datetime)]
        are_days = bool(stamps) and self._are_days(place, stamps)

        def text_of(value: object) -> object:
            if (length := as_timedelta(value)) is not None:
                self.has_met_timedeltas = True
                # The unit lets the reader refuse a column that mixes timedeltas and numbers.
                return f"{spell_timedelta(place + ':', length, self._unit)} {self._unit}"
            return value if (moment := as_date(value)) is None else self._date_text(moment, are_days)

        return array([text_of(value) for value in column], dtype=object)

    def _are_days(self, place: str, stamps: list[datetime]) -> bool:
        """pandas has no type for days: it keeps them as midnights."""
        if any(stamp.time() != time() for stamp in stamps):
            return False
        warn(
            f"{place} holds only midnights, which are taken for days without a time; "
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
    """For a plan, whose dates always have a time."""

    def _are_days(self, place: str, stamps: list[datetime]) -> bool:
        return False

    def _date_text(self, moment: date, is_day: bool) -> str:
        # It may stand for any time that the clocks skipped, so the number beside it must say which.
        return "" if follows_skipped_time(moment, self._clock.zone) else self._clock.text_of(moment)


def _has_labels(frame: DataFrame) -> bool:
    return type(frame.index).__name__ != "RangeIndex"


def _index_holds_data(frame: DataFrame) -> bool:
    if any(name is not None for name in frame.index.names):
        return any(name is not None and name not in frame.columns for name in frame.index.names)
    # A matrix of times, whose rows are jobs or families.
    return frame.index.dtype.kind == "O" and all(dtype.kind in "iufm" for dtype in frame.dtypes)


def _is_number(label: object) -> bool:
    return isinstance(label, Real) or str(label).isdecimal()
