"""skelhint's stand-in, under the name that font builds import."""

from skelhint.ttfautohint import StemWidthMode, TAError, __version__, run, ttfautohint

__all__ = ["StemWidthMode", "TAError", "__version__", "run", "ttfautohint"]
