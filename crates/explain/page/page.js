// @ts-check
// Shows an explanation as a tree. Only the rows in view are in the document, so size costs little.
"use strict";

/**
 * @typedef {object} Step
 * @property {keyof typeof KINDS} kind
 * @property {string[]} says Words, a value, words, and so on.
 * @property {string} [goal] The goal as Prolog, unless `says` is that already.
 * @property {string} [aside] A remark or a confidence.
 * @property {string} [origin] File and line.
 * @property {number} [clause] A position in `Data.clauses`.
 * @property {number[]} [children] Positions in `Data.steps`.
 *
 * @typedef {object} Clause
 * @property {number} first The number of its first line.
 * @property {number} marked The number of the line that the step points to.
 * @property {string[]} lines
 *
 * @typedef {object} Change
 * @property {string} says In the program's wordings, where it has any.
 * @property {string} prolog
 * @property {string} [origin] The file and line of the fact that goes.
 *
 * @typedef {object} WhatIf
 * @property {string} heading
 * @property {Change[][]} sets Each would reverse the outcome.
 * @property {string[]} notes Why the search for them is incomplete.
 *
 * @typedef {object} Data
 * @property {string} title
 * @property {{heading: string, roots: number[]}[]} sections
 * @property {Step[]} steps
 * @property {Clause[]} clauses
 * @property {WhatIf} [whatIf]
 *
 * @typedef {object} Row A place in the tree. A shared step has its children at its first place only.
 * @property {number} index Its position in `rows`, which are in reading order.
 * @property {Step} [step] Missing from a heading.
 * @property {string} [heading]
 * @property {number} level
 * @property {Row} [parent]
 * @property {Row} [original] The first place of a shared step.
 * @property {number} end The index after its last descendant.
 * @property {boolean} open
 */

const KINDS = {
  rule: "Follows from a rule",
  fact: "A fact",
  builtin: "Worked out by a built-in",
  negation: "Holds because its opposite cannot be proved",
  aggregate: "Gathered from every answer",
  asked: "Given as a reply",
  woken: "A delayed goal that has woken",
  failed: "Fails",
};
const ROW_HEIGHT = 28;
const INDENT = 20;
const FIRST_ROWS = 40;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const tree = byId("tree");
const searchBox = /** @type {HTMLInputElement} */ (byId("search"));
/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");
const rows = layOut();

/** @type {Row[]} */
let visible = [];
/** @type {Row | undefined} */
let chosen = rows.find((row) => row.step);
/** @type {Set<Row>} */
let matches = new Set();
let showsProlog = false;

/** @returns {Row[]} */
function layOut() {
  /** @type {Row[]} */
  const all = [];
  /** @type {Row[]} */
  const firstPlaces = new Array(data.steps.length);
  for (const { heading, roots } of data.sections) {
    if (heading) all.push({ index: all.length, heading, level: 0, end: all.length + 1, open: false });
    /** @type {[number, Row | undefined][]} */
    const pending = roots.map((root) => [root, undefined]);
    pending.reverse();
    for (let next; (next = pending.pop()); ) {
      const [position, parent] = next;
      const step = data.steps[position];
      const children = step.children ?? [];
      const original = children.length ? firstPlaces[position] : undefined;
      const level = parent ? parent.level + 1 : 0;
      const row = { index: all.length, step, level, parent, original, end: all.length + 1, open: false };
      all.push(row);
      if (original) continue;
      firstPlaces[position] = row;
      for (let i = children.length - 1; i >= 0; i--) pending.push([children[i], row]);
    }
  }
  for (let i = all.length - 1; i >= 0; i--) {
    const { parent, end } = all[i];
    if (parent) parent.end = Math.max(parent.end, end);
  }
  return all;
}

/** @param {Row} row */
const hasChildren = (row) => row.end > row.index + 1;

