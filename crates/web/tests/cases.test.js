// Runs the engine's case files, whose form `crates/engine/tests/it/cases.rs` describes.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { loadApi, ROOT } from "./built.js";

const { Prolog, PrologError } = await loadApi();
const FOLDER = join(ROOT, "crates/engine/tests/cases");
const MOST_ANSWERS = 1000;

/**
 * @param {InstanceType<typeof Prolog>} prolog
 * @param {string} goal
 */
function result(prolog, goal) {
  const parts = [];
  let search;
  try {
    search = prolog.query(goal, { timeout: 60, maxMemory: 64 << 20 });
    for (const answer of search) if (parts.push(answer.text) === MOST_ANSWERS) return [...parts, "Stopped"].join(" ; ");
  } catch (error) {
    if (!(error instanceof PrologError)) throw error;
    if (!search) return error.message;
  }
  const { exception, limit, halt } = search.finish();
  if (exception) parts.push(exception.formal ? `error: ${exception.formal}` : `throw: ${exception.ball}`);
  if (limit) parts.push(`limit: ${limit}`);
  if (halt !== undefined) parts.push(`Halt(${halt})`);
  return parts.join(" ; ") || "false";
}

const files = readdirSync(FOLDER);
assert.ok(files.length > 0);
for (const file of files) {
  test(file, () => {
    const name = basename(file, ".txt");
    const lines = readFileSync(join(FOLDER, file), "utf8").split("\n");
    const prolog = new Prolog({ iso: name === "iso" });
    prolog.load(name, lines.map((line) => (line.startsWith("|") ? line.slice(1) : "")).join("\n"));
    const cases = lines.filter((line) => /^[^%|]/.test(line));
    const failures = cases.flatMap((line) => {
      const [goal] = line.split(" ==> ");
      const found = `${goal} ==> ${result(prolog, goal)}`;
      return found === line ? [] : `expected ${line}\n   found ${found}`;
    });
    assert.ok(cases.length > 0 && !failures.length, failures.join("\n"));
  });
}
