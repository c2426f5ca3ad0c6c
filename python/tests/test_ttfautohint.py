"""The stand-in, held against the real ttfautohint-py 0.6.1 where their behaviour should agree."""

from __future__ import annotations

import io
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

import pytest

from skelhint import ttfautohint as ours
from skelhint.ttfautohint import StemWidthMode, TAError, ttfautohint
from skelhint.ttfautohint.options import USER_OPTIONS, parse_args

ROOT = Path(__file__).parents[2]
PATH = ROOT / "samples/SkelSans-Regular.ttf"
FONT = PATH.read_bytes()
CONTROL = "H touch 1 yshift 1 @ 12"

real, real_options = import_module("ttfautohint"), import_module("ttfautohint.options")
assert real.ttfautohint is not ttfautohint, "these tests need the real ttfautohint-py"
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore:Option '-w'")


def test_the_keywords_and_their_defaults_are_the_same() -> None:
    assert (real.__version__, real_options.USER_OPTIONS) == (ours.__version__, USER_OPTIONS)
    assert set(real.__all__) == set(ours.__all__)
    assert real.StemWidthMode.__members__ == StemWidthMode.__members__


@pytest.mark.parametrize(
    "line",
    [
        "a.ttf b.ttf",
        "'my font.ttf' b.ttf -D cyrl -f latn -F ' X' -G 0 -H 50 -l 9 -r 40 -x 13 -X '-9, 12' -Z 1 -m c -R r",
        "a b -cdiInpsStvW --debug -a nsq",
        "a b --stem-width-mode=sss --increase-x 0 --no-info",
        "a b -w gD",
        "a b -a qq",
        "a b -a sss -w G",
        "a b -x many",
        "a b c",
        "--version",
    ],
)
def test_command_lines_parse_alike(line: str, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "5")
    assert parse_args(line) == real_options.parse_args(line)


def outcome(hint: Callable[..., object], keywords: dict[str, Any]) -> str:
    try:
        return type(hint(**keywords)).__name__
    except Exception as error:
        return type(error).__name__


CALLS: list[Callable[[Path], dict[str, Any]]] = [
    lambda _: {"in_buffer": FONT, "no_info": True, "increase_x_height": 13},
    lambda _: {"in_file": io.BytesIO(FONT), "out_file": io.BytesIO()},
    lambda out: {"in_file": str(PATH), "out_file": str(out)},
    lambda out: {"in_file": PATH, "out_file": out.open("wb")},
    lambda _: {"in_buffer": FONT, "control_buffer": CONTROL, "reference_buffer": FONT, "epoch": 7},
    lambda _: {"in_buffer": FONT, "dehint": True, "family_suffix": b" X", "gray_stem_width_mode": -1},
    lambda _: {},
    lambda _: {"in_buffer": FONT, "in_file": PATH},
    lambda _: {"in_buffer": "text"},
    lambda out: {"in_file": out},
    lambda _: {"in_buffer": b"no font" * 20},
    lambda _: {"in_buffer": FONT, "unknown": 1},
    lambda _: {"in_buffer": FONT, "no_info": True, "detailed_info": True},
    lambda _: {"in_buffer": FONT, "control_buffer": "H nonsense"},
    lambda out: {"in_buffer": FONT, "control_file": str(out)},
    lambda _: {"in_buffer": FONT, "control_buffer": CONTROL, "control_file": "c"},
    lambda _: {"in_buffer": FONT, "reference_buffer": "text"},
    lambda _: {"in_buffer": FONT, "reference_buffer": FONT, "reference_index": 3},
    lambda _: {"in_buffer": FONT, "gray_stem_width_mode": 5},
    lambda _: {"in_buffer": FONT, "hinting_limit": [1]},
    lambda _: {"in_buffer": FONT, "x_height_snapping_exceptions": "nonsense"},
]


@pytest.mark.parametrize("call", CALLS)
def test_calls_return_and_raise_alike(call: Callable[[Path], dict[str, Any]], tmp_path: Path) -> None:
    assert outcome(ttfautohint, call(tmp_path / "ours")) == outcome(real.ttfautohint, call(tmp_path / "real"))
    assert (tmp_path / "ours").exists() == (tmp_path / "real").exists()


def test_every_way_in_and_out_gives_the_command_s_font(tmp_path: Path) -> None:
    (control := tmp_path / "control").write_text(CONTROL)
    flags = ["-x", "0", "-G", "50", "-a", "nnn", "-F", " X", "-m", str(control), "-R", str(PATH)]
    expected = ours.run(flags, input=FONT, capture_output=True, check=True).stdout
    assert expected != ttfautohint(in_buffer=FONT)

    options = parse_args([str(PATH), str(tmp_path / "out.ttf"), *flags])
    assert options is not None
    ttfautohint(**options)
    assert (tmp_path / "out.ttf").read_bytes() == expected
    options.update(in_file=None, control_file=None, reference_file=None, out_file=(out := io.BytesIO()))
    assert ttfautohint(**options, in_buffer=FONT, control_buffer=CONTROL, reference_buffer=FONT) == expected
    assert out.getvalue() == expected


def test_a_failure_leaves_the_output_and_can_cross_processes(tmp_path: Path) -> None:
    (out := tmp_path / "out.ttf").write_bytes(b"older")
    with pytest.raises(TAError, match=r"^0x01: not a TrueType font") as raised:
        ttfautohint(in_buffer=b"no font", out_file=out)
    assert out.read_bytes() == b"older"
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_an_option_without_an_equivalent_is_logged(caplog: pytest.LogCaptureFixture) -> None:
    ttfautohint(in_buffer=FONT, TTFA_info=True)
    assert "--ttfa-table has no equivalent" in caplog.text


def test_the_opt_in_package_answers_to_the_real_name() -> None:
    paths = [str(ROOT / "python/ttfautohint-py"), *filter(None, [os.environ.get("PYTHONPATH")])]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}
    script = (
        "from ttfautohint import ttfautohint; from ttfautohint.options import parse_args;"
        "ttfautohint(**parse_args([]))"
    )
    for arguments in (["-m", "ttfautohint"], ["-c", script]):
        run = subprocess.run([sys.executable, *arguments], input=FONT, capture_output=True, env=environment)
        assert run.stdout == ttfautohint(in_buffer=FONT), run.stderr
