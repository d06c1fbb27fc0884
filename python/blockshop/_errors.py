import re
import sys
import warnings
from collections.abc import Iterable

FLAG = re.compile(
    r"(?<!\S)--(?P<name>instance|format|encoding|decimal-mark|(?:job|step|machine|duration)-column|ignore-dates"
    r"|start-from|start|time-unit|shift|holiday|ignore|buffer|quantity|date-order|objective|now|no-swap)\b(?!-)"
    r"(?: (?P<literal>\"[^\"]*\"|\d+\b)"
    r"| (?P<word>[.,]|[\w-]+(?:(?:, | or |\|)[a-z]+\b)*))?"
)
# What a message may give as a flag's value. Any other word after a flag belongs to the sentence.
FLAG_VALUE = re.compile(
    r"or-library|taillard|fjsplib|flow-by-(machine|job)|none|[.,]|s|min|h|d|unlimited|lot|pieces|ignore|dmy|mdy"
    r"|makespan|tardiness|flow-time|release|due|deadline|weight|copies|family|max_wait|setup|clearance"
    r"|changeovers|down|count|options|buffer|stores|quantity|calendar|shifts|holidays|orders"
)
KEYWORDS = {"shift": "shifts", "holiday": "holidays"}
SWITCHES = {"ignore-dates": "ignore_dates=True", "no-swap": "swaps=False"}


class InputError(ValueError):
    """A file, a shop or an option is wrong. The message names the place and the cause."""


class InvalidPlan(InputError):
    """A plan breaks a rule, or is not one for this shop. The message gives the first violation."""


class MachineError(OSError):
    """The computer failed us: a full disk, say."""


class BlockshopWarning(UserWarning):
    """What a reader ignored or assumed, or what a run had to work around."""


def warn(message: str) -> None:
    """The warning points to the caller's line, however deep in the package it arises."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, BlockshopWarning, stacklevel=level)


def warn_of_notes(notes: Iterable[str]) -> None:
    for note in notes:
        warn(with_keywords(note))


def with_keywords(message: str) -> str:
    """The core names flags: --step-column none becomes step_column="none"."""
    return FLAG.sub(_keyword, message)


def _keyword(flag: re.Match[str]) -> str:
    name, after = flag["name"], flag.string[flag.end("name") : flag.end()]
    if name in SWITCHES:
        return SWITCHES[name] + after
    keyword = KEYWORDS.get(name, name.replace("-", "_"))
    if flag["literal"]:
        return f"{keyword}={flag['literal']}"
    parts = re.split(r"(, | or |\|)", flag["word"] or "")
    if FLAG_VALUE.fullmatch(parts[0]):
        return f"{keyword}=" + "".join(f'"{part}"' if FLAG_VALUE.fullmatch(part) else part for part in parts)
    return keyword + ("" if parts[0] in ("must", "needs", "knows") else "=") + after
