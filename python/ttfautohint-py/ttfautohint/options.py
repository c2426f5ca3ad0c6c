from skelhint.ttfautohint.options import STEM_WIDTH_MODE_OPTIONS, USER_OPTIONS, StemWidthMode, parse_args

__all__ = ["STEM_WIDTH_MODE_OPTIONS", "USER_OPTIONS", "StemWidthMode", "parse_args"]
