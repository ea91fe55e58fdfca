// Carries out one task. It cannot hear the page while Prolog runs, so the page stops it by ending it.

import { init, Prolog, PrologError } from "../api/mi.js";
import { FILE } from "./sheet.js";

/**
 * @typedef {"run" | "why" | "tower"} Action What the reader can ask for.
 * @typedef {{prompt: string, line: string}} Reply
 *
 * @typedef {object} Task
 * @property {Action | "check" | "diagnose"} action `check` only loads, and `diagnose` looks for a loop.
 * @property {import("./sheet.js").Sheet} sheet
 * @property {Reply[]} replies Those that the reader has given so far.
 * @property {number} wanted How many answers to find.
 * @property {number} [width] The columns that reports may take.
 *
 * @typedef {{type: "output", text: string, stream: "output" | "error"}
 *   | {type: "diagnostic", diagnostic: import("../api/mi.js").Diagnostic}
 *   | {type: "answer", answer: import("../api/mi.js").Answer}
 *   | {type: "level", level: import("../api/mi.js").Level}
 *   | {type: "reply", reply: Reply}
 *   | {type: "question", prompt: string}
 *   | {type: "why", why: import("../api/mi.js").Why}
 *   | {type: "ending", ending: import("../api/mi.js").Ending}
 *   | {type: "loaded" | "paused" | "done"}} News
 */

const MAX_MEMORY = 256 << 20;
const MOST_OUTPUT = 50_000;
const MOST_DIAGNOSTICS = 100;
const TOP_LEVEL = 3;
/** The seconds for the tasks that the reader has not asked for. @type {Partial<Record<Task["action"], number>>} */
const TIMEOUTS = { check: 1, diagnose: 2 };

/** @param {News} news */
const tell = (news) => postMessage(news);

/** @returns {Promise<any>} */
const nextMessage = () => new Promise((resolve) => (onmessage = ({ data }) => resolve(data)));

let room = MOST_OUTPUT;
/** @type {Set<string>} */
const reported = new Set();

/**
 * @param {string} text
 * @param {"output" | "error"} stream
 */
function write(text, stream) {
  if (room < 0) return;
  tell({ type: "output", text: text.slice(0, room), stream });
  room -= text.length;
  if (room < 0) tell({ type: "output", text: "\n(the rest of the output is not shown)\n", stream: "error" });
}

/** @param {import("../api/mi.js").Diagnostic} diagnostic */
function report(diagnostic) {
  const key = JSON.stringify(diagnostic);
  if (reported.has(key) || reported.size >= MOST_DIAGNOSTICS) return;
  reported.add(key);
  tell({ type: "diagnostic", diagnostic });
}

/**
 * At a new question the page ends the worker, and later starts the task again with one more reply.
 * @param {Reply[]} unused
 * @param {string} prompt
 */
function ask(unused, prompt) {
  const position = unused.findIndex((reply) => reply.prompt === prompt);
  const [reply] = position < 0 ? [] : unused.splice(position, 1);
  tell(reply ? { type: "reply", reply } : { type: "question", prompt });
  return reply?.line;
}

/**
 * @param {import("../api/mi.js").Search} search
 * @param {number} wanted
 */
async function offer(search, wanted) {
  let found = 0;
  try {
    for (const answer of search) {
      tell({ type: "answer", answer });
      if (++found < wanted || !search.mayHaveMore) continue;
      tell({ type: "paused" });
      wanted = await nextMessage();
    }
  } catch (error) {
    if (!(error instanceof PrologError)) throw error;
  }
  tell({ type: "ending", ending: search.finish() });
}

/** @param {Task} task */
async function carryOut({ action, sheet: { program, goal, layers }, replies, wanted, width }) {
  const prolog = new Prolog({ write, report, ask: (prompt) => ask(replies, prompt) });
  const limits = { maxMemory: MAX_MEMORY, timeout: TIMEOUTS[action] };
  prolog.load(FILE, program, limits);
  const options = { ...limits, layers, width };
  if (action === "check" || (!goal.trim() && !layers.includes("probability"))) tell({ type: "loaded" });
  else if (action === "run") await offer(prolog.query(goal, { ...limits, layers }), wanted);
  else if (action === "why") tell({ type: "why", why: prolog.why(goal, options) });
  else if (action === "diagnose") tell({ type: "why", why: prolog.why(goal, { ...options, answers: wanted }) });
  else if (layers.length) report({ severity: "error", message: "the tower has no layers", hint: "switch them off" });
  else {
    for (const level of prolog.tower(goal, limits)) {
      tell({ type: "level", level });
      if (level.level === TOP_LEVEL) break;
    }
  }
}

nextMessage()
  .then(async (/** @type {{module: WebAssembly.Module, task: Task}} */ { module, task }) => {
    await init(module);
    await carryOut(task);
  })
  .catch((error) => {
    if (error instanceof PrologError) error.diagnostics.forEach(report);
    else report({ severity: "error", message: `mi has stopped: ${error}` });
  })
  .finally(() => tell({ type: "done" }));
