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
const MOST_INK = 400_000;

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
 * @typedef {{ items: number, lines: number, dashes: number, dots: number, labels: number }} Mark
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
   * Draws some of the items that are beyond a mark, and moves the mark past them.
   * @param {CanvasRenderingContext2D} pen With y downwards, in the screen's units.
   * @param {Mark} mark
   * @param {number} most
   */
  draw(pen, mark, most) {
    const end = mark.items + most;
    /** @type {(list: "lines" | "dashes" | "dots", strokes: Strokes, size: number) => Int16Array} */
    const take = (list, { numbers, length }, size) => {
      const start = mark[list];
      mark[list] = Math.min(length, start + size * (end - mark.items));
      mark.items += (mark[list] - start) / size;
      return numbers.subarray(start, mark[list]);
    };
    const lines = take("lines", this.#lines, 4);
    if (ink(lines) <= MOST_INK) stroke(pen, lines, []);
    else
      pen.drawImage(
        hairlines.draw(lines, SIZE, Math.min(SIZE, pen.canvas.width), BEAM),
        -0.5,
        -0.5,
        SIZE,
        SIZE,
      );
    stroke(pen, take("dashes", this.#dashes, 4), DASH);

    const dots = take("dots", this.#dots, 2);
    const radius = 0.85 * pen.lineWidth;
    for (let at = 0; at < dots.length; at += 2) {
      pen.fillRect(dots[at] - radius, SIZE - 1 - dots[at + 1] - radius, 2 * radius, 2 * radius);
    }

    for (const { x, y, text } of this.#labels.slice(mark.labels, mark.labels + end - mark.items)) {
      pen.fillText(text, x, SIZE - 1 - y, [...text].length * CHARACTER_WIDTH);
      mark.labels++;
      mark.items++;
    }
  }
}

/**
 * Chooses the size of type whose characters are as wide as the screen's.
 * @param {CanvasRenderingContext2D} pen
 */
export function chooseType(pen) {
  pen.font = "100px monospace";
  pen.font = `${(100 * CHARACTER_WIDTH) / pen.measureText("M").width}px monospace`;
}

/**
 * Roughly the length of some lines.
 * @param {Int16Array} ends
 */
function ink(ends) {
  let sum = 0;
  for (let at = 0; at < ends.length; at += 4) {
    sum += Math.max(Math.abs(ends[at + 2] - ends[at]), Math.abs(ends[at + 3] - ends[at + 1]));
  }
  return sum;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Int16Array} ends
 * @param {number[]} dash
 */
function stroke(pen, ends, dash) {
  pen.setLineDash(dash);
  for (let at = 0; at < ends.length;) {
    pen.beginPath();
    for (const end = Math.min(ends.length, at + 4 * STROKES_PER_PATH); at < end; at += 4) {
      // A line of no length is still a spot of light.
      const spot = ends[at] === ends[at + 2] && ends[at + 1] === ends[at + 3] ? 0.7 : 0;
      pen.moveTo(ends[at] - spot, SIZE - 1 - ends[at + 1]);
      pen.lineTo(ends[at + 2] + spot, SIZE - 1 - ends[at + 3]);
    }
    pen.stroke();
  }
}
