// The types of what passes between the page, its worker and the WebAssembly module.

/** @import { Press } from "../../view/page/mouse.js" */
/** @import { Portion, Seen } from "../../view/page/scope.js" */

/** @typedef {"cal" | "focal" | "dial"} Language */

/**
 * The options go by the names of the commands' flags.
 * @typedef {{ language: Language, name: string, text: string, options: Record<string, string> }} Program
 */

/**
 * A file, or a program in an archive, read as text.
 * @typedef {object} Listing
 * @property {string} name
 * @property {Language | null} language It has none if it seems to be data.
 * @property {string} text
 * @property {number[] | null} image Its bytes, if it is the image of a BK-0010's tape.
 */

/**
 * @typedef {object} Token
 * @property {"keyword" | "function" | "name" | "number" | "label" | "text" | "comment"} kind
 * @property {number} from
 * @property {number} to
 */

/**
 * @typedef {object} Diagnostic
 * @property {"error" | "warning"} severity
 * @property {string} explanation
 * @property {string | null} advice
 * @property {number} from
 * @property {number} to
 */

/** @typedef {{ names: string[], explanation: string, example: string, prints: string }} Topic */
/** @typedef {{ summary: string, topics: Topic[], words: string[] }} Help */

/**
 * The editor's text as commands have left it. A replacement is another program altogether.
 * @typedef {{ text: string, isReplacement: boolean }} Revision
 */

/**
 * @typedef {{ kind: "paper" | "remark" | "answer" | "warning" | "error" | "example", value: string }
 *   | { kind: "rewind", value: number }} Print
 */

/** @typedef {{ subscripts: string[], value: string, isChanged: boolean }} Cell */

/**
 * Some of an array's elements.
 * @typedef {object} Page
 * @property {Cell[]} cells
 * @property {number} start The index of the first of them.
 * @property {number} pageSize
 * @property {number} kept How many can be shown.
 * @property {number} count
 * @property {boolean} isChanged Whether any element has changed, on this page or another.
 */

/** @typedef {{ name: string, plain: Cell | null, page: Page | null }} Variable */
/** @typedef {{ name: string, line: number | null, text: string }} CallFrame */

/**
 * Where a run has stopped.
 * @typedef {object} View
 * @property {"paused" | "stopped" | "failed" | "ended"} reason
 * @property {CallFrame[]} calls The innermost is first.
 * @property {boolean} hasMoreCalls
 * @property {Variable[]} variables
 */

/** @typedef {"running" | "waiting" | "paused" | "ready"} State */

/**
 * @typedef {object} Report
 * @property {State} state
 * @property {string} prompt
 * @property {boolean} willDraw Whether the program is known to use the scope.
 * @property {boolean} isPictureNew Whether the portion starts afresh, whatever the scope has seen.
 * @property {boolean} isWhole Whether the portion is all that the scope lacked.
 * @property {boolean} isDebugging Whether this run has been shown in the debugger.
 * @property {View | null} view It is sent once.
 * @property {Print[]} prints
 * @property {Diagnostic[]} diagnostics
 * @property {string} draft Text to put at the prompt.
 * @property {Revision[]} revisions
 * @property {string[]} displaced Typed programs that a load has replaced.
 * @property {string | null} typed All that has been typed at DIAL's prompt.
 */

/** @typedef {Portion & Report} News */

/** @typedef {Uint8Array<ArrayBuffer>} Bytes */

/**
 * What the page can ask of the worker, which does things in the order that it is asked.
 * @typedef {object} Calls
 * @property {(program: Program) => void} edit
 * @property {() => void} reset Begins a session, as do the next two.
 * @property {(isStepping: boolean) => void} run
 * @property {(example: string) => void} runExample
 * @property {(line: string) => void} command
 * @property {(keys: string) => void} keys
 * @property {(press: Press) => void} point
 * @property {() => void} stop
 * @property {(lines: number[]) => void} setBreakpoints
 * @property {() => void} step
 * @property {() => void} stepBack Fails with the reason, if it cannot.
 * @property {() => void} resume
 * @property {(name: string, index: number) => Page | null} elements
 * @property {() => void} closeDebugger
 * @property {(seen: Seen) => Promise<string | undefined>} news Waits for `News`, and gives it as
 *   JSON. Gives nothing if another session begins first.
 * @property {(style: string) => string} svg
 * @property {(program: Program) => Diagnostic[]} review
 * @property {(program: Program) => Token[]} tokens
 * @property {(program: Program) => string} tidy
 * @property {(program: Program) => Help} help
 * @property {(name: string, bytes: Bytes, open: Program) => Listing[]} openFile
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
