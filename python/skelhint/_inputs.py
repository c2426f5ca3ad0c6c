"""What callers may pass for a file."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Union

from ._errors import OptionError

Content = Union[bytes, bytearray, memoryview, str, "os.PathLike[str]"]
"""A file's bytes, or its path."""


def named(content: Content, name: str) -> tuple[str, bytes]:
    """The bytes, and what an error should call them: their path, or else ``name``."""
    if isinstance(content, (bytes, bytearray, memoryview)):
        return name, bytes(content)
    if isinstance(content, (str, os.PathLike)):
        return os.fspath(content), Path(content).read_bytes()
    raise TypeError(f"{name} must be bytes or a path, not {type(content).__name__}")


def source_date() -> int | None:
    """The time that reproducible builds give their outputs."""
    text = os.environ.get("SOURCE_DATE_EPOCH", "")
    try:
        return int(text) if text else None
    except ValueError:
        raise OptionError(f"SOURCE_DATE_EPOCH is {text!r}, not a number of seconds") from None
