// The designer's text at every size, and at the chosen size in every mode.

import { choice, element, fill, find } from "../../review/proof/page/elements.js";
import { canvasOf } from "./pictures.js";
import { MODES, go, state } from "./state.js";

/** @import { InkBox } from "./types.js" */

/** @type {WeakMap<Element, string>} What each row on the page was made from. A fix leaves most as they are. */
const madeFrom = new WeakMap();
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
 * @param {number} place Among the view's rows.
 * @param {string} name
 * @param {number} zoom
 * @returns {HTMLElement}
 */
function rowAt(place, name, zoom) {
  const [[mode, ppem], row] = [state.rows[place], state.view?.rows[place].content];
  const label = choice([name], false, () => go({ mode, ppem }));
  // Sizes and modes have keys of their own.
  label.tabIndex = -1;
  const strip = element("div", [], "strip");
  if (row) {
    const canvas = strip.appendChild(canvasOf(row.picture, zoom));
    strip.addEventListener("click", ({ clientX, clientY }) => {
      const box = canvas.getBoundingClientRect();
      const [x, y] = [clientX - box.left, clientY - box.top].map((length) => (length * canvas.width) / box.width);
      go({ glyph: glyphAt(row.boxes, row.picture.left + x, row.picture.top - y), mode, ppem });
    });
  }
  return element("div", [label, strip], "row");
}

/**
 * @param {HTMLElement} list
 * @param {number[]} places Among the view's rows.
 * @param {0 | 1} namedBy The mode, or the size.
 * @returns {void}
 */
function showRows(list, places, namedBy) {
  const zoom = Number(find("zoom", HTMLSelectElement).value);
  list.dir = state.view?.is_rtl ? "rtl" : "ltr";
  while (list.children.length > places.length) list.lastChild?.remove();
  for (const [index, place] of places.entries()) {
    // A canvas's size is given in CSS pixels, so the density is part of it.
    const source = `${state.view?.rows[place].key} ${zoom / devicePixelRatio}`;
    const old = list.children.item(index);
    const row = old && madeFrom.get(old) === source ? old : rowAt(place, `${state.rows[place][namedBy]}`, zoom);
    madeFrom.set(row, source);
    if (!old) list.append(row);
    else if (row !== old) old.replaceWith(row);
    row.children[0].ariaPressed = String(state.rows[place][0] === state.mode && state.rows[place][1] === state.ppem);
  }
}

/** @returns {void} */
export function showWaterfall() {
  const [places, chosen] = [[...state.rows.keys()], `${state.mode} ${state.ppem}`];
  const lists = ["waterfall", "every-mode"].map((id) => find(id, HTMLElement));
  fill("waterfall-title", [`Every size in ${state.mode}`]);
  fill("every-mode-title", [`Every mode at ${state.ppem} ppem`]);
  showRows(lists[0], places.slice(0, -MODES.length), 1);
  showRows(lists[1], places.slice(-MODES.length), 0);
  if (chosen !== inSight) for (const list of lists) list.querySelector("[aria-pressed=true]")?.scrollIntoView({ block: "nearest" });
  inSight = chosen;
}
