// Shows what comes of a goal.

import { find, make } from "./dom.js";
import { FILE } from "./sheet.js";

const log = find("log", HTMLElement);
const results = find("results", HTMLElement);

let isScrollDue = false;

function scrollSoon() {
  if (isScrollDue) return;
  isScrollDue = true;
  requestAnimationFrame(() => {
    isScrollDue = false;
    // A report is read from its start, and a stream at its end.
    const report = log.querySelector(".report, .details, iframe");
    results.scrollTop = report instanceof HTMLElement ? report.offsetTop - 48 : log.scrollHeight;
  });
}

/** @param {HTMLElement} entry */
function add(entry) {
  log.append(entry);
  scrollSoon();
}

/** How many characters fit on a line of a report. */
export function columns() {
  const [CHARACTER_PIXELS, PADDING_PIXELS, FEWEST] = [8, 56, 30];
  return Math.max(FEWEST, Math.floor((log.clientWidth - PADDING_PIXELS) / CHARACTER_PIXELS));
}

/**
 * @param {"answer" | "false" | "note" | "proof" | "report" | "details"} kind
 * @param {string} text
 */
export function say(kind, text) {
  add(make("pre", { className: kind }, text.trimEnd()));
}

export function clear() {
  log.replaceChildren();
}

/**
 * @param {string} text
 * @param {"output" | "error"} stream
 */
export function write(text, stream) {
  const className = `stream-${stream}`;
  if (log.lastElementChild?.className === className) log.lastElementChild.append(text);
  else log.append(make("pre", { className }, text));
  scrollSoon();
}

/**
 * @param {import("../api/mi.js").Diagnostic} diagnostic
 * @param {import("./editor.js").Editor} editor
 */
export function showDiagnostic({ severity, message, hint, place }, editor) {
  const entry = make("div", { className: `diagnostic ${severity}` });
  if (place?.file === FILE) entry.append(make("button", { onclick: () => editor.goTo(place) }, `line ${place.line}`));
  else if (place?.file === "query") entry.append(make("b", {}, `goal, column ${place.column}`));
  entry.append(message, ...(hint ? [make("small", {}, hint)] : []));
  add(entry);
}

/** @param {import("../api/mi.js").Answer} answer */
export function showAnswer({ text, proof }) {
  say("answer", text);
  if (proof) say("proof", proof);
}

/**
 * @param {"th" | "td"} tag
 * @param {string[]} cells
 */
const row = (tag, cells) => make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));

let callsBelow = 0;

/**
 * Every level has the same answers, so they are shown once, above the table.
 * @param {import("../api/mi.js").Level} level
 */
export function showLevel({ level, answers, ending: { calls, seconds } }) {
  const MOST_ANSWERS = 100;
  if (level === 0) {
    answers.slice(0, MOST_ANSWERS).forEach(showAnswer);
    add(make("table", {}, row("th", ["level", "answers", "calls", "ratio", "seconds"])));
  }
  const counts = [level, answers.length, calls].map((count) => count.toLocaleString("en"));
  const ratio = level && callsBelow ? (calls / callsBelow).toFixed(1) : "";
  log.querySelector("table")?.append(row("td", [...counts, ratio, seconds.toFixed(3)]));
  callsBelow = calls;
}

/** @param {string} html */
export function showPage(html) {
  const frame = make("iframe", { title: "Explanation" });
  // Without `allow-same-origin`, the page can reach nothing of this one.
  frame.sandbox.add("allow-scripts");
  // The playground shows the goal already, and has no theme but the system's.
  frame.srcdoc = `${html}<style>h1, #theme, #found:empty { display: none }</style>`;
  frame.onload = () => document.activeElement?.closest("#query") && frame.contentWindow?.focus();
  add(frame);
}

/** @param {MessageEvent} event */
export const isFromPage = ({ source }) => source === log.querySelector("iframe")?.contentWindow;
