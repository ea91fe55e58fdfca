// mi for JavaScript, in a browser or in Node. Every call but `init` is synchronous.

import instantiate, { Engine } from "../generated/module.js";

/**
 * @typedef {object} Diagnostic
 * @property {"error" | "warning"} severity
 * @property {string} message
 * @property {string} [hint]
 * @property {{file: string, line: number, column: number, length: number}} [place] In code points, from 1.
 */

/**
 * @typedef {object} Settings
 * @property {boolean} [iso] Follow the standard strictly.
 * @property {(text: string, stream: "output" | "error") => void} [write] Takes the program's output, and traces.
 * @property {(diagnostic: Diagnostic) => void} [report] Hears of each warning, and of each error while loading.
 * @property {(prompt: string) => string | undefined} [ask] Gives the layer `ask` a line, such as "yes".
 */

/**
 * @typedef {object} Limits
 * @property {number} [timeout] In seconds.
 * @property {number} [maxCalls]
 * @property {number} [maxMemory] In bytes. The default, 1 GiB, is also the most.
 */

/**
 * Layers have the command's names, such as "depth=20". Explanations suit a `width` in columns, by default 100.
 * @typedef {Limits & {layers?: string[], width?: number}} Options
 */

/**
 * @typedef {object} Answer
 * @property {string} text As the command prints it.
 * @property {Record<string, string>} bindings Each value is Prolog text.
 * @property {string[]} constraints
 * @property {"true" | "undefined"} truth
 * @property {number} [confidence]
 * @property {number} [probability]
 * @property {string} [proof] The tree as text, under the layer `proof`.
 */

/**
 * @typedef {object} Ending
 * @property {"true" | "false" | "undecided" | "error"} status
 * @property {number} calls
 * @property {number} seconds
 * @property {string[]} notes Why there may be other answers.
 * @property {string} [limit] The one that was reached.
 * @property {number} [halt] The argument of `halt/1`.
 * @property {{diagnostic: Diagnostic, ball: string, formal?: string}} [exception] `formal` is that of `error/2`.
 */

/**
 * @typedef {object} Why
 * @property {string} text The whole explanation.
 * @property {string} [html] A page for the proofs, or for the failure.
 * @property {string[]} details What the page leaves out: conflicting constraints, or a probability's shares.
 * @property {string} [stoppage] Where the search was, if a loop, a limit or an exception stopped it.
 * @property {Ending} ending
 */

/** @typedef {{level: number, answers: Answer[], ending: Ending}} Level */

/** A text has errors, a goal or a layer is wrong, or an exception or a limit has ended a search. */
export class PrologError extends Error {
  /** @param {Diagnostic[]} diagnostics */
  constructor(diagnostics) {
    const lines = diagnostics.map(({ place, message }) =>
      place ? `${place.file}:${place.line}:${place.column}: ${message}` : message,
    );
    super(lines.join("\n"));
    this.name = "PrologError";
    this.diagnostics = diagnostics;
  }
}

let isReady = false;

/**
 * Must finish before anything else is used.
 * @param {WebAssembly.Module | BufferSource} [module] By default, `mi.wasm` beside this file.
 */
export async function init(module) {
  const url = new URL("mi.wasm", import.meta.url);
  const read = async () => (url.protocol === "file:" ? (await import("node:fs/promises")).readFile(url) : url);
  await instantiate({ module_or_path: module ?? (await read()) });
  isReady = true;
}

/** @typedef {[expected: string, isValid: (value: any) => boolean]} Check */
/** @type {Check} */
const TEXT = ["a string", (value) => typeof value === "string"];
/** @type {Check} */
const CALLBACK = ["a function", (value) => typeof value === "function"];
/** @type {Check} */
const COUNT = ["a whole number above 0 and below 2^32", (value) => value > 0 && value === value >>> 0];
/** @type {Record<string, Check>} */
const LIMITS = {
  timeout: ["a number of seconds above 0", (value) => typeof value === "number" && value > 0],
  maxCalls: ["a whole number, 0 or more", (value) => Number.isSafeInteger(value) && value >= 0],
  maxMemory: ["from 2^20 to 2^30 bytes", (value) => COUNT[1](value) && value >= 2 ** 20 && value <= 2 ** 30],
};
/** @type {Record<string, Check>} */
const OPTIONS = {
  ...LIMITS,
  layers: ["an array of strings", (value) => Array.isArray(value) && value.every(TEXT[1])],
  width: COUNT,
};
/** @type {Record<string, Check>} */
const SETTINGS = {
  iso: ["true or false", (value) => typeof value === "boolean"],
  write: CALLBACK,
  report: CALLBACK,
  ask: CALLBACK,
};

/**
 * @template T
 * @param {string} name
 * @param {T} value
 * @param {Check} check
 */
