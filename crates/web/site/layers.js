// The switches for the layers.

import { find, make } from "./dom.js";

const LAYERS = {
  proof: "Each answer carries its derivation",
  depth: "Calls nest at most this deep",
  loops: "Cuts off a call that repeats one of its ancestors",
  deepen: "Finds the shallowest proofs first",
  confidence: "Each answer carries a confidence",
  probability: "Each distinct answer carries its exact probability",
  memo: "Never recomputes a pure call",
  trace: "Shows each call, exit, redo and fail",
  ask: "Asks you about the predicates that are declared askable",
};

const depth = make("input", { type: "number", min: "0", value: "20", ariaLabel: "Greatest depth" });
const switches = Object.entries(LAYERS).map(([value, title]) => {
  const box = make("input", { type: "checkbox", value });
  const label = make("label", { title }, box, value);
  if (value === "depth") label.append(depth);
  find("layers", HTMLElement).append(label);
  return box;
});

/** As the command names them. */
export function chosenLayers() {
  return switches.filter((box) => box.checked).map(({ value }) => (value === "depth" ? `depth=${depth.value}` : value));
}

/** @param {string[]} layers */
export function chooseLayers(layers) {
  const values = new Map(layers.map((layer) => [layer.split("=")[0], layer.split("=")[1]]));
  for (const box of switches) box.checked = values.has(box.value);
  depth.value = values.get("depth") ?? depth.value;
}
