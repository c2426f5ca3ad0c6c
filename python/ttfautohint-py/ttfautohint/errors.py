from skelhint.ttfautohint.errors import TAError

__all__ = ["TAError"]
