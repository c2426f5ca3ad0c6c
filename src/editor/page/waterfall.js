// The designer's text at every size, and at the chosen size in every mode.

import { choice, element, fill, find } from "../../review/proof/page/elements.js";
import { canvasOf } from "./pictures.js";
import { MODES, go, state } from "./state.js";

/** @import { InkBox, Row } from "./types.js" */

/** @type {WeakMap<Row, {zoom: number, canvas: HTMLCanvasElement}[]>} A fix leaves most rows as they are. */
const painted = new WeakMap();
/** The mode and size that were last scrolled into sight. */
let inSight = "";

/**
 * The glyph whose ink is nearest to a place, and of several there the smallest, such as a mark.
 * @param {InkBox[]} boxes
 * @param {number} x
 * @param {number} y
 * @returns {number | undefined}
 */
function glyphAt(boxes, x, y) {
  /** @type {(box: InkBox) => number} */
  const distance = ({ left, top, width, height }) =>
    Math.hypot(Math.max(left - x, 0, x - left - width), Math.max(y - top, 0, top - height - y));
  return boxes.toSorted((a, b) => distance(a) - distance(b) || a.width * a.height - b.width * b.height)[0]?.id;
}

/**
 * @param {Row} row
 * @param {number} list Each list needs a canvas of its own.
 * @returns {HTMLCanvasElement}
 */
function canvasFor(row, list) {
  const zoom = Number(find("zoom", HTMLSelectElement).value);
  const canvases = painted.get(row) ?? [];
  // The density is part of it, since a canvas's size is given in CSS pixels.
  if (canvases[list]?.zoom !== zoom / devicePixelRatio) {
    canvases[list] = { zoom: zoom / devicePixelRatio, canvas: canvasOf(row.picture, zoom) };
  }
  painted.set(row, canvases);
  return canvases[list].canvas;
}

/**
 * @param {number} place Among the view's rows.
 * @param {boolean} isOfModes
 * @returns {HTMLElement}
 */
function rowAt(place, isOfModes) {
  const [[mode, ppem], row] = [state.rows[place], state.view?.rows[place].content];
  const label = choice([isOfModes ? mode : `${ppem}`], mode === state.mode && ppem === state.ppem, () => go({ mode, ppem }));
  // Sizes and modes have keys of their own.
  label.tabIndex = -1;
  const strip = element("div", [], "strip");
  if (row) {
    const canvas = strip.appendChild(canvasFor(row, Number(isOfModes)));
    strip.addEventListener("click", ({ clientX, clientY }) => {
      const box = canvas.getBoundingClientRect();
      const [x, y] = [clientX - box.left, clientY - box.top].map((length) => (length * canvas.width) / box.width);
      go({ glyph: glyphAt(row.boxes, row.picture.left + x, row.picture.top - y), mode, ppem });
    });
  }
  return element("div", [label, strip], "row");
}

/** @returns {void} */
export function showWaterfall() {
  const places = [...state.rows.keys()];
  fill("waterfall-title", [`Every size in ${state.mode}`]);
  fill("waterfall", places.slice(0, -MODES.length).map((place) => rowAt(place, false)));
  fill("every-mode-title", [`Every mode at ${state.ppem} ppem`]);
  fill("every-mode", places.slice(-MODES.length).map((place) => rowAt(place, true)));
  const [lists, chosen] = [["waterfall", "every-mode"].map((id) => find(id, HTMLElement)), `${state.mode} ${state.ppem}`];
  for (const list of lists) {
    list.dir = state.view?.is_rtl ? "rtl" : "ltr";
    if (chosen !== inSight) list.querySelector("[aria-pressed=true]")?.scrollIntoView({ block: "nearest" });
  }
  inSight = chosen;
}