/** Opens a screenful: the way to each failure first, and then level by level. */
function openFirstRows() {
  const queue = rows.filter((row) => !row.parent);
  let room = FIRST_ROWS - queue.length;
  for (let row; (row = queue.shift()); ) {
    const count = row.step?.children?.length ?? 0;
    if (!hasChildren(row) || (row.parent && count > room)) continue;
    row.open = true;
    room -= count;
    if (room <= 0) return;
    const children = [];
    for (let i = row.index + 1; i < row.end; i = rows[i].end) children.push(rows[i]);
    queue.unshift(...children.filter((child) => child.step?.kind === "failed"));
    if (row.step?.kind === "aggregate") continue;
    queue.push(...children.filter((child) => child.step?.kind !== "failed"));
  }
}

/**
 * Text only ever enters the page as text nodes.
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @param {Step} step */
function statement(step) {
  if (step.goal === undefined) return element("span", "says code", step.says.join(""));
  if (showsProlog) return element("span", "says code", step.goal);
  return element("span", "says", ...step.says.map((part, i) => (i % 2 ? element("b", "", part) : part)));
}

/**
 * @param {Row} row
 * @param {number} leftmost The level that is drawn at the left edge.
 */
function drawRow(row, leftmost) {
  const { step } = row;
  if (!step) return element("div", "row heading", row.heading ?? "");
  const guides = element("span", "guides");
  guides.style.width = `${Math.max(0, row.level - leftmost) * INDENT}px`;
  const line = element(
    "div",
    `row ${step.kind}${matches.has(row) ? " match" : ""}`,
    guides,
    element("span", "toggle"),
    element("span", "mark", step.kind === "failed" ? "✗" : "✓"),
    statement(step),
    element("span", "note", row.original ? "as above ↑" : (step.aside ?? "")),
    element("span", "origin", step.origin ?? ""),
  );
  line.id = `row-${row.index}`;
  line.dataset.index = String(row.index);
  line.role = "treeitem";
  line.ariaLevel = String(row.level + 1);
  line.ariaSelected = String(row === chosen);
  if (hasChildren(row)) line.ariaExpanded = String(row.open);
  return line;
}

function draw() {
  const first = Math.floor(tree.scrollTop / ROW_HEIGHT);
  const inView = visible.slice(first, first + Math.ceil(tree.clientHeight / ROW_HEIGHT) + 1);
  // Deep in a recursion the tree slides left, and narrows if the rows in view span many levels.
  const levels = inView.map((row) => row.level);
  const fitting = Math.floor(tree.clientWidth / 2 / INDENT);
  const [least, most] = [Math.min(...levels), Math.max(...levels)];
  const leftmost = Math.max(0, Math.min(least, most - fitting));
  const squeeze = Math.min(1, fitting / (most - leftmost || 1));
  const lines = inView.map((row, i) => {
    const line = drawRow(row, row.level - (row.level - leftmost) * squeeze);
    line.style.top = `${(first + i) * ROW_HEIGHT}px`;
    return line;
  });
  byId("rows").replaceChildren(...lines);
}

/** Works out which rows show, after some have been folded or unfolded. */
function refold() {
  visible = [];
  for (let i = 0; i < rows.length; i = rows[i].open ? i + 1 : rows[i].end) visible.push(rows[i]);
  byId("rows").style.height = `${visible.length * ROW_HEIGHT}px`;
}

