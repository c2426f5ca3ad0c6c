"""A program written against the second release, the first with this module, keeps working.

Additions pass. A failure is a broken promise, so the remedy is in the code and never in this record.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import pytest

import skelhint
from skelhint import ttfautohint
from skelhint.ttfautohint import errors, options

REGULAR = Path(__file__).parents[2] / "samples" / "SkelSans-Regular.ttf"
FILE_KEYWORDS: dict[str, list[Any]] = {
    "format": [None, "ttf", "ttc", "woff", "woff2"],
    "stem_hints": [False],
    "face": [None, 0],
    "ignore_restrictions": [True],
    "modified": [None, 0],
}
KEYWORDS: dict[str, list[Any]] = {
    **FILE_KEYWORDS,
    "method": ["skeleton", "model", "hybrid", "best"],
    "fallback": ["skeleton", "none"],
    "outliers": ["drop", "cluster"],
    "models": [[b""]],
    "plan": [None, b"skelhint plan 2"],
    "strict": [True],
    "polish": [True],
    "save_plan": [True],
    "vtt_source": [True],
    "keep_hints": [True],
    "renew_composites": [False],
    "rules": ["full", "paper"],
    "stems": ["whole", "natural"],
    "x_height": ["nearest", "taller", "tallest"],
    "y_only": [True],
    "sizes": [(8, 50)],
    "threads": [None, 1],
}
STAND_IN_KEYWORDS = """
    in_file in_buffer out_file control_file control_buffer reference_file reference_buffer reference_index
    epoch hint_composites dehint default_script fallback_script family_suffix hinting_limit
    fallback_stem_width ignore_restrictions detailed_info hinting_range_min hinting_range_max no_info
    adjust_subglyphs symbol fallback_scaling TTFA_info verbose windows_compatibility increase_x_height
    x_height_snapping_exceptions debug gray_stem_width_mode gdi_cleartype_stem_width_mode
    dw_cleartype_stem_width_mode
"""


@pytest.mark.parametrize("keyword", KEYWORDS)
def test_every_keyword_and_value_is_accepted(keyword: str) -> None:
    for value in KEYWORDS[keyword]:
        given: Any = {keyword: value}
        assert skelhint.hint(font=REGULAR, **given).font
        if keyword in FILE_KEYWORDS:
            assert skelhint.dehint(font=REGULAR, **given)


def test_results_keep_their_fields_and_types() -> None:
    first = skelhint.hint(REGULAR, save_plan=True)
    assert first.plan is not None
    [hinted] = skelhint.hint_family(
        fonts=[REGULAR], method="transfer", templates=[first.font], template_plans=[first.plan.encode()]
    )
    assert isinstance(hinted, skelhint.Hinted)
    assert (type(hinted.font), hinted.plan, type(hinted.notes)) == (bytes, None, list)
    assert hinted.reports == [hinted.report]
    row = {key: type(value) for key, value in hinted.report["glyphs"][0].items()}
    numbers = dict.fromkeys(["id", "discs", "bytes", "offered", "kept"], int)
    assert row.items() >= {**numbers, "name": str, "method": str, "warnings": list}.items()


def test_check_takes_its_keywords() -> None:
    report = skelhint.check(
        font=REGULAR,
        face=0,
        sizes=[12],
        modes=["mono", "gray", "smooth", "cleartype", "directwrite"],
        at={},
        since=REGULAR,
    )
    assert report.keys() >= {"version", "glyphs", "errors", "warnings", "quality", "harmed", "mismatches"}
    assert (report["sizes"], len(report["modes"])) == ([12], 5)


def test_names_and_exceptions_stay() -> None:
    assert {"FileOptions", "GlyphReport", "Options", "Report", "__version__"} <= set(dir(skelhint))
    kinship: list[tuple[type, list[type]]] = [
        (skelhint.Error, [Exception]),
        (skelhint.FontError, [skelhint.Error, ValueError]),
        (skelhint.RestrictedError, [skelhint.FontError]),
        (skelhint.OptionError, [skelhint.Error, ValueError]),
        (errors.TAError, [skelhint.Error, ttfautohint.TAError]),
    ]
    for error, bases in kinship:
        assert all(issubclass(error, base) for base in bases), error


def test_the_stand_in_keeps_its_names() -> None:
    assert {"ttfautohint", "run", "StemWidthMode", "TAError", "__version__"} <= set(dir(ttfautohint))
    assert {"parse_args", "STEM_WIDTH_MODE_OPTIONS"} <= set(dir(options))
    assert options.USER_OPTIONS.keys() >= set(STAND_IN_KEYWORDS.split())
    modes = {mode.name: mode.value for mode in ttfautohint.StemWidthMode}
    assert modes == {"NATURAL": -1, "QUANTIZED": 0, "STRONG": 1}
    failure = errors.TAError(rv=1, error_string="why")
    assert (failure.rv, failure.error_string) == (1, "why")
