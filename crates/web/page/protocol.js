// The types of what passes between the page, its worker and the WebAssembly module.

/** @import { Press } from "../../view/page/mouse.js" */
/** @import { Portion, Seen } from "../../view/page/scope.js" */

/** @typedef {"cal" | "focal" | "dial"} Language */

/**
 * The options go by the names of the commands' flags.
 * @typedef {{ language: Language, name: string, text: string, options: Record<string, string> }} Program
 */

/**
 * A file, read as text. It has no language if it seems to be data. An image is of a BK-0010's tape.
 * @typedef {{ language: Language | null, text: string, isImage: boolean }} Listing
 */

/**
 * @typedef {object} Diagnostic
 * @property {"error" | "warning"} kind
 * @property {string} explanation
 * @property {string | null} advice
 * @property {string} file
 * @property {number} line From 1.
 * @property {string} text The line as the language holds it, which may not be as it was written.
 * @property {number} start Where in `text` the error is.
 * @property {number} end
 */

/**
 * @typedef {object} Report
 * @property {"running" | "waiting" | "ready"} state
 * @property {string} prompt
 * @property {boolean} willDraw Whether the program is known to use the scope.
 * @property {boolean} isWhole Whether the portion is all that the scope lacked.
 * @property {["paper" | "remark" | "warning" | "error", string][]} prints
 * @property {Diagnostic[]} diagnostics
 * @property {string} draft Text to put at the prompt.
 * @property {string | null} listing The program, if commands have changed it.
 */

/** @typedef {Portion & Report} News */

/** @typedef {Uint8Array<ArrayBuffer>} Bytes */

/**
 * What the page can ask of the worker, which does things in the order that it is asked.
 * @typedef {object} Calls
 * @property {(program: Program, starts: boolean) => void} begin
 * @property {(line: string) => void} command
 * @property {(keys: string) => void} keys
 * @property {(press: Press) => void} point
 * @property {() => void} interrupt
 * @property {(seen: Seen) => Promise<string | undefined>} news Waits for `News`, and gives it as
 *   JSON. Gives nothing if another session begins first.
 * @property {(style: string) => string} svg
 * @property {(program: Program) => Diagnostic[]} review
 * @property {(name: string, bytes: Bytes, open: Program) => Listing} recognise
 * @property {(name: string, bytes: Bytes) => void} putFile
 * @property {(name: string) => void} removeFile
 */

/** @typedef {{ id: number, name: keyof Calls, values: unknown[] }} Call */

/**
 * What the worker sends: the outcome of a call, a file that a program has written or deleted, or
 * the reason why the worker cannot go on.
 * @typedef {{ id: number, value: unknown } | { id: number, error: string }
 *   | { file: string, bytes: Bytes | undefined } | { crash: string }} Message
 */

export {};
