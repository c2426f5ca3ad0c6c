"""Proves that real gftools and fontmake give skelhint's hints once the opt-in package is installed.

    python3 tools/font_builds/prove.py [WHEEL]

It makes an environment outside the checkout, installs both tools from PyPI and skelhint from the
checkout or the wheel, and builds Skel Sans with each, before and after opting in.
"""

from __future__ import annotations

import subprocess
import sys
import tempfile
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[1]
TOOLS = ["gftools", "fontmake"]
GFTOOLS_CONFIG = """\
sources:
  - Skel.designspace
familyName: Skel Sans
outputDir: gftools
buildVariable: false
buildOTF: false
buildWebfont: false
autohintTTF: true
"""


class Scratch:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        venv.create(folder / "venv", with_pip=True)

    def run(self, *command: str | Path) -> str:
        """Runs a command as in the activated environment."""
        shell = ["sh", "-c", '. venv/bin/activate && exec "$@"', "sh", *map(str, command)]
        done = subprocess.run(shell, cwd=self.folder, capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
        return done.stdout.strip()

    def hinters(self) -> dict[str, str]:
        """Builds with each tool, and tells whose hints its font has."""
        self.run("rm", "-rf", *TOOLS)
        self.run("gftools", "builder", "config.yaml")
        self.run("fontmake", "-u", "Skel.ufo", "-o", "ttf", "--autohint", "--output-dir", "fontmake")
        fonts = {tool: next((self.folder / tool).rglob("*.ttf")) for tool in TOOLS}
        return {tool: self.run("python", HERE / "fonts.py", "hinter", font) for tool, font in fonts.items()}


def main() -> int:
    skelhint = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else CHECKOUT
    with tempfile.TemporaryDirectory() as folder:
        scratch = Scratch(Path(folder))
        scratch.run("pip", "install", skelhint, *TOOLS)
        print(*(line for line in scratch.run("pip", "freeze").splitlines() if line.split("=")[0] in TOOLS))
        scratch.run("python", HERE / "fonts.py", "source", CHECKOUT / "samples/SkelSans-Regular.ttf")
        (scratch.folder / "config.yaml").write_text(GFTOOLS_CONFIG)

        before = scratch.hinters()
        scratch.run("pip", "install", CHECKOUT / "python/ttfautohint-py")
        # Installing the tools again must not bring the real package back.
        scratch.run("pip", "install", *TOOLS)
        after = scratch.hinters()
    for tool in TOOLS:
        print(f"{tool}: {before[tool]} before opting in, {after[tool]} after")
    return int(set(before.values()) != {"ttfautohint"} or set(after.values()) != {"skelhint"})


if __name__ == "__main__":
    sys.exit(main())
