// A run of the picture's items, and how the beam draws them.

import { Hairlines } from "./hairlines.js";

/** The beam's red, green and blue. */
export const BEAM = [0xb4, 0xff, 0xce];
/** The width and the height of the screen, in its own units. */
export const SIZE = 1024;
const CHARACTER_WIDTH = 14;
const DASH = [9, 7];
/** How many strokes go in one path. A much longer one takes longer than its parts. */
const STROKES_PER_PATH = 64;
/** Lines that come to more than this length are not left to the canvas. */
const LONGEST_STROKED = 400_000;

const hairlines = new Hairlines();

/** @typedef {{ x: number, y: number, text: string }} Label */

/** Items of one kind, each of the same few numbers. */
class Strokes {
  numbers = new Int16Array(0);
  length = 0;

  /**
   * Adds the numbers in an item. Splitting it into words would take most of a frame's time.
   * @param {string} item
   */
  add(item) {
    if (this.length + 4 > this.numbers.length) {
      const old = this.numbers;
      this.numbers = new Int16Array(2 * old.length + 64);
      this.numbers.set(old);
    }
    let value = 0;
    let sign = 1;
    for (let at = item.indexOf(" ") + 1; at <= item.length; at++) {
      const code = at < item.length ? item.charCodeAt(at) : 32;
      if (code === 32) {
        this.numbers[this.length++] = sign * value;
        value = 0;
        sign = 1;
      } else if (code === 45) sign = -1;
      else value = 10 * value + code - 48;
    }
  }
}

/**
 * How far each of a layer's lists has got.
 * @typedef {{ items: number, lines: number, dashes: number, dots: number, labels: number }} Progress
 */

export class Layer {
  #count = 0;
  #lines = new Strokes();
  #dashes = new Strokes();
  #dots = new Strokes();
  /** @type {Label[]} */
  #labels = [];

  get count() {
    return this.#count;
  }

  /** @returns {readonly Label[]} */
  get labels() {
    return this.#labels;
  }

  /** @param {string[]} items Lines of the .txt picture format. */
  add(items) {
    this.#count += items.length;
    for (const item of items) {
      if (item.startsWith("line")) this.#lines.add(item);
      else if (item.startsWith("dot")) this.#dots.add(item);
      else if (item.startsWith("dashed")) this.#dashes.add(item);
      else if (item.startsWith("text")) {
        const [, x, y, ...words] = item.split(" ");
        this.#labels.push({ x: Number(x), y: Number(y), text: words.join(" ") });
      }
    }
  }

  /**
   * Draws some of the items that are yet to be drawn, and adds them to the progress.
   * @param {CanvasRenderingContext2D} context With y downwards, in the screen's units.
   * @param {Progress} progress
   * @param {number} most
   */
  draw(context, progress, most) {
    const end = progress.items + most;
    /** @type {(list: "lines" | "dashes" | "dots", strokes: Strokes, size: number) => Int16Array} */
    const take = (list, { numbers, length }, size) => {
      const start = progress[list];
      progress[list] = Math.min(length, start + size * (end - progress.items));
      progress.items += (progress[list] - start) / size;
      return numbers.subarray(start, progress[list]);
    };
    const lines = take("lines", this.#lines, 4);
    if (totalLength(lines) <= LONGEST_STROKED) stroke(context, lines, []);
    else
      context.drawImage(
        hairlines.draw(lines, SIZE, Math.min(SIZE, context.canvas.width), BEAM),
        -0.5,
        -0.5,
        SIZE,
        SIZE,
      );
    stroke(context, take("dashes", this.#dashes, 4), DASH);

    const dots = take("dots", this.#dots, 2);
    const radius = 0.85 * context.lineWidth;
    for (let at = 0; at < dots.length; at += 2) {
      context.fillRect(dots[at] - radius, SIZE - 1 - dots[at + 1] - radius, 2 * radius, 2 * radius);
    }

    for (const { x, y, text } of this.#labels.slice(
      progress.labels,
      progress.labels + end - progress.items,
    )) {
      context.fillText(text, x, SIZE - 1 - y, [...text].length * CHARACTER_WIDTH);
      progress.labels++;
      progress.items++;
    }
  }
}

/**
 * Chooses the size of type whose characters are as wide as the screen's.
 * @param {CanvasRenderingContext2D} context
 */
export function chooseFont(context) {
  context.font = "100px monospace";
  context.font = `${(100 * CHARACTER_WIDTH) / context.measureText("M").width}px monospace`;
}

/**
 * Roughly the length of some lines.
 * @param {Int16Array} ends
 */
function totalLength(ends) {
  let sum = 0;
  for (let at = 0; at < ends.length; at += 4) {
    sum += Math.max(Math.abs(ends[at + 2] - ends[at]), Math.abs(ends[at + 3] - ends[at + 1]));
  }
  return sum;
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Int16Array} ends
 * @param {number[]} dash
 */
function stroke(context, ends, dash) {
  context.setLineDash(dash);
  for (let at = 0; at < ends.length;) {
    context.beginPath();
    for (const end = Math.min(ends.length, at + 4 * STROKES_PER_PATH); at < end; at += 4) {
      // A line of no length is still a spot of light.
      const spot = ends[at] === ends[at + 2] && ends[at + 1] === ends[at + 3] ? 0.7 : 0;
      context.moveTo(ends[at] - spot, SIZE - 1 - ends[at + 1]);
      context.lineTo(ends[at + 2] + spot, SIZE - 1 - ends[at + 3]);
    }
    context.stroke();
  }
}
