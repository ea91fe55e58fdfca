// The JavaScript API, and what differs in WebAssembly: no threads, 32 bits and no tail calls.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { loadApi, ROOT, SITE } from "./built.js";

const { Prolog, PrologError } = await loadApi();

/**
 * @param {string} text
 * @param {import("../api/mi.js").Settings} [settings]
 */
function loaded(text, settings) {
  const prolog = new Prolog(settings);
  prolog.load("test.pl", text);
  return prolog;
}

const example = (/** @type {string} */ path) => readFileSync(join(ROOT, "programs", path), "utf8");
const texts = (/** @type {Iterable<{text: string}>} */ answers) => Array.from(answers, ({ text }) => text);

test("the whole site is under 2 MB gzipped", (context) => {
  const sizes = readdirSync(SITE).map((file) => gzipSync(readFileSync(join(SITE, file))).length);
  const bytes = sizes.reduce((sum, size) => sum + size);
  context.diagnostic(`${bytes} bytes`);
  assert.ok(bytes < 2_000_000);
});

test("the manual's example prints what the manual shows", () => {
  const [, script, shown] = /```js\n([^`]*)```\s*```text\n([^`]*)```/.exec(
    readFileSync(join(ROOT, "docs/playground.md"), "utf8"),
  ) ?? [];
  assert.equal(execFileSync("node", ["--input-type=module"], { input: script, cwd: SITE, encoding: "utf8" }), shown);
});

test("answers come as they are asked for", () => {
  const search = new Prolog().query("between(1, inf, X), dif(Y, X)");
  assert.deepEqual(search.next().value.bindings, { X: "1" });
  assert.deepEqual(search.next().value.constraints, ["dif(Y,2)"]);
  assert.equal(search.finish().status, "true");
  assert.ok(search.next().done);
});

test("a text with errors changes nothing, and says where they are", () => {
  const prolog = loaded("p(1).");
  assert.throws(
    () => prolog.load("test.pl", "p(2).\np(3 4)."),
    (error) => error instanceof PrologError && error.diagnostics[0].place?.line === 2,
  );
  assert.deepEqual(texts(prolog.query("p(X)")), ["X = 1"]);
});

test("bad arguments are refused by name", () => {
  const prolog = /** @type {any} */ (new Prolog());
  assert.throws(() => prolog.query("true", { timeuot: 1 }), /there is no option timeuot/);
  assert.throws(() => prolog.query("true", { timeout: -1 }), /timeout must be/);
  assert.throws(() => prolog.query(7), /the goal must be a string/);
  assert.throws(() => prolog.query("true", { layers: ["prof"] }), /there is no layer `prof`/);
  assert.throws(() => prolog.why("true", { layers: ["probability", "loops"] }), /do not mix/);
  assert.throws(() => prolog.tower("true", { layers: ["memo"] }).next(), /there is no option layers/);
});

test("layers mix", () => {
  const prolog = loaded(example("diagnosis.pl"), { ask: (prompt) => (prompt.startsWith("temp") ? "39" : "yes") });
  const [answer] = prolog.query("fever(dee)", { layers: ["ask", "proof", "confidence"] });
  assert.equal(answer.confidence, 1);
  assert.match(answer.proof ?? "", /the temperature of dee is 39/);
});

test("an empty goal asks for the program's own probabilities", () => {
  const [answer] = loaded("0.25::rain. query(rain).").query("", { layers: ["probability"] });
  assert.equal(answer.probability, 0.25);
});

test("what a callback throws comes out of the call, and harms nothing", () => {
  const prolog = new Prolog({ write: () => assert.fail("full") });
  assert.throws(() => [...prolog.query("repeat, write(x), fail")], /full/);
  assert.deepEqual(texts(prolog.query("X = 1")), ["X = 1"]);
});

test("time limits stop loops that take no memory", () => {
  const prolog = loaded("spin :- spin.");
  for (const goal of ["spin", "repeat, fail", "between(1, inf, _), fail", "sleep(1000)"]) {
    assert.throws(() => [...prolog.query(goal, { timeout: 0.05 })], /the time limit was reached/);
  }
});

test("the largest memory limit holds", () => {
  assert.throws(() => [...loaded("grow(X) :- grow([a|X]), p(X). p(_).").query("grow([])")], /memory limit of 1G/);
});

test("huge integers need no thread", () => {
  const goal = "_X is 7 ** 200000, Y is _X * _X // _X - _X + _X mod 1000";
  assert.deepEqual(texts(new Prolog().query(goal)), ["Y = 1"]);
});

test("counts beyond 32 bits do not wrap round", () => {
  const prolog = new Prolog();
  for (const goal of ["arg(4294967297, f(a), _)", "sub_atom(abc, 4294967297, 1, _, _)", "nth1(4294967297, [a], _)"]) {
    assert.deepEqual(texts(prolog.query(goal)), [], goal);
  }
  for (const goal of ["length(_, 4294967297)", "functor(_, f, 4294967297)", "_ is 1 << 34359738369"]) {
    assert.throws(() => [...prolog.query(goal)], PrologError, goal);
  }
});

test("long clauses and deep recursion fit the stack", () => {
  /** @param {(i: number) => string} write */
  const each = (write) => Array.from({ length: 50_000 }, (_, i) => write(i)).join();
  const prolog = loaded(`
    sum(X0, X50000) :- ${each((i) => `X${i + 1} is X${i} + 1`)}.
    wide(X, [${each(() => "f(X)")}]).
    deep(0). deep(N) :- N > 0, M is N - 1, deep(M), M < N.`);
  assert.deepEqual(texts(prolog.query("sum(0, S), wide(a, _L), wide(X, _L), deep(1000000)")), ["S = 50000, X = a"]);
});
