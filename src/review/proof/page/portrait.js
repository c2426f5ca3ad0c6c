// One glyph, enlarged: its outlines, skeleton and discs over its pixels.

import { bitmapOf, pointsOf, proof } from "./data.js";
import { shape } from "./elements.js";
import { boxOf, eachPixel } from "./pixels.js";

/** @import { Column, View } from "./data.js" */

/** The longer side of a portrait, in CSS pixels. */
const SIDE = 380;
/** Pixels are pale, so that the lines over them show. */
const PALE = 0.35;
/** A side this near a row's boundary, in pixels, looks sharp. */
const ON_GRID = 0.125;
/** Rounding alone moves a stroke's middle by no more pixels than this. */
const NEAREST_ROW = 0.6;

/**
 * TrueType's quadratic contours as path data.
 * @param {string[]} contours
 * @param {number[][]} points
 * @returns {string}
 */
function outlineData(contours, points) {
  if (contours.join("").length !== points.length) return "";
  const remaining = [...points];
  const paths = contours.map((flags) => {
    const own = remaining.splice(0, flags.length);
    /** @type {(place: number) => number[]} Where the piece that this point governs ends. */
    const endOf = (place) => {
      const next = (place + 1) % own.length;
      if (flags[place] === "1") return own[place];
      return flags[next] === "1" ? own[next] : own[place].map((value, axis) => (value + own[next][axis]) / 2);
    };
    const pieces = own.map((point, place) => (flags[place] === "1" ? `L${point}` : `Q${point} ${endOf(place)}`));
    return own.length ? `M${endOf(own.length - 1)}${pieces.join("")}Z` : "";
  });
  return paths.join("");
}

/**
 * Whether a level stroke straddles a row's boundary with neither side on one: its fit gave way.
 * @param {number[]} sides Their heights, in pixels.
 * @returns {boolean}
 */
function isOffGrid(sides) {
  const isSharp = sides.some((side) => Math.abs(side - Math.round(side)) <= ON_GRID);
  return sides.length === 2 && !isSharp && Math.floor(sides[0]) !== Math.floor(sides[1]);
}

/**
 * The skeleton and the discs of the glyph as it is drawn.
 * @param {View} view
 * @param {number[][]} fitted The hinted points; none for the unhinted glyph.
 * @returns {SVGElement[]}
 */
function structure(view, fitted) {
  const { portrait, origin } = view.font.glyphs[view.glyph];
  if (!portrait) return [];
  const scale = proof.sizes[view.size] / view.font.em;
  const branches = portrait.skeleton.map(({ role, nodes }) => {
    const points = nodes.map(([x, y]) => [(x - origin) * scale, y * scale]).join(" ");
    return shape("polyline", { class: `skeleton ${role}`, points });
  });
  const discs = portrait.discs.map(({ kind, x, y, radius, links }) => {
    const isLevel = kind === "horizontal-stem" || kind === "y-extreme";
    const heights = links.flatMap((link) => fitted[link]?.[1] ?? []);
    const isLoose = isLevel && isOffGrid(heights);
    const rise = isLevel && heights.length === 2 ? (heights[0] + heights[1]) / 2 - y * scale : 0;
    const row = Math.abs(rise) > NEAREST_ROW ? `, on a ${rise > 0 ? "higher" : "lower"} row than its nearest` : "";
    const circle = { class: isLoose ? "discs loose" : "discs", cx: (x - origin) * scale, cy: y * scale, r: radius * scale };
    const title = `${kind.replace(/[-_]/g, " ")}: points ${links.join(", ")}${isLoose ? ", off the grid" : row}`;
    return shape("circle", circle, [shape("title", {}, [title])]);
  });
  return [...discs, ...branches];
}

/**
 * @param {View} view
 * @param {Column} column
 * @param {string[]} hidden The layers to leave out.
 * @returns {SVGElement}
 */
export function portraitOf(view, column, hidden) {
  const { left, top, bottom, ...box } = boxOf(view, view.glyph);
  const advances = view.font.columns.map((one) => bitmapOf(view, one, view.glyph).advance / 64);
  const right = Math.max(box.right, Math.ceil(Math.max(...advances)) + 1);
  const [width, height] = [right - left, top - bottom];
  const { contours, name } = view.font.glyphs[view.glyph];

  /** @type {SVGElement[]} */
  const marks = [];
  eachPixel(view, column, view.glyph, (x, y, ink, change) => {
    const kind = ["pixel less", "pixel", "pixel more"][change + 1];
    marks.push(shape("rect", { class: kind, x, y, width: 1, height: 1, opacity: PALE * (change ? 1 : ink / 255) }));
  });
  const uprights = Array.from({ length: width }, (_, x) => `M${left + x} ${bottom}V${top}`);
  const levels = Array.from({ length: height }, (_, y) => `M${left} ${bottom + y}H${right}`);
  const advance = bitmapOf(view, column, view.glyph).advance / 64;
  marks.push(
    shape("path", { class: "grid", d: [...uprights, ...levels].join("") }),
    shape("path", { class: "metric", d: `M${left} 0H${right}M0 ${bottom}V${top}M${advance} ${bottom}V${top}` }),
  );
  const unhinted = view.font.columns[0];
  const layers = [
    ...structure(view, column === unhinted ? [] : pointsOf(view, column)),
    shape("path", { class: "drawn", d: outlineData(contours, pointsOf(view, unhinted)) }),
  ];
  if (column !== unhinted) {
    layers.push(shape("path", { class: "fitted", d: outlineData(contours, pointsOf(view, column)) }));
  }
  const shown = layers.filter((layer) => !hidden.includes(layer.classList[0]));

  const cell = Math.max(1, Math.floor(SIDE / Math.max(width, height)));
  const frame = { viewBox: `${left} ${-top} ${width} ${height}`, width: width * cell, height: height * cell };
  const drawing = shape("g", { transform: "scale(1 -1)" }, [...marks, ...shown]);
  return shape("svg", { ...frame, role: "img", "aria-label": `${name}, ${column.name}` }, [drawing]);
}
