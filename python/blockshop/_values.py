"""Users' values on their way to the core and back. The core counts time in ticks of 10**-decimals."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable
from datetime import timedelta
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Real
from typing import Any

from blockshop._errors import InputError

MOST_DECIMALS = 9
MOST_TICKS = 2 * 10**18
SECONDS_IN = {"s": 1, "min": 60, "h": 3600, "d": 86400}


def shown(value: object) -> str:
    """The value as a message shows it."""
    try:
        return reprlib.repr(value)
    except ValueError:  # Python refuses to print the longest numbers.
        return "a very long number"


def is_iterable(value: object) -> bool:
    """Text is one value, and so is an array without dimensions."""
    return (
        isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0
    )


def is_missing(value: object) -> bool:
    """None, NaN, NaT, or the NA of pandas, which refuses to be true or false."""
    try:
        return value is None or bool(value != value)
    except (TypeError, InvalidOperation):
        return True
    except ValueError:  # An array.
        return False


def is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal) and not isinstance(value, bool) and not _is_numpy_time(value)


def _is_numpy_time(value: object) -> bool:
    """NumPy counts its timedelta among the integers."""
    return type(value).__name__ == "timedelta64"


def as_timedelta(value: Any) -> timedelta | None:
    """To the nearest microsecond, since the nanoseconds of NumPy and pandas hold the noise of floats."""
    nanoseconds = getattr(value, "nanoseconds", 0) if isinstance(value, timedelta) else 0
    if _is_numpy_time(value):
        whole = value.astype("timedelta64[us]")
        nanoseconds = (value - whole).astype("timedelta64[ns]").item() or 0
        value = whole.item()
    if not isinstance(value, timedelta):
        return None
    if not nanoseconds:
        return value
    return timedelta(value.days, value.seconds, value.microseconds + (nanoseconds >= 500))


def spell_number(number: object) -> str:
    """Floats keep 15 digits, as in a spreadsheet, so that 0.1 + 0.2 is 0.3. Whole ones keep all."""
    if isinstance(number, float):
        return f"{number:.0f}" if number.is_integer() else f"{number:.15g}"
    if isinstance(number, Fraction):
        return spell_number(float(number))
    if isinstance(number, int) and number.bit_length() > 1000:  # Python refuses to print the longest.
        return f"{Decimal(number):.3e}"
    if _is_widened_float(number):
        return spell_number(float(number))  # type: ignore[arg-type]
    # NumPy's narrower floats already print their shortest form.
    return str(number).removesuffix(".0") if isinstance(number, Real) else str(number)


def _is_widened_float(number: Any) -> bool:
    """Whether a Decimal or a long double is a float, with its noise as decimals past the limit."""
    if not isinstance(number, Decimal) and type(number).__name__ != "longdouble":
        return False
    exponent = Decimal(str(number)).as_tuple().exponent
    return isinstance(exponent, int) and exponent < -MOST_DECIMALS and bool(number == float(number))


def spell_timedelta(where: str, length: timedelta, unit: str) -> str:
    """The length as an exact number of the shop's unit of time."""
    what = f"{where} the timedelta {str(length)!r}"
    if not unit:
        raise InputError(f'{what} needs the unit of the shop\'s times, such as time_unit="min"')
    if unit not in SECONDS_IN:
        raise InputError(f"{what} needs a unit of time that is s, min, h or d, not {unit!r}")
    ticks, rest = divmod(length // timedelta(microseconds=1) * 10 ** (MOST_DECIMALS - 6), SECONDS_IN[unit])
    if rest:
        raise InputError(f'{what} has no exact decimals in the unit "{unit}"; give a finer time_unit')
    return f"{Decimal(f'{ticks}e-{MOST_DECIMALS}'):f}".rstrip("0").rstrip(".")


def exact_time(what: str, value: object) -> tuple[int, int]:
    """The value's ticks and its decimals."""
    if (length := as_timedelta(value)) is not None:
        raise InputError(f'{what} {length} is a timedelta, which needs a unit such as time_unit="min"')
    try:
        number = Decimal(spell_number(value))
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite():
        raise InputError(f"{what} {value!r} is not a number")
    if not 0 <= number <= MOST_TICKS:
        raise InputError(f"{what} {spell_number(value)} is {'negative' if number < 0 else 'too large'}")
    # Decimal's own arithmetic would round to the caller's context.
    if number == 0 or number.adjusted() >= -MOST_DECIMALS:
        numerator, denominator = number.as_integer_ratio()
        for decimals in range(MOST_DECIMALS + 1):
            if 10**decimals % denominator == 0:
                return numerator * 10**decimals // denominator, decimals
    raise InputError(f"{what} {value} has more than {MOST_DECIMALS} decimals: round it, as with round(x, 4)")


def in_units(ticks: int, decimals: int) -> float:
    """An int if the shop's durations are whole, else the nearest float."""
    return ticks / int(10**decimals) if decimals else ticks
