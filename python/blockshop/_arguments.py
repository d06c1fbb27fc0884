"""Checks of single arguments. Each message names the argument as the user wrote it."""

from __future__ import annotations

import math
import operator
import os
from collections.abc import Callable, Collection
from datetime import timedelta
from difflib import get_close_matches
from typing import Any, TypeVar

from blockshop._errors import InputError, bad_option
from blockshop._values import shown

FileName = str | os.PathLike[str]
Word = TypeVar("Word", bound=str)


def wrong_type(name: str, expected: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {expected}, not {shown(value)} ({type(value).__name__})")


def whole_number(name: str, value: int, least: int, most: int) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise wrong_type(name, "a whole number", value) from None
    if not least <= number <= most:
        raise bad_option(name, f"must be from {least} to {most}, not {shown(number)}")
    return number


def seconds(name: str, value: float | timedelta, *, allow_zero: bool) -> float:
    try:
        number = value.total_seconds() if isinstance(value, timedelta) else float(value)
    except OverflowError:
        raise bad_option(name, "is too far from zero") from None
    except ValueError:
        raise bad_option(name, f"must be a number of seconds, not {value!r}") from None
    except TypeError:
        raise wrong_type(name, "a number of seconds", value) from None
    if math.isnan(number):
        raise bad_option(name, "must be a number of seconds, not NaN")
    if number < 0 or (number == 0 and not allow_zero):
        raise bad_option(name, f"must be {'zero or more' if allow_zero else 'above zero'}, not {value}")
    return number


def truth(name: str, value: object) -> bool:
    """Text is refused, since "no" would be true."""
    if not isinstance(value, str | bytes):
        try:
            return bool(value)
        except (TypeError, ValueError):
            pass
    raise wrong_type(name, "True or False", value)


def one_of(name: str, value: object, words: Collection[Word]) -> Word:
    for word in words:
        if isinstance(value, str) and value.replace("_", "-") == word:
            return word
    raise bad_option(name, f"must be one of {', '.join(map(repr, words))}, not {shown(value)}")


def require_callable(name: str, value: Callable[..., Any] | None) -> None:
    if value is not None and not callable(value):
        raise wrong_type(name, "a function", value)


def require_known_keywords(call: str, given: Collection[str], known: Collection[str]) -> None:
    for keyword in given:
        if keyword not in known:
            hint = "".join(f"; did you mean {near!r}?" for near in get_close_matches(keyword, known, n=1))
            raise TypeError(f"{call} got an unexpected keyword argument {keyword!r}{hint}")


def unicode_text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type(name, "text", value)
    try:
        value.encode()
    except UnicodeEncodeError as error:
        around = value[max(error.start - 20, 0) : error.end + 20]
        raise InputError(
            f"{name} {around!r} is not valid Unicode: it holds the lone surrogate "
            f"U+{ord(value[error.start]):04X}, as text that was decoded in the wrong encoding may"
        ) from None
    return str.__str__(value)


def encode_path(name: str, file: FileName | bytes) -> bytes:
    try:
        path = os.fsencode(file)
    except TypeError:
        raise wrong_type(name, "a file's name", file) from None
    except UnicodeEncodeError as error:
        raise InputError(f"{file!r}: a file's name cannot hold {error.object[error.start]!r}") from None
    if b"\0" in path:
        raise InputError(f"{file!r}: a file's name cannot hold a null character")
    return path
