// Programs: their names, and checks on those that come from outside.

/** @import { Language, Program } from "./protocol.js" */

/** The most bytes in a listing, as for the commands. */
export const LARGEST = 16 << 20;

/** @type {Record<Language, string>} */
export const EXTENSIONS = { cal: "cal", focal: "fc", dial: "dial" };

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
