"""Stands in for ttfautohint-py 0.6.1.

    from skelhint.ttfautohint import ttfautohint
    hinted = ttfautohint(in_buffer=font_bytes, no_info=True, increase_x_height=13)

Options that have no equivalent are accepted, and noted on the logger ``skelhint``.
"""

from __future__ import annotations

import io
import logging
import os
import subprocess
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from shutil import which
from typing import Any

from .. import _native
from .._errors import Error
from .._inputs import source_date
from .errors import TAError
from .options import USER_OPTIONS, StemWidthMode, _arguments

__all__ = ["StemWidthMode", "TAError", "__version__", "run", "ttfautohint"]
__version__ = "0.6.1"
"""The release whose keywords these are."""

_FAILURE = 1
_PATHS = (str, bytes, os.PathLike)


def ttfautohint(**keywords: Any) -> bytes | None:  # noqa: ANN401
    """Hints ``in_buffer`` or ``in_file``, by the keywords in ``options.USER_OPTIONS``.

    Returns the font, unless ``out_file`` is a path or a file of the system's. Raises :class:`TAError`
    if hinting fails, and then leaves ``out_file`` as it was.
    """
    if unknown := [repr(name) for name in keywords if name not in USER_OPTIONS]:
        raise TypeError(f"unknown keyword argument{'s' * (len(unknown) > 1)}: {', '.join(unknown)}")
    options = {**USER_OPTIONS, **keywords}
    if options["no_info"] and options["detailed_info"]:
        raise ValueError("give either no_info or detailed_info, not both")
    if isinstance(options["control_buffer"], str):
        options["control_buffer"] = options["control_buffer"].encode()
    font, arguments = _input(options, "in"), _arguments(options)
    if font is None:
        raise ValueError("give the font as in_file or in_buffer")
    out_file = options["out_file"]
    if not (out_file is None or isinstance(out_file, _PATHS) or out_file.writable()):
        raise TypeError(f"out_file cannot be written: {out_file}")
    try:
        control, reference = _input(options, "control"), _input(options, "reference")
        epoch = source_date() if options["epoch"] is None else int(options["epoch"])
        hinted, notes = _native.ttfautohint(font[1], arguments, control, reference, epoch)
    except (Error, OSError) as error:
        raise TAError(_FAILURE, str(error)) from error
    for note in notes:
        logging.getLogger("skelhint").warning("skelhint: %s", note)
    return _deliver(hinted, out_file)


def _input(options: dict[str, Any], kind: str) -> tuple[str, bytes] | None:
    """The name and the content of whichever of ``KIND_file`` and ``KIND_buffer`` is given."""
    file, content, name = options[f"{kind}_file"], options[f"{kind}_buffer"], f"{kind}_buffer"
    if file is not None and content is not None:
        raise ValueError(f"give either {kind}_file or {name}, not both")
    if isinstance(file, _PATHS):
        name = os.fsdecode(file)
        content = Path(name).read_bytes()
    elif file is not None:
        name, content = f"{kind}_file", file.read()
    elif content is None:
        return None
    if not isinstance(content, bytes):
        raise TypeError(f"{name} must give bytes, not {type(content).__name__}")
    return name, content


def _deliver(font: bytes, out_file: Any) -> bytes | None:  # noqa: ANN401
    if out_file is None:
        return font
    if isinstance(out_file, _PATHS):
        Path(os.fsdecode(out_file)).write_bytes(font)
        return None
    # ttfautohint-py writes to a file's descriptor, so one that was opened for text serves too.
    getattr(out_file, "buffer", out_file).write(font)
    try:
        out_file.fileno()
    except io.UnsupportedOperation:
        return font
    out_file.flush()
    return None


def run(args: Iterable[str | os.PathLike[str]], **keywords: Any) -> subprocess.CompletedProcess[Any]:  # noqa: ANN401
    """Runs ``skelhint ttfautohint`` with these arguments. The keywords are ``subprocess.run``'s."""
    return subprocess.run([_program(), "ttfautohint", *args], **keywords)


def _program() -> str:
    """The program that was installed with this module, whose folder need not be on ``PATH``."""
    files = (file for found in metadata.distributions(name="skelhint") for file in found.files or ())
    own = (str(file.locate()) for file in files if file.name in ("skelhint", "skelhint.exe"))
    program = next(filter(os.path.isfile, own), None) or which("skelhint")
    if program is None:
        raise TAError(_FAILURE, "the skelhint program is not installed")
    return program
