// The header, the sliders, and the fields that say where a fix applies.

import { choice, element, fill, find } from "../../review/proof/page/elements.js";
import { labelOf } from "./lists.js";
import { MODES, go, refresh, state } from "./state.js";

/** @import { DesignAxis } from "./types.js" */

const ZOOMS = [1, 2, 3, 4, 6, 8];

const [first, last, only, from, to, text] =
  ["first", "last", "only", "from", "to", "text"].map((id) => find(id, HTMLInputElement));
const [regionAxis, samples] = ["region-axis", "samples"].map((id) => find(id, HTMLSelectElement));
/** What the sliders, the samples and the size fields were last made for. */
const madeFor = { axes: "", samples: "", ppem: 0 };

/** @returns {object} Where the next fix applies. */
export function scope() {
  const sizes = [first, last].map((field) => (field.value && field.checkValidity() ? field.valueAsNumber : state.ppem));
  const ends = [from, to].map((field) => field.valueAsNumber || 0).toSorted((a, b) => a - b);
  const region = regionAxis.value ? { axis: regionAxis.value, ends } : null;
  return { sizes: sizes.toSorted((a, b) => a - b), only_mono: only.checked ? state.mode === "mono" : null, region };
}

/**
 * @param {DesignAxis} axis
 * @returns {HTMLElement}
 */
function sliderOf({ tag, min, max, default: usual }) {
  const value = Math.min(Math.max(state.at.get(tag) ?? usual, min), max);
  const step = max - min >= 50 ? 1 : 0.01;
  const slider = Object.assign(element("input"), { type: "range", min, max, step, value });
  const shown = element("output", [`${value}`]);
  state.at.set(tag, value);
  slider.addEventListener("input", () => {
    state.at.set(tag, slider.valueAsNumber);
    shown.value = slider.value;
    refresh();
  });
  return element("label", [tag, slider, shown]);
}

/** @returns {void} */
export function showStatus() {
  if (!state.status) return;
  const { font, output, axes, can_undo: canUndo, can_redo: canRedo } = state.status;
  document.title = `${font} · skelhint`;
  fill("font", [font]);
  fill("write", [`Write ${output}`]);
  find("undo", HTMLButtonElement).disabled = !canUndo;
  find("redo", HTMLButtonElement).disabled = !canRedo;
  if (madeFor.samples !== state.status.samples.join()) {
    madeFor.samples = state.status.samples.join();
    samples.replaceChildren(new Option("Sample text", ""), ...state.status.samples.map((sample) => new Option(sample, sample)));
  }
  if (!state.view && !text.value) text.value = state.status.samples[0] ?? "";
  if (madeFor.axes === JSON.stringify(axes)) return;

  madeFor.axes = JSON.stringify(axes);
  state.at = new Map([...state.at].filter(([tag]) => axes.some((axis) => axis.tag === tag)));
  fill("axes", axes.length ? [element("kbd", ["V"]), ...axes.map(sliderOf)] : []);
  regionAxis.replaceChildren(new Option("in every instance", ""), ...axes.map(({ tag }) => new Option(`where ${tag} is`, tag)));
  find("region", HTMLElement).hidden = !axes.length;
  find("region-ends", HTMLElement).hidden = true;
}

/** @returns {void} */
export function showChoices() {
  if (!state.view) return;
  const { glyph } = state.view;
  fill("glyph-name", [labelOf(glyph)]);
  const components = glyph.components.map((part) => choice([part.name], false, () => go({ glyph: part.id })));
  fill("components", components.length ? [element("small", ["made of"]), ...components] : []);
  const answers = glyph.answers.length ? `Fitted for ${glyph.answers.join("; ")}` : "";
  fill("answers", [answers]);
  find("answers", HTMLElement).title = answers;
  fill("ppem", [`${state.ppem} ppem`]);
  for (const button of find("modes", HTMLElement).children) button.ariaPressed = String(button.textContent === state.mode);
  fill("only-label", [state.mode === "mono" ? "only in black and white" : "only in smooth text"]);
  if (madeFor.ppem === state.ppem) return;

  // A range stays while the size is inside it.
  madeFor.ppem = state.ppem;
  if (!(first.valueAsNumber <= state.ppem && state.ppem <= last.valueAsNumber)) first.value = last.value = `${state.ppem}`;
}

/** @returns {void} */
export function setUpControls() {
  fill("modes", MODES.map((mode) => choice([mode], false, () => go({ mode }))));
  const zoom = ZOOMS.find((times) => times >= 2 * devicePixelRatio);
  find("zoom", HTMLSelectElement).append(...ZOOMS.map((times) => new Option(`${times}×`, `${times}`, false, times === zoom)));
  samples.addEventListener("change", () => {
    [text.value, samples.value] = [samples.value || text.value, ""];
    refresh();
  });
  regionAxis.addEventListener("change", () => {
    const axis = state.status?.axes.find(({ tag }) => tag === regionAxis.value);
    find("region-ends", HTMLElement).hidden = !axis;
    if (axis) [from.value, to.value] = [`${state.at.get(axis.tag)}`, `${axis.max}`];
  });
}
