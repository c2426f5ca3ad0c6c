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
 * @param {Picture} picture
 * @param {number} place Counted along the rows from the top left.
 * @returns {number} From 0 to 255.
 */
export function inkAt({ ink }, place) {
  return Number.parseInt(ink.slice(2 * place, 2 * place + 2), 16);
}

/**
 * @param {Picture} picture
 * @param {number} zoom The screen's own pixels for each of the picture's.
 * @returns {HTMLCanvasElement}
 */
export function canvasOf(picture, zoom) {
  const image = new ImageData(Math.max(picture.width, 1), Math.max(heightOf(picture), 1));
  for (let place = 0; 2 * place < picture.ink.length; place++) {
    image.data.fill(255 - inkAt(picture, place), 4 * place, 4 * place + 3);
    image.data[4 * place + 3] = 255;
  }
  const canvas = element("canvas");
  [canvas.width, canvas.height] = [image.width, image.height];
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  // Layout rounds lengths down, so the thousandth keeps a whole number of screen pixels whole.
  canvas.style.width = `${(image.width * zoom + 0.001) / devicePixelRatio}px`;
  canvas.style.height = `${(image.height * zoom + 0.001) / devicePixelRatio}px`;
  return canvas;
}
