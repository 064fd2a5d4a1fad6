// Programs: their names, and checks on those that come from outside.

/** @import { Language, Program } from "./protocol.js" */

/** The most bytes in a listing, as for the commands. */
export const LARGEST = 16 << 20;

/** @type {Record<Language, string>} */
export const EXTENSIONS = { cal: "cal", focal: "fc", dial: "dial" };

/**
 * Each language and dialect, by the name of its examples' folder, its tour and its manual.
 * @type {Record<string, Pick<Program, "language" | "options"> & { title: string, skeleton: string }>}
 */
export const DIALECTS = {
  cal: { title: "CAL", language: "cal", options: {}, skeleton: '1.1 TYPE "HELLO"\n' },
  focal: { title: "FOCAL", language: "focal", options: {}, skeleton: '1.1 TYPE "HELLO", !\n' },
  bk0010: {
    title: "BK-0010 FOCAL",
    language: "focal",
    options: { dialect: "bk0010" },
    skeleton: '1.1 TYPE "HELLO",!\n',
  },
  dial: {
    title: "DIAL",
    language: "dial",
    options: {},
    skeleton: 'TITLE HELLO\nBEGIN\n  TYPE "HELLO", NEWLINE\nEND\n',
  },
};

/** @param {Program} program */
export function dialectOf({ language, options }) {
  return language === "focal" && options.dialect === "bk0010" ? "bk0010" : language;
}

/**
 * The least program that does something, in the dialect of another.
 * @param {Program} other
 * @returns {Program}
 */
export function skeletonFor(other) {
  const { language, options, skeleton } = DIALECTS[dialectOf(other)];
  return { language, options, name: `program.${EXTENSIONS[language]}`, text: skeleton };
}

/**
 * @param {unknown} name
 * @returns {name is Language}
 */
export function isLanguage(name) {
  return typeof name === "string" && Object.hasOwn(EXTENSIONS, name);
}

/**
 * Makes a program of something that was stored or sent, if it is one.
 * @param {Partial<Record<keyof Program, unknown>>} parts
 * @returns {Program | undefined}
 */
export function toProgram({ language, name, text, options }) {
  if (!isLanguage(language) || typeof text !== "string") return undefined;
  const given = Object.entries(options ?? {}).filter(([, value]) => typeof value === "string");
  const fitName =
    typeof name === "string" &&
    name
      .replace(/[\p{Cc}/\\]/gu, "")
      .trim()
      .slice(0, 80);
  return {
    language,
    name: fitName || `program.${EXTENSIONS[language]}`,
    text,
    options: Object.fromEntries(given),
  };
}

/**
 * A name, or if that is taken the same with a number: `pi.fc`, `pi-2.fc`, `pi-3.fc`.
 * @param {string} name
 * @param {{ has: (name: string) => boolean }} taken
 */
export function unusedName(name, taken) {
  const [, stem, extension] = /^(.+?)(?:-\d{1,2})?((?:\.\w+)?)$/s.exec(name) ?? [];
  for (let number = 2; taken.has(name); number++) name = `${stem}-${number}${extension}`;
  return name;
}
