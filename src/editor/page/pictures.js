// Shows each of a picture's pixels as a square of the screen's own.

import { element } from "../../review/proof/page/elements.js";

/** @import { Picture } from "./types.js" */

/**
 * @param {Picture} picture
 * @returns {number}
 */
export function heightOf({ width, ink }) {
  return width && ink.length / 2 / width;
}

/**
 * @param {string} text Hexadecimal, in lower case.
 * @param {number} place
 * @returns {number}
 */
function digitAt(text, place) {
  const code = text.charCodeAt(place);
  return (code & 15) + 9 * (code >> 6);
}

/**
 * @param {Picture} picture
 * @param {number} place Counted along the rows from the top left.
 * @returns {number} From 0 to 255.
 */
function inkAt({ ink }, place) {
  return 16 * digitAt(ink, 2 * place) + digitAt(ink, 2 * place + 1);
}

/**
 * @param {Picture} picture
 * @param {number} zoom The screen's own pixels for each of the picture's.
 * @returns {HTMLCanvasElement}
 */
export function canvasOf(picture, zoom) {
  const image = new ImageData(Math.max(picture.width, 1), Math.max(heightOf(picture), 1));
  const data = image.data.fill(255);
  for (let place = 0; 2 * place < picture.ink.length; place++) {
    data[4 * place] = data[4 * place + 1] = data[4 * place + 2] = 255 - inkAt(picture, place);
  }
  const canvas = element("canvas");
  [canvas.width, canvas.height] = [image.width, image.height];
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  // Layout rounds lengths down, so the thousandth keeps a whole number of screen pixels whole.
  canvas.style.width = `${(image.width * zoom + 0.001) / devicePixelRatio}px`;
  canvas.style.height = `${(image.height * zoom + 0.001) / devicePixelRatio}px`;
  return canvas;
}
