"""ttfautohint-py's exception."""

from __future__ import annotations

from .._errors import Error


class TAError(Error):
    """Hinting failed. ``rv`` is the status that the program would exit with."""

    def __init__(self, rv: int, error_string: bytes | str) -> None:
        # With both as its arguments it can be pickled, and so cross to another process.
        super().__init__(rv, error_string)
        self.rv = int(rv)
        self.error_string = (
            error_string if isinstance(error_string, str) else error_string.decode(errors="replace")
        )

    def __str__(self) -> str:
        return ": ".join(filter(None, [f"0x{self.rv:02X}", self.error_string]))
