// One press of Run, Why or Tower, through its pauses and questions to its end.

import { Job } from "./job.js";
import * as transcript from "./transcript.js";

/** @typedef {"running" | "paused" | "asking" | "diagnosing" | "ended"} Phase */

export class Session {
  /** @type {Job | undefined} */
  #job;
  #found = 0;
  #prompt = "";
  /** @type {import("../api/mi.js").Diagnostic[]} */
  #diagnostics = [];
  #editor;
  #onPhase;

  /**
   * @param {import("./worker.js").Task} task
   * @param {import("./editor.js").Editor} editor
   * @param {(phase: Phase, prompt?: string) => void} onPhase
   */
  constructor(task, editor, onPhase) {
    this.task = task;
    this.#editor = editor;
    this.#onPhase = onPhase;
    this.#start();
  }

  /** Whether line numbers still mean in the editor what they meant to this session. */
  get isCurrent() {
    return this.#editor.text === this.task.sheet.program;
  }

  #start() {
    transcript.clear();
    this.#editor.markClause();
    this.#found = 0;
    this.#diagnostics = [];
    this.#job = new Job(this.task, (news) => this.#hear(news));
    this.#onPhase("running");
  }

  /** @param {number} count */
  more(count) {
    this.task.wanted = this.#found + count;
    this.#job?.resume(this.task.wanted);
    this.#onPhase("running");
  }

  /** @param {string} line */
  reply(line) {
    this.task.replies.push({ prompt: this.#prompt, line });
    this.#start();
  }

  end() {
    this.#job?.stop();
    this.#onPhase("ended");
  }

  /** Stops the search, and runs it again for a short time under the eyes of Why. */
  diagnose() {
    this.end();
    // The tower climbs only if the goal itself ends.
    if (this.task.action === "tower" && this.#found) return;
    this.#job = new Job({ ...this.task, action: "diagnose", wanted: this.#found + 1 }, (news) => {
      if (news.type === "why" && news.why.stoppage) transcript.say("report", news.why.stoppage);
      if (news.type === "diagnostic" && news.diagnostic.message.startsWith("loading stopped")) {
        transcript.say("note", "It was still loading. If a directive loops, take it out and give its goal to Why.");
      }
      if (news.type === "done" || news.type === "question") this.end();
    });
    this.#onPhase("diagnosing");
  }

  /** @param {import("../api/mi.js").Diagnostic} diagnostic */
  #show(diagnostic) {
    transcript.showDiagnostic(diagnostic, this.#editor);
    this.#diagnostics.push(diagnostic);
    if (this.isCurrent) this.#editor.underline(this.#diagnostics);
  }

  /** @param {import("../api/mi.js").Ending} ending */
  #conclude({ notes, exception, limit, halt }) {
    for (const note of notes) transcript.say("note", note);
    if (exception) this.#show(exception.diagnostic);
    if (limit) this.#show({ severity: "error", message: limit });
    if (halt !== undefined) transcript.say("note", `The program called halt(${halt}).`);
  }

  /** @param {import("./worker.js").News} news */
  #hear(news) {
    switch (news.type) {
      case "output":
        return transcript.write(news.text, news.stream);
      case "diagnostic":
        return this.#show(news.diagnostic);
      case "loaded":
        return transcript.say("note", "The program has loaded. Type a goal to ask it something.");
      case "answer":
        this.#found++;
        return transcript.showAnswer(news.answer);
      case "level":
        this.#found++;
        transcript.showLevel(news.level);
        return this.#conclude(news.level.ending);
      case "reply":
        return transcript.write(`${news.reply.prompt}${news.reply.line}\n`, "error");
      case "question":
        this.#prompt = news.prompt;
        return this.#onPhase("asking", news.prompt);
      case "why": {
        const { html, details, stoppage, ending } = news.why;
        this.#conclude(ending);
        for (const table of details) transcript.say("details", table);
        if (stoppage) transcript.say("report", stoppage);
        if (html) transcript.showPage(html);
        return;
      }
      case "ending":
        this.#conclude(news.ending);
        if (news.ending.limit) return this.diagnose();
        if (news.ending.halt !== undefined) return;
        if (news.ending.status === "false") transcript.say("false", "false");
        if (news.ending.status === "true") transcript.say("note", "No more answers.");
        return;
      case "paused":
        return this.#onPhase("paused");
      case "done":
        return this.end();
    }
  }
}
