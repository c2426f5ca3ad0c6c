"""ttfautohint-py's keywords, and the command-line flags that they stand for."""

from __future__ import annotations

import argparse
import os
import shlex
import sys
import warnings
from collections.abc import Callable, Mapping, Sequence
from enum import IntEnum
from typing import IO, Any, NamedTuple

from .. import _native
from .._errors import OptionError
from .._inputs import source_date

__all__ = ["STEM_WIDTH_MODE_OPTIONS", "USER_OPTIONS", "StemWidthMode", "parse_args"]


class StemWidthMode(IntEnum):
    """DirectWrite's mode chooses skelhint's stems: natural, balanced or whole, in this order."""

    NATURAL = -1
    QUANTIZED = 0
    STRONG = 1


class _Flag(NamedTuple):
    short: str | None
    long: str
    keyword: str
    default: bool | int | str | None
    kind: type = bool


_FLAGS = [
    _Flag("-c", "--composites", "hint_composites", False),
    _Flag("-d", "--dehint", "dehint", False),
    _Flag("-D", "--default-script", "default_script", "latn", str),
    _Flag("-f", "--fallback-script", "fallback_script", "none", str),
    _Flag("-F", "--family-suffix", "family_suffix", None, str),
    _Flag("-G", "--hinting-limit", "hinting_limit", 200, int),
    _Flag("-H", "--fallback-stem-width", "fallback_stem_width", None, int),
    _Flag("-i", "--ignore-restrictions", "ignore_restrictions", False),
    _Flag("-I", "--detailed-info", "detailed_info", False),
    _Flag("-l", "--hinting-range-min", "hinting_range_min", 8, int),
    _Flag("-m", "--control-file", "control_file", None, str),
    _Flag("-n", "--no-info", "no_info", False),
    _Flag("-p", "--adjust-subglyphs", "adjust_subglyphs", False),
    _Flag("-r", "--hinting-range-max", "hinting_range_max", 50, int),
    _Flag("-R", "--reference", "reference_file", None, str),
    _Flag("-s", "--symbol", "symbol", False),
    _Flag("-S", "--fallback-scaling", "fallback_scaling", False),
    _Flag("-t", "--ttfa-table", "TTFA_info", False),
    _Flag("-v", "--verbose", "verbose", False),
    _Flag("-W", "--windows-compatibility", "windows_compatibility", False),
    _Flag("-x", "--increase-x-height", "increase_x_height", 14, int),
    _Flag("-X", "--x-height-snapping-exceptions", "x_height_snapping_exceptions", "", str),
    _Flag("-Z", "--reference-index", "reference_index", 0, int),
    _Flag(None, "--debug", "debug", False),
]

STEM_WIDTH_MODE_OPTIONS = {
    "gray_stem_width_mode": StemWidthMode.QUANTIZED,
    "gdi_cleartype_stem_width_mode": StemWidthMode.STRONG,
    "dw_cleartype_stem_width_mode": StemWidthMode.QUANTIZED,
}

USER_OPTIONS: dict[str, Any] = {
    **dict.fromkeys(["in_file", "in_buffer", "out_file", "control_buffer", "reference_buffer", "epoch"]),
    **{flag.keyword: flag.default for flag in _FLAGS},
    **STEM_WIDTH_MODE_OPTIONS,
}
"""Every keyword, with its default."""

_MODE_LETTERS = {mode.name[0].lower(): mode for mode in StemWidthMode}


def _arguments(options: Mapping[str, Any]) -> list[str]:
    """The flags for the keywords that are not at their defaults. Files go another way."""
    modes = (StemWidthMode(options[keyword]) for keyword in STEM_WIDTH_MODE_OPTIONS)
    arguments = ["--stem-width-mode=" + "".join(mode.name[0].lower() for mode in modes)]
    for flag in _FLAGS:
        value = options[flag.keyword]
        if value is None or value == flag.default or flag.keyword.endswith("_file"):
            continue
        if flag.kind is bool:
            arguments += [flag.long] * bool(value)
        elif isinstance(value, (int, float, str, bytes)):
            arguments.append(f"{flag.long}={value.decode() if isinstance(value, bytes) else value}")
        else:
            raise TypeError(
                f"{flag.keyword} must be of type {flag.kind.__name__}, not {type(value).__name__}"
            )
    return arguments


def _modes(letters: str) -> dict[str, StemWidthMode]:
    if len(letters) != len(STEM_WIDTH_MODE_OPTIONS) or not set(letters) <= _MODE_LETTERS.keys():
        raise argparse.ArgumentTypeError("give three of the letters n, q and s")
    return {keyword: _MODE_LETTERS[letter] for keyword, letter in zip(STEM_WIDTH_MODE_OPTIONS, letters)}


def _strong_modes(letters: str) -> dict[str, StemWidthMode]:
    if len(letters) > len(STEM_WIDTH_MODE_OPTIONS) or not set(letters) <= set("gGD"):
        raise argparse.ArgumentTypeError("give any of the letters g, G and D")
    return _modes("".join("s" if letter in letters else "q" for letter in "gGD"))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ttfautohint", epilog="`skelhint ttfautohint --help` says what each option does."
    )
    for name in ("in_file", "out_file"):
        parser.add_argument(name, nargs="?", default="-")
    for short, long, keyword, default, kind in _FLAGS:
        how: dict[str, Any] = {"action": "store_true"} if kind is bool else {"type": kind, "default": default}
        parser.add_argument(*filter(None, [short, long]), dest=keyword, **how)
    stems = parser.add_mutually_exclusive_group()
    stems.add_argument("-a", "--stem-width-mode", dest="modes", type=_modes)
    stems.add_argument("-w", "--strong-stem-width", dest="modes", type=_strong_modes)
    parser.add_argument("-T", "--ttfa-info", action="store_true")
    parser.add_argument("-V", "--version", action="version", version=f"skelhint {_native.VERSION}")
    return parser


def _stream(text: IO[str] | None) -> IO[bytes] | None:
    """The bytes behind a standard stream, unless it is a terminal or has none."""
    return getattr(text, "buffer", None) if text and not text.isatty() else None


def _split(line: str) -> list[str]:
    # On Windows a backslash is part of a path.
    return shlex.split(line.replace("\\", "\\\\") if os.name == "nt" else line)


def parse_args(
    args: str | Sequence[str] | None = None, splitfunc: Callable[[str], list[str]] | None = None
) -> dict[str, Any] | None:
    """The keywords of ``ttfautohint()`` for a command line, given as a list or as one string.

    Returns None on wrong usage. Without ``args`` it reads ``sys.argv``, and exits on wrong usage.
    """
    parser = _parser()
    try:
        options = vars(parser.parse_args((splitfunc or _split)(args) if isinstance(args, str) else args))
    except SystemExit:
        if args is None:
            raise
        return None
    if options.pop("ttfa_info"):
        raise NotImplementedError("`skelhint ttfautohint -T` prints a TTFA table")
    options.update(options.pop("modes") or STEM_WIDTH_MODE_OPTIONS)
    for name, stream in (("in_file", sys.stdin), ("out_file", sys.stdout)):
        if options[name] == "-":
            options[name] = _stream(stream)
        if options[name] is None and args is None:
            parser.exit(1, parser.format_help())
    try:
        if (epoch := source_date()) is not None:
            options["epoch"] = epoch
    except OptionError as error:
        warnings.warn(str(error), stacklevel=2)
    return options
