"""Timestamps on their way to the core, whose dates are wall-clock times without a zone, and back."""

from __future__ import annotations

from datetime import date, datetime, timedelta, timezone, tzinfo
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from blockshop._arguments import wrong_type
from blockshop._errors import InputError, warn

EPOCH = datetime(1970, 1, 1)


def as_date(value: Any) -> date | None:
    """A day or a timestamp of Python, pandas or NumPy. NaT is neither."""
    if type(value).__name__ == "datetime64":
        value = (value if value.dtype == "datetime64[D]" else value.astype("datetime64[us]")).item()
    if not isinstance(value, date) or value != value:
        return None
    return _without_noise(value) if isinstance(value, datetime) else value


def _without_noise(moment: datetime) -> datetime:
    """Rounds 05:59:59.999997, as floats may leave it, up before its fraction of a second is dropped."""
    if moment.microsecond < 999_500:
        return moment
    # A sum on the wall clock would be an hour out at a change from summer time.
    steady = moment if moment.tzinfo is None else moment.astimezone(timezone.utc)
    try:
        steady = datetime(*steady.timetuple()[:6], tzinfo=steady.tzinfo) + timedelta(seconds=1)
    except (OverflowError, ValueError):  # The year 9999 has no next second.
        return moment
    return steady if moment.tzinfo is None else steady.astimezone(moment.tzinfo)


def zone_named(zone: str | tzinfo) -> tzinfo:
    # The zones of pytz, which pandas 2 uses, each stand for one offset unless pytz itself applies them.
    name = getattr(zone, "zone", None) or zone
    if isinstance(name, tzinfo):
        return name
    if not isinstance(name, str):
        raise wrong_type("time_zone", 'a tzinfo, or a name such as "Europe/Berlin"', zone)
    try:
        return timezone.utc if name == "UTC" else ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(
            f'time_zone: this system knows no zone {name!r}; "Europe/Berlin" is one', option="time_zone"
        ) from None


class WallClock:
    """Shows timestamps in one zone: the one that is given, or else that of the first timestamp with one."""

    def __init__(self, zone: str | tzinfo | None = None) -> None:
        self.zone = None if zone is None else zone_named(zone)
        self._is_settled = zone is not None

    def zone_for(self, own: tzinfo) -> tzinfo:
        own = zone_named(own)
        if self.zone is None:
            self.zone = own
        elif not self._is_settled and str(own) != str(self.zone):
            self._is_settled = True
            warn(
                f"the timestamps are in several zones, and are shown in {self.zone}; time_zone= picks another"
            )
        return self.zone

    def text_of(self, moment: date) -> str:
        if not isinstance(moment, datetime):
            return moment.isoformat()
        if moment.tzinfo is not None:
            moment = moment.astimezone(self.zone_for(moment.tzinfo))
        return moment.replace(tzinfo=None).isoformat(timespec="seconds")


def timestamp(seconds: int, zone: tzinfo | None) -> datetime:
    """So that order holds, a time that the clocks skip is that gap's end, and a repeated one is the first."""
    moment = (EPOCH + timedelta(seconds=seconds)).replace(tzinfo=zone)
    while zone is not None and _is_skipped(moment):
        moment = moment.replace(second=0) + timedelta(minutes=1)
    return moment


def follows_skipped_time(moment: date, zone: tzinfo | None) -> bool:
    if not isinstance(moment, datetime) or moment.tzinfo is None or zone is None:
        return False
    local = datetime(*moment.astimezone(zone).timetuple()[:6], tzinfo=zone)
    return _is_skipped(local - timedelta(seconds=1))


def _is_skipped(moment: datetime) -> bool:
    before, after = moment.utcoffset(), moment.replace(fold=1).utcoffset()
    return before is not None and after is not None and before < after
