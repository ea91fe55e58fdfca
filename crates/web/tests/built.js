// What `cargo xtask web` has built.

import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
export const SITE = resolve(process.env.CARGO_TARGET_DIR ?? join(ROOT, "target"), "web");

/** @returns {Promise<typeof import("../api/mi.js")>} */
export async function loadApi() {
  const api = await import(pathToFileURL(join(SITE, "mi.mjs")).href);
  await api.init();
  return api;
}
