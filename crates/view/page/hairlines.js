// Draws a great length of thin lines, pixel by pixel.
//
// Where a browser has no graphics card to use, its canvas takes four times as long as this does.

import { make, contextOf } from "./dom.js";

/** Bits after the point, in a line's distance across its own direction. */
const FRACTION = 16;

export class Hairlines {
  #context = contextOf(make("canvas", {}));
  #image = new ImageData(1, 1);
  /** How bright each pixel is. */
  #light = new Uint8ClampedArray(1);

  /**
   * Gives a square canvas that has these lines on it, and nothing else.
   * @param {Int16Array} ends Four numbers a line, with y upwards.
   * @param {number} size The width of the screen that they are on.
   * @param {number} pixels The width of the canvas.
   * @param {readonly number[]} colour Red, green and blue.
   */
  draw(ends, size, pixels, colour) {
    if (this.#image.width !== pixels) {
      this.#context.canvas.width = this.#context.canvas.height = pixels;
      this.#image = new ImageData(pixels, pixels);
      this.#light = new Uint8ClampedArray(pixels * (pixels + 1));
    }
    const light = this.#light.fill(0);
    const scale = (pixels - 1) / (size - 1);
    for (let at = 0; at < ends.length; at += 4) {
      const x1 = ends[at] * scale;
      const y1 = (size - 1 - ends[at + 1]) * scale;
      const x2 = ends[at + 2] * scale;
      const y2 = (size - 1 - ends[at + 3]) * scale;
      if (Math.abs(x2 - x1) >= Math.abs(y2 - y1)) trace(light, x1, y1, x2, y2, 1, pixels);
      else trace(light, y1, x1, y2, x2, pixels, 1);
    }
    const shades = new Uint32Array(256);
    const bytes = new Uint8Array(shades.buffer);
    for (let alpha = 0; alpha < 256; alpha++) bytes.set([...colour, alpha], 4 * alpha);
    const words = new Uint32Array(this.#image.data.buffer);
    for (let at = 0; at < words.length; at++) words[at] = shades[light[at]];
    this.#context.putImageData(this.#image, 0, 0);
    return this.#context.canvas;
  }
}

/**
 * Steps along a line's longer axis, u, and shares each step's light between the two nearest pixels
 * on the other, v.
 * @param {Uint8ClampedArray} light
 * @param {number} u1
 * @param {number} v1
 * @param {number} u2
 * @param {number} v2
 * @param {number} along How far apart in `light` neighbours on u are.
 * @param {number} across The same for v.
 */
function trace(light, u1, v1, u2, v2, along, across) {
  const steps = Math.abs(Math.round(u2) - Math.round(u1)) | 0;
  const stride = u2 < u1 ? -along : along;
  const slope = (((v2 - v1) / (steps || 1)) * (1 << FRACTION)) | 0;
  let u = (Math.round(u1) * along) | 0;
  let v = (v1 * (1 << FRACTION)) | 0;
  for (let step = 0; step <= steps; step++) {
    const at = (u + Math.imul(v >> FRACTION, across)) | 0;
    const share = (v >> (FRACTION - 8)) & 255;
    light[at] += 255 - share;
    light[at + across] += share;
    u = (u + stride) | 0;
    v = (v + slope) | 0;
  }
}
