"""A file that is given by its name, or open."""

from __future__ import annotations

import os
from typing import Any, NamedTuple, Protocol

from blockshop import _core
from blockshop._arguments import encode_path, unicode_text, wrong_type
from blockshop._errors import InputError

CHUNK = 1 << 20


class OpenFile(Protocol):
    def read(self, size: int, /) -> str | bytes | None: ...


class Input(NamedTuple):
    name: bytes
    content: bytes | None = None
    """Without it the core opens the file."""
    is_decoded: bool = False


def input_of(argument: str, source: Any, expected: str = "a file's name or an open file") -> Input:
    if isinstance(source, str | bytes | os.PathLike):
        return Input(encode_path(argument, source))
    if not callable(getattr(source, "read", None)) or hasattr(source, "columns"):
        raise wrong_type(argument, expected, source)
    name = own if isinstance(own := getattr(source, "name", None), str) and own else "<file>"
    content, is_decoded = bytearray(), False
    # The core refuses more than that, so an endless stream ends here.
    while len(content) <= _core.most_file_bytes and (chunk := _next_chunk(name, source)):
        is_decoded = isinstance(chunk, str)
        content += unicode_text(f"{name}: the text", chunk).encode() if isinstance(chunk, str) else chunk
    return Input(name.encode(errors="replace"), bytes(content), is_decoded)


def _next_chunk(name: str, file: OpenFile) -> str | bytes | None:
    try:
        return file.read(CHUNK)
    except UnicodeError as error:
        raise InputError(
            f'{name}: it is not text in its encoding ({error}); open it with mode "rb"'
        ) from None
    except ValueError as error:
        raise InputError(f"{name}: it is closed, or not open for reading ({error})") from None