function checked(name, value, [expected, isValid]) {
  if (!isValid(value)) throw new TypeError(`${name} must be ${expected}`);
  return value;
}

/**
 * The options that have a value.
 * @param {object} options
 * @param {Record<string, Check>} checks
 */
function checkedOptions(options, checks) {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (Object.hasOwn(checks, name)) checked(name, value, checks[name]);
    else throw new TypeError(`there is no option ${name}; the options are ${Object.keys(checks).join(", ")}`);
  }
  return Object.fromEntries(given);
}

/** What callbacks have thrown. It waits here until the machine has come to a stop. @type {unknown[]} */
const thrown = [];

/**
 * @template T
 * @param {() => T} callback
 */
function contained(callback) {
  try {
    if (!thrown.length) return callback();
  } catch (error) {
    thrown.push(error);
  }
}

/**
 * @template T
 * @param {() => T} call
 */
function enter(call) {
  try {
    const result = call();
    if (!thrown.length) return result;
  } catch (error) {
    thrown.push(Array.isArray(error) ? new PrologError(error) : error);
  }
  throw thrown.splice(0)[0];
}

/** @type {(found: any) => Answer} */
const toAnswer = (found) => ({ ...found, bindings: Object.fromEntries(found.bindings) });

/**
 * Answers, found as they are asked for. `next` throws if an exception or a limit ends the search.
 * @typedef {IterableIterator<Answer> & {mayHaveMore: boolean, ending?: Ending, finish(): Ending}} Search
 */

/** A program. A query never changes it. */
export class Prolog {
  #engine;

  /** @param {Settings} [settings] */
  constructor(settings = {}) {
    if (!isReady) throw new Error("mi is not loaded yet: await init() first");
    /** @type {Settings} */
    const { iso = false, write, report, ask } = checkedOptions(settings, SETTINGS);
    this.#engine = new Engine(iso, {
      /** @type {(text: string, isError: boolean) => boolean} */
      write(text, isError) {
        contained(() => write?.(text, isError ? "error" : "output"));
        return !thrown.length;
      },
      report: (/** @type {Diagnostic} */ diagnostic) => contained(() => report?.(diagnostic)),
      ask: (/** @type {string} */ prompt) =>
        contained(() => {
          const reply = ask?.(prompt);
          return reply === undefined ? reply : checked("a reply", reply, TEXT);
        }),
    });
  }

  /**
   * Adds a text's clauses and runs its directives. If it has errors, the program stays as it was.
   * Loading a name again replaces the clauses that came from it.
   * @param {string} name
   * @param {string} text
   * @param {Limits} [limits]
   */
  load(name, text, limits = {}) {
    const options = checkedOptions(limits, LIMITS);
    enter(() => this.#engine.load(checked("the name", name, TEXT), checked("the text", text, TEXT), options));
  }

  /**
   * @param {string} goal
   * @param {Options} [options]
   * @returns {Search}
   */
  query(goal, options = {}) {
    const running = enter(() => this.#engine.search(checked("the goal", goal, TEXT), checkedOptions(options, OPTIONS)));
    /** @type {Search} */
    const search = {
      mayHaveMore: true,
      [Symbol.iterator]: () => search,
      next() {
        if (search.ending) return { done: true, value: undefined };
        const found = enter(() => running.advance());
        search.mayHaveMore = running.mayHaveMore();
        if (found) return { done: false, value: toAnswer(found) };
        const { exception, limit } = search.finish();
        if (exception) throw new PrologError([exception.diagnostic]);
        if (limit) throw new PrologError([{ severity: "error", message: limit }]);
        return search.next();
      },
      return: () => (search.finish(), search.next()),
      finish() {
        search.mayHaveMore = false;
        return (search.ending ??= enter(() => running.finish()));
      },
    };
    return search;
  }

  /**
   * Explains the first answer, or as many as `answers` says; or else the failure, the loop or the exception.
   * @param {string} goal
   * @param {Options & {answers?: number}} [options]
   * @returns {Why}
   */
  why(goal, options = {}) {
    const given = checkedOptions(options, { ...OPTIONS, answers: COUNT });
    return enter(() => this.#engine.why(checked("the goal", goal, TEXT), given));
  }

  /**
   * Runs a goal under 0, 1, 2, ... interpreters, each running the next, until a level does not finish.
   * @param {string} goal
   * @param {Limits} [limits]
   * @returns {Generator<Level, void>}
   */
  *tower(goal, limits = {}) {
    const climb = enter(() => this.#engine.tower(checked("the goal", goal, TEXT), checkedOptions(limits, LIMITS)));
    try {
      for (let found; (found = enter(() => climb.advance())); ) {
        yield { ...found, answers: found.answers.map(toAnswer) };
      }
    } finally {
      climb.free();
    }
  }
}
