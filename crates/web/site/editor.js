// The editor of the program, with its diagnostics and the clause of the chosen step.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { highlighting } from "./highlighting.js";
import { FILE } from "./sheet.js";

/** @type {import("@codemirror/state").StateEffectType<import("@codemirror/view").DecorationSet>} */
const setMarks = StateEffect.define();
const marks = StateField.define({
  create: () => Decoration.none,
  update: (old, { docChanged, effects }) =>
    effects.find((effect) => effect.is(setMarks))?.value ?? (docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  #view;

  /**
   * @param {HTMLElement} parent
   * @param {() => void} onEdit Hears of the reader's own changes.
   */
  constructor(parent, onEdit) {
    this.#view = new EditorView({
      parent,
      extensions: [
        [lintGutter(), lineNumbers(), history(), bracketMatching(), indentUnit.of("    "), highlighting, marks],
        // Ctrl-Enter runs the goal, and Tab leaves the editor.
        keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...lintKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Program" }),
        EditorView.updateListener.of(({ transactions }) => {
          if (transactions.some((own) => own.docChanged && !own.isUserEvent("replace"))) onEdit();
        }),
      ],
    });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  set text(insert) {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert }, userEvent: "replace" });
    this.#view.scrollDOM.scrollTop = 0;
    this.underline([]);
  }

  /** @param {number} number */
  #line(number) {
    const { doc } = this.#view.state;
    return doc.line(Math.max(1, Math.min(number, doc.lines)));
  }

  /**
   * Columns count code points, and the editor counts UTF-16 units.
   * @param {{line: number, column: number, length: number}} place
   */
  #range({ line, column, length }) {
    const { from, text } = this.#line(line);
    const after = (/** @type {number} */ count) => from + [...text].slice(0, count).join("").length;
    return { from: after(column - 1), to: after(column - 1 + length) };
  }

  /** @param {import("../api/mi.js").Diagnostic[]} diagnostics */
  underline(diagnostics) {
    const placed = diagnostics.flatMap(({ place, severity, message, hint }) =>
      place?.file === FILE ? { ...this.#range(place), severity, message: hint ? `${message}\n${hint}` : message } : [],
    );
    this.#view.dispatch(setDiagnostics(this.#view.state, placed));
  }

  /** @param {{line: number, column: number, length: number}} place */
  goTo(place) {
    this.#view.dispatch({ selection: { anchor: this.#range(place).from }, scrollIntoView: true });
    this.#view.focus();
  }

  /** @param {{first: number, last: number}} [lines] */
  markClause(lines) {
    const mark = Decoration.line({ class: "chosen-clause" });
    const numbers = lines ? Array.from({ length: lines.last - lines.first + 1 }, (_, i) => lines.first + i) : [];
    const ranges = numbers.map((number) => mark.range(this.#line(number).from));
    this.#view.dispatch({ effects: setMarks.of(Decoration.set(ranges)) });
    if (!ranges.length) return;
    // `scrollIntoView` would move the whole page too, and on a phone take the step out of sight.
    const { scrollDOM } = this.#view;
    const { top } = this.#view.lineBlockAt(ranges[0].from);
    const { bottom } = this.#view.lineBlockAt(ranges[ranges.length - 1].from);
    const isInView = top >= scrollDOM.scrollTop && bottom <= scrollDOM.scrollTop + scrollDOM.clientHeight;
    if (!isInView) scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
  }
}
