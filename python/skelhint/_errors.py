"""The exceptions. The native module raises them by these names."""


class Error(Exception):
    """A job could not be done."""


class FontError(Error, ValueError):
    """The font is damaged, too large, or of a kind that cannot be hinted as asked."""


class RestrictedError(FontError):
    """The font's licence bits forbid changing it. With its owner's leave, pass ``ignore_restrictions``."""


class OptionError(Error, ValueError):
    """An option, or a template, plan or model, cannot be used."""
