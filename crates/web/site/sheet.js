// Keeps what the reader has typed: in the browser's storage, or in the fragment of a link.

/** @typedef {{program: string, goal: string, layers: string[]}} Sheet */

/** What diagnostics and explanations call the program. */
export const FILE = "program.pl";

const STORAGE_KEY = "mi-playground";
const MOST_BYTES = 1 << 20;

/**
 * @param {string} json
 * @returns {Sheet & {isForeign: boolean}}
 */
function parse(json) {
  const { program, goal, layers, isForeign } = JSON.parse(json);
  const isSheet = Array.isArray(layers) && [program, goal, ...layers].every((part) => typeof part === "string");
  if (!isSheet) throw new Error("it holds no program");
  return { program, goal, layers, isForeign: Boolean(isForeign) };
}

export function restore() {
  try {
    return parse(localStorage.getItem(STORAGE_KEY) ?? "");
  } catch {
    return undefined;
  }
}

/**
 * Returns whether the browser has kept it.
 * @param {Sheet} sheet
 * @param {boolean} isForeign It came from a link, and the reader has not run it.
 */
export function save(sheet, isForeign) {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify({ ...sheet, isForeign }));
    return true;
  } catch {
    return false;
  }
}

/** @param {Sheet} sheet */
export async function toFragment(sheet) {
  const json = new Blob([JSON.stringify(sheet)]);
  if (json.size > MOST_BYTES) throw new Error("the program is larger than 1 MB");
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const bytes = Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte));
  return btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * @param {string} fragment
 * @returns {Promise<Sheet | undefined>} Nothing if it is damaged, or unpacks to too much.
 */
export async function fromFragment(fragment) {
  let size = 0;
  const bounded = new TransformStream({
    transform: (chunk, output) => ((size += chunk.length) > MOST_BYTES ? output.error() : output.enqueue(chunk)),
  });
  try {
    const bytes = Uint8Array.from(atob(fragment.replaceAll("-", "+").replaceAll("_", "/")), (own) => own.charCodeAt(0));
    const json = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded);
    return parse(await new Response(json).text());
  } catch {
    return undefined;
  }
}
