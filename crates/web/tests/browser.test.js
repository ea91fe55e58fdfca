// Drives the playground in headless Chromium, at a desk's width and at a phone's.
//
// Set CHROMIUM to use another browser than the `chromium` on the PATH, and SCREENSHOTS to a folder
// to keep a picture of each scenario.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname, join } from "node:path";
import { after, test } from "node:test";
import { chromium } from "playwright-core";
import { SITE } from "./built.js";

/** @typedef {import("playwright-core").Page} Page */

/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm" };
const server = createServer(({ url = "" }, response) => {
  const file = basename(url) || "index.html";
  readFile(join(SITE, file)).then(
    (body) => response.writeHead(200, { "content-type": TYPES[extname(file)] }).end(body),
    () => response.writeHead(404).end(),
  );
});
await once(server.listen(0, "127.0.0.1"), "listening");
const HOME = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/`;

const executablePath = execFileSync("which", [process.env.CHROMIUM ?? "chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
after(() => browser.close().finally(() => server.close()));

const PETS = `pet(rex, dog).
pet(tom, cat).
pet(fay, dog).

barks(Pet) :-
    pet(Pet, Kind),
    Kind == dog.
`;

/**
 * @param {Page} page
 * @param {string} program
 * @param {string} goal
 */
async function write(page, program, goal) {
  await page.getByRole("textbox", { name: "Program" }).click();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(program);
  await page.fill("#goal", goal);
}

/**
 * @param {Page | import("playwright-core").FrameLocator} within
 * @param {string} selector
 * @param {string | RegExp} hasText
 */
const sees = (within, selector, hasText) => within.locator(selector, { hasText }).first().waitFor();
const texts = (/** @type {Page} */ page, /** @type {string} */ selector) => page.locator(selector).allTextContents();
const explanation = (/** @type {Page} */ page) => page.frameLocator("iframe");
const ended = (/** @type {Page} */ page) => page.locator("[data-phase=ended]").waitFor();

/** @type {Record<string, (page: Page) => Promise<void>>} */
const SCENARIOS = {
  async edit(page) {
    await write(page, `${PETS}\nlikes(Pet, bones).\n`, "barks(Who)");
    await sees(page, ".cm-lintRange-warning", "Pet");
    await page.getByLabel("memo").check();
    await page.reload();
    await sees(page, ".token-variableName", "Kind");
    assert.equal(await page.inputValue("#goal"), "barks(Who)");
    assert.ok(await page.getByLabel("memo").isChecked());
    await sees(page, ".cm-lintRange-warning", "Pet");
  },
  async run(page) {
    await write(page, PETS, "barks(Who), writeln(woof)");
    await page.keyboard.press("Enter");
    await sees(page, "#next:focus", "Next");
    assert.deepEqual(await texts(page, "#log > *"), ["woof\n", "Who = rex"]);
    await page.keyboard.press("Enter");
    await sees(page, ".note", "No more answers.");
    assert.deepEqual(await texts(page, ".answer"), ["Who = rex", "Who = fay"]);
  },
  async why(page) {
    await write(page, PETS, "barks(fay)");
    await page.keyboard.press("Shift+Enter");
    await sees(page, ".chosen-clause", "barks(Pet)");
    assert.equal((await texts(page, ".chosen-clause")).length, 3);
    await explanation(page).locator("#tree:focus").waitFor();
    await page.keyboard.press("ArrowDown");
    await sees(page, ".chosen-clause", "pet(fay, dog).");
    assert.equal((await texts(page, ".chosen-clause")).length, 1);
  },
  async proof(page) {
    await page.selectOption("#examples", "A proof");
    await sees(explanation(page), ".row", "ann is a parent of lucy");
    await page.getByLabel("proof").check();
    await page.getByLabel("trace").check();
    await page.click("#run");
    await sees(page, ".stream-error", "Exit: ancestor(fred,lucy)");
    await sees(page, ".proof", "ann is a parent of lucy");
  },
  async "why-not"(page) {
    await page.selectOption("#examples", "Why not");
    await sees(explanation(page), ".row.failed", "17 is less than 18");
    await explanation(page).locator(".row", { hasText: "cy is 17 years old" }).click();
    await sees(page, ".chosen-clause", "(cy, 17)");
  },
  async "syntax-error"(page) {
    await write(page, "pet(rex, dog).\npet('🐈' tom, cat).\n", "pet(X, Y)");
    await page.click("#run");
    await sees(page, ".diagnostic.error", /line 2syntax error/);
    assert.deepEqual(await texts(page, ".cm-lintRange-error"), ["tom"]);
    await page.click(".diagnostic button");
    await sees(page, ".cm-focused", "pet");
  },
  async "stopped-loop"(page) {
    const circle = "lit(X) :- bright(X).\nbright(X) :- lit(X).\n";
    await write(page, `on(lamp).\non(X) :- writeln(looking), lit(X).\n\n${circle}`, "on(X)");
    await page.click("#run");
    await page.click("#next");
    await sees(page, ".stream-output", "looking");
    await page.click("#stop");
    await sees(page, ".report", /lit\([^]*bright\(/);
    await ended(page);
    assert.deepEqual(await texts(page, ".answer"), ["X = lamp"]);
  },
  async "stopped-directive"(page) {
    await write(page, ":- writeln(loading), repeat, fail.\n", "true");
    await page.click("#run");
    await sees(page, ".stream-output", "loading");
    await page.keyboard.press("Escape");
    await sees(page, ".note", "If a directive loops");
  },
  async "shared-link"(page) {
    const markup = "<img src=x onerror=alert(1)></script>";
    await write(page, `:- writeln(ran).\nsays('${markup}').\n`, "says(X)");
    await page.click("#share");
    await sees(page, "#notice", "The link");
    const link = page.url();
    await page.evaluate(() => localStorage.clear());
    await page.goto("about:blank");
    let workers = 0;
    page.on("worker", () => workers++);
    await page.goto(link);
    await sees(page, "#foreign", "came from a link");
    await page.getByLabel("proof").check();
    await page.reload();
    await sees(page, "#foreign", "came from a link");
    await sees(page, ".cm-line", markup);
    await page.waitForTimeout(1000);
    assert.equal(workers, 0);
    await photograph(page, "shared-link-waiting");
    await page.click("#why");
    await sees(page, ".stream-output", "ran");
    await sees(explanation(page), ".row", markup);
    assert.equal((await page.locator("img").count()) + (await explanation(page).locator("img").count()), 0);
    assert.ok(workers > 0);
  },
  async "damaged-link"(page) {
    await page.goto(`${HOME}#eJyrVi`);
    await sees(page, "#notice", "damaged");
  },
  async ask(page) {
    await page.selectOption("#examples", "A program that asks");
    const replies = [["temperature", "why"], ["temperature", "38.5"], ["aches", "yes"], ["vaccinated", "no"]];
    for (const [prompt, line] of replies) {
      await sees(page, "#prompt", prompt);
      await page.keyboard.type(line);
      await page.keyboard.press("Enter");
    }
    await sees(page, ".answer", "Illness = flu  (confidence 0.9)");
    await sees(page, ".stream-error", "to show that dee has a fever");
  },
  async loop(page) {
    await page.selectOption("#examples", "A loop");
    await sees(page, ".report", "table ancestor/2");
    await page.click("#run");
    await sees(page, ".diagnostic", "memory limit");
    await sees(page, ".report", "table ancestor/2");
  },
  async conflict(page) {
    await page.selectOption("#examples", "A constraint conflict");
    await sees(page, ".details", /Maths *#>= *3/);
    await page.locator("iframe").scrollIntoViewIfNeeded();
    await sees(explanation(page), ".row.failed", "timetable");
  },
  async probability(page) {
    await page.selectOption("#examples", "A probability");
    await sees(explanation(page), ".heading", "(probability 0.");
    await sees(page, ".details", "most sensitive to");
    await page.locator("iframe").scrollIntoViewIfNeeded();
  },
  async tower(page) {
    await page.selectOption("#examples", "The tower");
    await sees(page, "tr:nth-child(5)", /^33/);
    await ended(page);
    assert.deepEqual(await texts(page, ".answer, .diagnostic"), ["X = a", "X = b", "X = c"]);
  },
};

/**
 * @param {Page} page
 * @param {string} name
 */
async function photograph(page, name) {
  const [folder, file] = [process.env.SCREENSHOTS, `${name}-${page.viewportSize()?.width}.png`];
  if (folder) await page.screenshot({ path: join(folder, file), fullPage: true });
}

/** @type {import("playwright-core").BrowserContextOptions[]} */
const SCREENS = [
  { viewport: { width: 1280, height: 760 }, colorScheme: "light" },
  { viewport: { width: 390, height: 800 }, colorScheme: "dark" },
];

for (const screen of SCREENS) {
  for (const [name, scenario] of Object.entries(SCENARIOS)) {
    test(`${name} at ${screen.viewport?.width}`, async () => {
      const page = await browser.newPage(screen);
      /** @type {unknown[]} */
      const problems = [];
      page.on("pageerror", (error) => problems.push(error));
      page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
      page.on("request", (request) => request.url().startsWith(HOME) || problems.push(request.url()));
      try {
        await page.goto(HOME);
        await scenario(page);
        assert.deepEqual(problems, []);
        assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), "it scrolls sideways");
      } finally {
        await photograph(page, name);
        await page.close();
      }
    });
  }
}
