"""``python -m skelhint.ttfautohint`` takes ttfautohint's command line."""

from __future__ import annotations

import sys
from collections.abc import Sequence

from . import run


def main(args: Sequence[str] | None = None) -> int:
    return run(sys.argv[1:] if args is None else args).returncode


if __name__ == "__main__":
    sys.exit(main())
