"""The steps of prove.py that need fontTools, and so run in its environment.

source FONT    writes Skel.ufo and Skel.designspace from a font's ASCII characters
hinter FONT    prints whose hints a font has
"""

from __future__ import annotations

import io
import sys

from fontTools.designspaceLib import DesignSpaceDocument
from fontTools.pens.qu2cuPen import Qu2CuPen
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.ttLib import TTFont
from ufoLib2 import Font

import skelhint

NAMES = {"familyName": "Skel Sans", "styleName": "Regular"}


def write_source(path: str) -> None:
    font, source = TTFont(path), Font()
    metrics, glyphs = font["OS/2"], font.getGlyphSet()
    info = {
        **NAMES,
        "unitsPerEm": font["head"].unitsPerEm,
        "ascender": metrics.sTypoAscender,
        "descender": metrics.sTypoDescender,
        "xHeight": metrics.sxHeight,
        "capHeight": metrics.sCapHeight,
        "openTypeOS2Type": [],
    }
    for field, value in info.items():
        setattr(source.info, field, value)
    for code, name in font.getBestCmap().items():
        if chr(code).isascii():
            glyph, outline = source.newGlyph(name), DecomposingRecordingPen(glyphs)
            glyph.unicode, glyph.width = code, glyphs[name].width
            glyphs[name].draw(outline)
            outline.replay(Qu2CuPen(glyph.getPen(), max_err=1, all_cubic=True, reverse_direction=True))
    source.save("Skel.ufo")

    space, place = DesignSpaceDocument(), {"Weight": 400}
    space.addAxisDescriptor(tag="wght", name="Weight", minimum=400, default=400, maximum=400)
    space.addSourceDescriptor(filename="Skel.ufo", name="master", location=place, **NAMES)
    space.addInstanceDescriptor(
        filename="instances/SkelSans-Regular.ufo", name="Regular", location=place, **NAMES
    )
    space.write("Skel.designspace")


def programs(font: TTFont) -> list[bytes]:
    glyphs = (font["glyf"][name] for name in font.getGlyphOrder())
    own = [glyph.program.getBytecode() for glyph in glyphs if hasattr(glyph, "program")]
    return [font.getTableData("fpgm") if "fpgm" in font else b"", *filter(None, own)]


def hinter(path: str) -> str:
    """skelhint's hints are known by being the very ones that it gives these outlines."""
    font = TTFont(path)
    if programs(font) == programs(TTFont(io.BytesIO(skelhint.hint(path).font))):
        return "skelhint"
    return "ttfautohint" if "ttfautohint" in font["name"].getDebugName(5) else "nobody"


if __name__ == "__main__":
    step, path = sys.argv[1:]
    if step == "source":
        write_source(path)
    else:
        print(hinter(path))
