// The roll of paper.
//
// It is cut into sheets, and the browser lays out only those that are in view, so printing takes
// the same time however much has been printed.

import { find, make } from "./dom.js";

/** The most characters on a sheet. */
const SHEET = 4096;
/** The most sheets on the page. */
const SHEETS_SHOWN = 1000;
/** The most characters that are kept for saving. */
const KEPT = 32 << 20;
/** About how many characters are put back on the page when the paper is rewound. */
const REPRINTED = 100_000;
/** The most times that a line is seen to be overprinted. */
const MOST_OVERPRINTS = 8;
/** More characters than this at once are too many to overprint. */
const LONGEST_OVERPRINTED = 32 << 10;

/** All control characters but BACKSPACE, TAB, LINE FEED and CARRIAGE RETURN. */
const INVISIBLE = /[^\P{Cc}\b\t\n\r]/gu;

export class Paper {
  #roll = find("roll", HTMLElement);
  #sheets = find("sheets", HTMLElement);
  #lastLine = find("last-line", HTMLElement);
  /** The unfinished line. */
  #line = "";
  /** How many more characters fit on the last sheet. */
  #room = 0;
  /** @type {(string | HTMLElement)[]} The program's text, and the notes among it. */
  #kept = [];
  #keptLength = 0;
  /** How many characters have been printed, kept or not. */
  #length = 0;
  #isWhole = true;

  /** What has been printed, without the notes. */
  get text() {
    return this.#kept.filter((piece) => typeof piece === "string").join("");
  }

  /** Whether `text` goes back to the start. */
  get isWhole() {
    return this.#isWhole;
  }

  get isBlank() {
    return this.#keptLength === 0;
  }

  /** @param {string} text */
  print(text) {
    if (!text) return;
    this.#keep(text);
    this.#show(text);
  }

  /** @param {string} text */
  #show(text) {
    let rest = applyBackspaces(
      this.#line + text.slice(-SHEET * SHEETS_SHOWN).replace(INVISIBLE, ""),
    );
    if (rest.length > LONGEST_OVERPRINTED) rest = rest.replace(/\r+\n?/g, "\n");
    for (;;) {
      const end = rest.lastIndexOf("\n", SHEET - 1) + 1 || (rest.length > SHEET ? SHEET : 0);
      if (!end) break;
      this.#finish(rest.slice(0, end));
      rest = rest.slice(end);
    }
    this.#setLine(rest);
  }

  /**
   * Adds words that are not the program's.
   * @param {string | Node} content
   * @param {"remark" | "answer" | "warning" | "error"} kind
   */
  note(content, kind) {
    const note = make("span", { className: `note ${kind}` }, content);
    this.#keep(note);
    this.#showNote(note);
  }

  /** @param {HTMLElement} note */
  #showNote(note) {
    if (this.#line) this.#finish(`${this.#line}\n`);
    this.#setLine("");
    this.#add(note);
    this.#room = 0;
  }

  clear() {
    this.#clearSheets();
    this.#kept = [];
    this.#length = this.#keptLength = 0;
    this.#isWhole = true;
  }

  /**
   * Takes back all that came after the program had printed so many characters.
   * @param {number} length
   */
  rewind(length) {
    if (this.#length <= length && typeof this.#kept.at(-1) !== "object") return;
    while (
      this.#kept.length > 0 &&
      (this.#length > length || typeof this.#kept.at(-1) !== "string")
    ) {
      const piece = this.#kept.pop();
      if (typeof piece !== "string") continue;
      this.#length -= piece.length;
      this.#keptLength -= piece.length;
      if (this.#length < length) this.#keep(piece.slice(0, length - this.#length));
    }
    this.#length = length;

    let first = this.#kept.length;
    for (let size = 0; first > 0 && size < REPRINTED;) size += sizeOf(this.#kept[--first]);
    this.#clearSheets();
    this.#sheets.classList.toggle("torn", first > 0 || !this.#isWhole);
    for (const piece of this.#kept.slice(first)) {
      if (typeof piece === "string") this.#show(piece);
      else this.#showNote(piece);
    }
  }

  /** Drops all that there is, because what comes next does not follow on from it. */
  tear() {
    this.clear();
    this.#sheets.classList.add("torn");
    this.#isWhole = false;
  }

  /** Scrolls to the end, where the roll then stays by itself. */
  scrollToEnd() {
    this.#roll.scrollTop = 0;
  }

  #clearSheets() {
    this.#sheets.replaceChildren();
    this.#sheets.classList.remove("torn");
    this.#setLine("");
    this.#room = 0;
  }

  /** @param {string | HTMLElement} piece */
  #keep(piece) {
    this.#kept.push(piece);
    this.#length += sizeOf(piece);
    this.#keptLength += sizeOf(piece);
    while (this.#keptLength > KEPT) {
      this.#keptLength -= sizeOf(this.#kept.shift());
      this.#isWhole = false;
    }
  }

  /** @param {string} line */
  #setLine(line) {
    this.#line = line;
    this.#lastLine.replaceChildren(...overprinted(line));
  }

  /** @param {string} lines */
  #finish(lines) {
    let sheet = this.#sheets.lastElementChild;
    if (!(sheet instanceof HTMLElement) || lines.length > this.#room) {
      sheet = this.#add(make("span", { className: "sheet" }));
      this.#room = SHEET;
    }
    this.#room -= lines.length;
    sheet.append(...(lines.includes("\r") ? lines.split(/(?<=\n)/).flatMap(overprinted) : [lines]));
  }

  /** @param {HTMLElement} sheet */
  #add(sheet) {
    if (this.#sheets.childElementCount >= SHEETS_SHOWN) {
      this.#sheets.firstElementChild?.remove();
      this.#sheets.classList.add("torn");
    }
    return this.#sheets.appendChild(sheet);
  }
}

/**
 * How many of the program's characters a piece of the paper has.
 * @param {string | HTMLElement | undefined} piece
 */
const sizeOf = (piece) => (typeof piece === "string" ? piece.length : 0);

/**
 * Has each BACKSPACE take away the character before it on its line.
 * @param {string} text
 */
function applyBackspaces(text) {
  if (!text.includes("\b")) return text;
  const kept = [];
  for (const character of text) {
    if (character !== "\b") kept.push(character);
    else if (kept.at(-1) !== "\n") kept.pop();
  }
  return kept.join("");
}

/**
 * A line, in which what follows a CARRIAGE RETURN is printed over what came before.
 * @param {string} line
 */
function overprinted(line) {
  const passes = line.replace(/\r+\n/, "\n").split("\r").slice(-MOST_OVERPRINTS);
  const last = passes.pop() ?? "";
  return [...passes.map((text) => make("span", { className: "overprinted" }, text)), last];
}
