// Colours Prolog in the editor.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

/** The first that matches names the token. @type {[RegExp, string | null][]} */
const TOKENS = [
  [/^%.*/, "comment"],
  [/^0'(?:\\.|''|.)/u, "number"],
  [/^(?:0[box][\da-f]+|\d[\d_]*(?:\.\d+)?(?:e[+-]?\d+)?)/i, "number"],
  [/^(['"`])(?:\\.|(?!\1).)*\1?/, "string"],
  [/^[\p{Lu}_][\p{L}\p{N}_]*/u, "variableName"],
  [/^\p{L}[\p{L}\p{N}_]*/u, "name"],
  [/^(?:[-+*/\\^<>=~:.?@#&$]+|[!;|])/, "operator"],
  [/^./u, null],
];

/** @type {import("@codemirror/language").StreamParser<{isInComment: boolean}>} */
const parser = {
  startState: () => ({ isInComment: false }),
  token(stream, state) {
    if (state.isInComment || stream.match("/*")) {
      state.isInComment = !stream.match(/^.*?\*\//);
      if (state.isInComment) stream.skipToEnd();
      return "comment";
    }
    const startsLine = stream.sol();
    const name = TOKENS.find(([pattern]) => stream.match(pattern))?.[1] ?? null;
    return name === "name" && startsLine ? "heading" : name;
  },
  languageData: { commentTokens: { line: "%" } },
};

const CLASSES = /** @type {const} */ (["comment", "number", "string", "variableName", "operator", "heading"]);

export const highlighting = [
  StreamLanguage.define(parser),
  syntaxHighlighting(HighlightStyle.define(CLASSES.map((name) => ({ tag: tags[name], class: `token-${name}` })))),
];