/** @param {string} text */
function highlighted(text) {
  const token = /(%.*|0'.|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\b[A-Z_]\w*|\b\d+(?:\.\d+)?)/;
  /** @type {[RegExp, string][]} */
  const classes = [[/^%/, "comment"], [/^\d/, "number"], [/^['"]/, "quoted"], [/^/, "variable"]];
  /** @param {string} part */
  const classOf = (part) => classes.find(([start]) => start.test(part))?.[1] ?? "";
  return text.split(token).map((part, i) => (i % 2 ? element("span", classOf(part), part) : part));
}

/** @param {Clause} clause */
function listing({ first, marked, lines }) {
  return lines.map((text, i) => {
    const line = element("div", first + i === marked ? "line marked" : "line", ...highlighted(text));
    line.dataset.number = String(first + i);
    return line;
  });
}

/**
 * @param {Row} row
 * @param {Step} step
 */
function describe(row, step) {
  byId("kind").textContent = KINDS[step.kind];
  byId("kind").className = step.kind;
  byId("says").replaceChildren(statement(step));
  byId("aside").textContent = step.aside ?? "";
  byId("goal-part").hidden = step.goal === undefined || showsProlog;
  byId("goal").replaceChildren(...highlighted(step.goal ?? ""));
  byId("source-part").hidden = step.clause === undefined;
  byId("origin").textContent = step.origin ?? "";
  byId("source").replaceChildren(...(step.clause === undefined ? [] : listing(data.clauses[step.clause])));
  const path = [];
  for (let above = row.parent; above?.step && path.length < 8; above = above.parent) {
    const [target, button] = [above, element("button", "", "↑ ", statement(above.step))];
    button.onclick = () => (choose(target), tree.focus());
    path.push(element("li", "", button));
  }
  byId("path-part").hidden = !path.length;
  byId("path").replaceChildren(...path);
}

/**
 * Tells a page that frames this one, such as the playground, where the step's clause is.
 * @param {Step} step
 */
function announce({ origin, clause }) {
  const shown = clause === undefined ? undefined : data.clauses[clause];
  const lines = shown && { origin, first: shown.first, last: shown.first + shown.lines.length - 1 };
  window.parent.postMessage({ chosenClause: lines }, "*");
}

function drawWhatIf() {
  if (!data.whatIf) return;
  const { heading, sets, notes } = data.whatIf;
  /** @type {(change: Change, position: number) => HTMLElement} */
  const line = ({ says, prolog, origin }, position) => {
    const text = `${position ? "and " : ""}${showsProlog ? prolog : says}`;
    const style = showsProlog || says === prolog ? "change code" : "change";
    return element("div", "", element("span", style, text), element("span", "origin", origin ?? ""));
  };
  const list = element("ul", "", ...sets.map((set) => element("li", "", ...set.map(line))));
  byId("what-if").replaceChildren(element("h3", "", heading), list, ...notes.map((note) => element("p", "", note)));
  byId("what-if").hidden = false;
}

/**
 * Chooses a row, and brings it into view.
 * @param {Row | undefined} row
 */
function choose(row) {
  if (row?.step) {
    chosen = row;
    for (let above = row.parent; above; above = above.parent) above.open = true;
    describe(row, row.step);
    announce(row.step);
    tree.setAttribute("aria-activedescendant", `row-${row.index}`);
  }
  refold();
  const top = chosen ? visible.indexOf(chosen) * ROW_HEIGHT : 0;
  const lowest = top + 2 * ROW_HEIGHT - tree.clientHeight;
  tree.scrollTop = Math.min(top - ROW_HEIGHT, Math.max(tree.scrollTop, lowest));
  draw();
}

/** @param {Row} row */
function toggle(row) {
  row.open = !row.open;
  choose(row.original ?? row);
}

/**
 * @param {Row[]} some
 * @param {boolean} open
 */
function setOpen(some, open) {
  for (const row of some) row.open = open;
  while (!open && chosen?.parent) chosen = chosen.parent;
  choose(chosen);
}

/** @param {number} distance In rows, downwards. */
function move(distance) {
  const steps = visible.filter((row) => row.step);
  const target = (chosen ? steps.indexOf(chosen) : 0) + distance;
  choose(steps[Math.max(0, Math.min(steps.length - 1, target))]);
}

function search() {
  const wanted = searchBox.value.trim().toLowerCase();
  /** @param {Step} step */
  const text = (step) => [step.says.join(""), step.goal, step.aside, step.origin].join("\n").toLowerCase();
  matches = new Set(wanted ? rows.filter((row) => row.step && text(row.step).includes(wanted)) : []);
  goToMatch(0);
}

/** @param {-1 | 0 | 1} direction With 0, the chosen row will do. */
function goToMatch(direction) {
  const found = [...matches];
  const from = (chosen?.index ?? 0) + direction;
  const next = direction < 0 ? found.findLast((row) => row.index <= from) : found.find((row) => row.index >= from);
  const row = next ?? found.at(direction < 0 ? -1 : 0);
  const count = row ? `${found.indexOf(row) + 1} of ${found.length}` : "no match";
  byId("found").textContent = searchBox.value.trim() ? count : "";
  choose(row);
}

function switchProlog() {
  showsProlog = !showsProlog;
  byId("prolog").ariaPressed = String(showsProlog);
  drawWhatIf();
  choose(chosen);
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

/** @type {Record<string, (row: Row) => void>} */
const KEYS = {
  ArrowDown: () => move(1),
  ArrowUp: () => move(-1),
  PageDown: () => move(Math.floor(tree.clientHeight / ROW_HEIGHT)),
  PageUp: () => move(-Math.floor(tree.clientHeight / ROW_HEIGHT)),
  Home: () => move(-Infinity),
  End: () => move(Infinity),
  ArrowRight: (row) => (row.original || !row.open ? toggle(row) : move(Number(hasChildren(row)))),
  ArrowLeft: (row) => (row.open && hasChildren(row) ? toggle(row) : choose(row.parent)),
  Enter: toggle,
  " ": toggle,
  "*": (row) => setOpen(rows.slice(row.index, row.end), true),
  "/": () => (searchBox.focus(), searchBox.select()),
  n: () => goToMatch(1),
  N: () => goToMatch(-1),
  p: switchProlog,
  t: switchTheme,
};
Object.assign(KEYS, { j: KEYS.ArrowDown, k: KEYS.ArrowUp, h: KEYS.ArrowLeft, l: KEYS.ArrowRight });

document.onkeydown = (event) => {
  const { key, target } = event;
  const pressesButton = target instanceof HTMLButtonElement && (key === "Enter" || key === " ");
  if (event.ctrlKey || event.metaKey || event.altKey || pressesButton) return;
  if (target !== searchBox && chosen && Object.hasOwn(KEYS, key)) KEYS[key](chosen);
  else if (target === searchBox && key === "Enter") goToMatch(event.shiftKey ? -1 : 1);
  else if (target === searchBox && (key === "Escape" || key === "ArrowDown")) tree.focus();
  else return;
  event.preventDefault();
};
tree.onclick = (/** @type {MouseEvent} */ event) => {
  const target = /** @type {HTMLElement} */ (event.target);
  const row = rows[Number(target.closest(".row")?.getAttribute("data-index") ?? NaN)];
  if (row && (target.matches(".toggle") || event.detail === 2)) toggle(row);
  else choose(row);
};
tree.onscroll = draw;
// A frame may get its first size after this script has run, and with no `resize` event.
new ResizeObserver(draw).observe(tree);
searchBox.oninput = search;
byId("unfold").onclick = () => setOpen(rows, true);
byId("fold").onclick = () => setOpen(rows, false);
byId("prolog").onclick = switchProlog;
byId("theme").onclick = switchTheme;

document.title = byId("title").textContent = data.title;
byId("count").textContent = `${data.steps.length.toLocaleString("en")} step${data.steps.length === 1 ? "" : "s"}`;
byId("prolog").hidden =
  data.steps.every((step) => step.goal === undefined) &&
  (data.whatIf?.sets.flat() ?? []).every((change) => change.says === change.prolog);
drawWhatIf();
openFirstRows();
choose(chosen);
// In a frame, the focus is for the outer page to give.
if (window.parent === window) tree.focus();
else window.addEventListener("focus", () => tree.focus({ preventScroll: true }), { once: true });
