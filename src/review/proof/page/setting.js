// Sets lines of glyphs in rows.

import { bitmapOf, proof } from "./data.js";

/** @import { Column, Font, ShapedGlyph, ShapedLine, View } from "./data.js" */
/** @typedef {{glyph: number, x: number, rise: number}} Stamp A glyph, and its origin in its row, in pixels. */

/** Stands for a character that the page lacks. */
const MISSING = -1;

/**
 * A line of the proof's own text comes shaped. Any other gets one glyph for each character.
 * @param {Font} font
 * @param {string} text
 * @returns {ShapedLine}
 */
export function lineOf(font, text) {
  if (Object.hasOwn(font.lines, text)) return font.lines[text];
  const glyphs = [...text].map((character, cluster) => {
    const id = font.glyphs[font.characters[character] ?? MISSING]?.id ?? MISSING;
    return { id, cluster, kerning: 0, offset: [0, 0], is_space: character === " " };
  });
  return { glyphs, is_rtl: false };
}

/**
 * @param {ShapedGlyph[]} glyphs
 * @param {(before: ShapedGlyph, after: ShapedGlyph) => boolean} areParted
 * @returns {ShapedGlyph[][]}
 */
function cut(glyphs, areParted) {
  const starts = [...glyphs.keys()].filter((place) => place === 0 || areParted(glyphs[place - 1], glyphs[place]));
  return starts.map((start, place) => glyphs.slice(start, starts[place + 1]));
}

/**
 * @param {View} view
 * @param {Column} column
 * @param {ShapedLine[]} lines
 * @param {number} width In pixels.
 * @param {boolean} wraps Otherwise there is one row, with as much as fits.
 * @returns {Stamp[][]}
 */
export function rowsOf(view, column, lines, width, wraps) {
  const ppem = proof.sizes[view.size];
  const places = new Map(view.font.glyphs.map(({ id }, place) => [id, place]));
  // Lengths are in 64ths of a pixel, so that unhinted advances do not add up their rounding.
  const [room, space] = [64 * width, 32 * ppem];
  /** @type {(units: number) => number} */
  const scaled = (units) => Math.round((units * ppem * 64) / view.font.em);
  /** @type {(glyph: ShapedGlyph) => number} */
  const stepOf = ({ id, kerning }) => {
    const glyph = places.get(id);
    if (glyph === undefined) return space;
    const own = bitmapOf(view, column, glyph).advance;
    return kerning === null ? 0 : own + (own % 64 ? scaled(kerning) : (scaled(kerning) + 32) & ~63);
  };
  /** @type {(glyphs: ShapedGlyph[]) => number} */
  const lengthOf = (glyphs) => glyphs.reduce((sum, glyph) => sum + stepOf(glyph), 0);

  /** @type {(line: ShapedLine, limit: number) => ShapedGlyph[][]} Breaks it from the end where it is read. */
  const broken = ({ glyphs, is_rtl: isRtl }, limit) => {
    const words = cut(isRtl ? glyphs.toReversed() : glyphs, (before, after) => before.is_space && !after.is_space);
    const pieces = words.flatMap((word) =>
      lengthOf(word) > limit || !wraps ? cut(word, (before, after) => before.cluster !== after.cluster) : [word],
    );
    /** @type {ShapedGlyph[][]} */
    const rows = [[]];
    let pen = 0;
    for (const piece of pieces) {
      if (pen > 0 && pen + lengthOf(piece.filter((glyph) => !glyph.is_space)) > limit) {
        rows.push([]);
        pen = 0;
      }
      rows.at(-1)?.push(...piece);
      pen += lengthOf(piece);
    }
    return rows.map((row) => (isRtl ? row.toReversed() : row));
  };
  /** @type {(glyphs: ShapedGlyph[], start: number) => Stamp[]} */
  const stamps = (glyphs, start) => {
    let pen = start;
    return glyphs.flatMap((one) => {
      const [glyph, x, y] = [places.get(one.id), pen + scaled(one.offset[0]), scaled(one.offset[1])];
      pen += stepOf(one);
      return glyph === undefined ? [] : [{ glyph, x: (x + 32) >> 6, rise: (y + 32) >> 6 }];
    });
  };

  if (wraps) {
    return lines.flatMap((line) =>
      broken(line, room).map((row) => stamps(row, line.is_rtl ? (room - lengthOf(row)) & ~63 : 0)),
    );
  }
  let pen = 0;
  const row = lines.flatMap((line) => {
    const [glyphs, start] = [pen < room ? broken(line, room - pen)[0] : [], pen];
    pen = (pen + lengthOf(glyphs) + space) & ~63;
    return stamps(glyphs, start);
  });
  return [row];
}
