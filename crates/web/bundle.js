// Puts the site and the API in a folder, once `cargo xtask web` has filled `generated`.

import { copyFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import ts from "typescript";

const [outdir] = process.argv.slice(2);
if (!outdir) throw new Error("usage: node bundle.js FOLDER");
rmSync(outdir, { recursive: true, force: true });

/** @type {import("esbuild").BuildOptions} */
const shared = { bundle: true, format: "esm", target: "es2022", external: ["node:*"], logLevel: "warning" };
await build({ ...shared, entryPoints: ["api/mi.js"], outfile: join(outdir, "mi.mjs") });
await build({
  ...shared,
  entryPoints: ["site/index.html", "site/style.css", "site/main.js", "site/worker.js"],
  loader: { ".html": "copy", ".pl": "text" },
  minify: true,
  outdir,
});
copyFileSync("generated/module_bg.wasm", join(outdir, "mi.wasm"));

ts.createProgram(["api/mi.js"], {
  allowJs: true,
  declaration: true,
  emitDeclarationOnly: true,
  strict: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.Preserve,
  outDir: outdir,
}).emit();
renameSync(join(outdir, "mi.d.ts"), join(outdir, "mi.d.mts"));
