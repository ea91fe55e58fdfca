// Connects the page's controls.

import { find, make } from "./dom.js";
import { Editor } from "./editor.js";
import { EXAMPLES } from "./examples.js";
import { Job } from "./job.js";
import { chooseLayers, chosenLayers } from "./layers.js";
import { Session } from "./session.js";
import { FILE, fromFragment, restore, save, toFragment } from "./sheet.js";
import * as transcript from "./transcript.js";

const CHECK_AFTER_MILLISECONDS = 500;
/** @type {Partial<Record<import("./session.js").Phase, string>>} */
const STATUS = { running: "Running…", diagnosing: "Looking for a loop…" };

const button = (/** @type {string} */ id) => find(id, HTMLButtonElement);
const goal = find("goal", HTMLInputElement);
const reply = find("reply", HTMLInputElement);
const question = find("question", HTMLFormElement);
const examples = find("examples", HTMLSelectElement);
const notice = find("notice", HTMLElement);
const banner = find("foreign", HTMLElement);
const editor = new Editor(find("editor", HTMLElement), () => {
  examples.selectedIndex = 0;
  keep();
  checkSoon();
});

/** @type {Session | undefined} */
let session;
/** @type {import("./session.js").Phase} */
let phase = "ended";
/** @type {Job | undefined} */
let check;
let checkTimer = 0;

const currentSheet = () => ({ program: editor.text, goal: goal.value, layers: chosenLayers() });

/** Whether the program came from a link, and the reader has not yet run it. */
const isForeign = () => !banner.hidden;

function keep() {
  const isKept = save(currentSheet(), isForeign());
  notice.textContent = isKept ? "" : "This browser does not keep the program. Share makes a link that does.";
  // The link no longer says what is on the page, and a reload would bring it back.
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

function cancelCheck() {
  clearTimeout(checkTimer);
  check?.stop();
}

/** Loading runs directives, so a program from a link is not checked. */
function checkSoon() {
  cancelCheck();
  if (isForeign()) return;
  checkTimer = window.setTimeout(() => {
    /** @type {import("../api/mi.js").Diagnostic[]} */
    const found = [];
    check = new Job({ action: "check", sheet: currentSheet(), replies: [], wanted: 0 }, (news) => {
      if (news.type === "diagnostic") found.push(news.diagnostic);
      if (news.type === "done") editor.underline(found);
    });
  }, CHECK_AFTER_MILLISECONDS);
}

/**
 * @param {import("./session.js").Phase} next
 * @param {string} [prompt]
 */
function showPhase(next, prompt = "") {
  const hadFocus = document.activeElement?.closest("#more, #question, #stop");
  phase = next;
  document.body.dataset.phase = phase;
  find("status", HTMLElement).textContent = STATUS[phase] ?? "";
  find("prompt", HTMLElement).textContent = prompt;
  button("stop").disabled = phase === "ended";
  question.hidden = phase !== "asking";
  // While the next answer is sought, its button stays, and so keeps the focus.
  if (phase !== "running") find("more", HTMLElement).hidden = phase !== "paused";
  if (phase === "asking") reply.focus();
  else if (phase === "paused" && !hadFocus && !document.activeElement?.closest("#editor")) button("next").focus();
  else if (phase === "ended" && hadFocus) goal.focus({ preventScroll: true });
}

/** @param {import("./worker.js").Action} action */
function start(action) {
  // Why explains the run that the reader has just seen, so it asks nothing twice.
  const replies = action === "why" && session?.isCurrent ? session.task.replies : [];
  session?.end();
  cancelCheck();
  banner.hidden = true;
  keep();
  editor.underline([]);
  const task = { action, sheet: currentSheet(), replies, wanted: 1, width: transcript.columns() };
  session = new Session(task, editor, showPhase);
}

function stop() {
  if (phase !== "ended" && phase !== "diagnosing") transcript.say("note", "Stopped.");
  if (phase === "running") session?.diagnose();
  else session?.end();
}

/** @param {import("./sheet.js").Sheet & {isForeign?: boolean}} sheet */
function open(sheet) {
  session?.end();
  session = undefined;
  transcript.clear();
  banner.hidden = !sheet.isForeign;
  editor.text = sheet.program;
  goal.value = sheet.goal;
  chooseLayers(sheet.layers);
  checkSoon();
}

async function openLink() {
  if (!location.hash) return;
  const sheet = await fromFragment(location.hash.slice(1));
  if (sheet) open({ ...sheet, isForeign: true });
  notice.textContent = sheet ? "" : "The link is damaged or cut short, so its program could not be read.";
}

async function share() {
  try {
    history.replaceState(null, "", `#${await toFragment(currentSheet())}`);
  } catch (error) {
    notice.textContent = `There is no link: ${error instanceof Error ? error.message : error}.`;
    return;
  }
  const isCopied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  notice.textContent = isCopied ? "The link has been copied." : "The link is in the address bar.";
}

examples.append(...EXAMPLES.map(({ title }) => make("option", {}, title)));
examples.onchange = () => {
  const example = EXAMPLES.find(({ title }) => title === examples.value);
  if (!example) return;
  open(example.sheet);
  start(example.action);
};
find("query", HTMLFormElement).onsubmit = (event) => (event.preventDefault(), start("run"));
find("query", HTMLFormElement).oninput = keep;
question.addEventListener("submit", (event) => {
  event.preventDefault();
  session?.reply(reply.value);
  reply.value = "";
});
button("why").onclick = () => start("why");
button("tower").onclick = () => start("tower");
button("stop").onclick = stop;
button("next").onclick = () => phase === "paused" && session?.more(1);
button("next-ten").onclick = () => phase === "paused" && session?.more(10);
button("share").onclick = share;
window.onhashchange = openLink;
document.onkeydown = (event) => {
  if (event.key === "Escape" && !event.defaultPrevented) stop();
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey || (event.shiftKey && event.target === goal))) return;
  event.preventDefault();
  start(event.shiftKey ? "why" : "run");
};
window.addEventListener("message", (event) => {
  if (!transcript.isFromPage(event) || !session?.isCurrent) return;
  const { chosenClause } = event.data;
  editor.markClause(chosenClause?.origin?.startsWith(`${FILE}:`) ? chosenClause : undefined);
});

open(restore() ?? EXAMPLES[0].sheet);
openLink();
