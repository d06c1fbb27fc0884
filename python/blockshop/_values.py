"""Users' values on their way to the core and back. The core counts time in ticks of 10**-decimals."""

from __future__ import annotations

import operator
import os
from datetime import timedelta
from decimal import Decimal, InvalidOperation
from numbers import Real
from typing import TYPE_CHECKING, Any

from blockshop._errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame, Series

FileName = str | os.PathLike[str]

MOST_DECIMALS = 9
MOST_TICKS = 2 * 10**18


def whole_number(name: str, value: int, least: int, most: int) -> int:
    if not least <= operator.index(value) <= most:
        raise InputError(f"{name} must be from {least} to {most}, not {value}")
    return operator.index(value)


def encode_path(file: FileName) -> bytes:
    path = os.fsencode(file)
    if b"\0" in path:
        raise InputError(f"{file!r}: a file's name cannot hold a null character")
    return path


def is_missing(value: object) -> bool:
    """None, NaN, or the NA of pandas, which refuses to be true or false."""
    try:
        return value is None or bool(value != value)
    except TypeError:
        return True


def spell_number(number: object) -> str:
    """Floats keep 15 digits, as in a spreadsheet, so that 0.1 + 0.2 is 0.3. Whole ones keep all."""
    if isinstance(number, float):
        return f"{number:.0f}" if number.is_integer() else f"{number:.15g}"
    # NumPy's narrower floats already print their shortest form.
    return str(number).removesuffix(".0") if isinstance(number, Real) else str(number)


def exact_duration(value: object) -> tuple[int, int]:
    """Its ticks and its decimals. Raises ValueError with the reason."""
    if isinstance(value, timedelta):
        raise ValueError(f"the duration {value} is a timedelta; give a number, such as its total_seconds()")
    try:
        number = Decimal(spell_number(value))
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite():
        raise ValueError(f"the duration {value!r} is not a number")
    if not 0 <= number <= MOST_TICKS:
        raise ValueError(f"the duration {value} is {'negative' if number < 0 else 'too large'}")
    # Decimal's own arithmetic would round to the caller's context.
    if number == 0 or number.adjusted() >= -MOST_DECIMALS:
        numerator, denominator = number.as_integer_ratio()
        for decimals in range(MOST_DECIMALS + 1):
            if 10**decimals % denominator == 0:
                return numerator * 10**decimals // denominator, decimals
    raise ValueError(
        f"the duration {value} has more than {MOST_DECIMALS} decimals: round it, as with round(x, 4)"
    )


def in_units(ticks: int, decimals: int) -> float:
    """An int if the shop's durations are whole, else the nearest float."""
    return ticks / int(10**decimals) if decimals else ticks


def holds_timedeltas(column: Series[Any]) -> bool:
    return column.dtype.kind in "mO" and any(isinstance(value, timedelta) for value in column)


def _with_seconds(value: object) -> object:
    """The unit lets the reader refuse a column that mixes timedeltas and numbers."""
    return f"{spell_number(value.total_seconds())} s" if isinstance(value, timedelta) else value


def _is_number(label: object) -> bool:
    return isinstance(label, Real) or str(label).isdecimal()


def frame_as_csv(frame: DataFrame) -> bytes:
    """DataFrames go through the readers of files, so that both take the same tables."""
    if not hasattr(frame, "to_csv") or not hasattr(frame, "columns"):
        raise TypeError(f"a DataFrame is needed, not {type(frame).__name__}")
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    if any(holds_timedeltas(column) for _, column in frame.items()):
        frame = frame.apply(lambda column: column.map(_with_seconds) if holds_timedeltas(column) else column)
    # Labels such as pandas' own 0, 1, 2 would pass for a row of data.
    if any(_is_number(label) for label in frame.columns):
        labels = [f"column {at}" if _is_number(label) else label for at, label in enumerate(frame.columns, 1)]
        frame = frame.set_axis(labels, axis="columns")
    return frame.to_csv(index=False, float_format=spell_number).encode()
