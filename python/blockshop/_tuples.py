"""Steps and operations unpack as short tuples, and carry their further fields as attributes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from typing_extensions import Self


class WithAttributes:
    """Stands before a named tuple. The class holds the attributes' defaults, and an object what differs."""

    def _keep(self, **attributes: object) -> Self:
        for name, value in attributes.items():
            default = getattr(type(self), name)
            if type(value) is not type(default) or value != default:
                vars(self)[name] = value
        return self

    def _compared(self) -> dict[str, object]:
        return vars(self)

    def _replace(self, /, **changes: Any) -> Self:
        return type(self)(**{**self._asdict(), **vars(self), **changes})  # type: ignore[attr-defined]

    __replace__ = _replace

    def __eq__(self, other: object) -> bool:
        if isinstance(other, WithAttributes) and self._compared() != other._compared():
            return False
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return super().__hash__()

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a {type(self).__name__} never changes; see _replace()")

    def __repr__(self) -> str:
        more = "".join(f", {name}={value!r}" for name, value in vars(self).items())
        return f"{super().__repr__()[:-1]}{more})"
