// The examples, which the bundler reads from `programs`.

import diagnosis from "../../../programs/diagnosis.pl";
import eligibility from "../../../programs/eligibility.pl";
import family from "../../../programs/family.pl";
import graph from "../../../programs/graph.pl";
import timetable from "../../../programs/timetable.pl";
import inlist from "../../../programs/tower/inlist.pl";
import network from "../../../programs/uncertain/network.pl";

/** @type {{title: string, action: import("./worker.js").Action, sheet: import("./sheet.js").Sheet}[]} */
export const EXAMPLES = [
  { title: "A proof", action: "why", sheet: { program: family, goal: "ancestor(fred, lucy)", layers: [] } },
  { title: "Why not", action: "why", sheet: { program: eligibility, goal: "eligible(cy)", layers: [] } },
  { title: "A loop", action: "why", sheet: { program: graph, goal: "ancestor(fred, Who)", layers: [] } },
  {
    title: "A constraint conflict",
    action: "why",
    sheet: { program: timetable, goal: "timetable(Maths, Physics, Lab, Art, Music)", layers: [] },
  },
  {
    title: "A probability",
    action: "why",
    sheet: { program: network, goal: "reaches(mast, farm)", layers: ["probability"] },
  },
  {
    title: "A program that asks",
    action: "run",
    sheet: { program: diagnosis, goal: "diagnosis(dee, Illness)", layers: ["confidence", "ask"] },
  },
  { title: "The tower", action: "tower", sheet: { program: inlist, goal: "inlist(X, [a, b, c])", layers: [] } },
];
