import sys

from skelhint.ttfautohint.__main__ import main

__all__ = ["main"]

if __name__ == "__main__":
    sys.exit(main())
