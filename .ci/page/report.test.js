// The report and the figures in a real browser. Run by .ci/browser, from the repository's root.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { chromium } from "playwright-core";

/** @import { BrowserContextOptions, Page } from "playwright-core" */

const OUT = "target/browser";
const DESKTOP = { width: 1100, height: 1400 };
const PHONE = { width: 360, height: 1400 };
const FIGURE = '[id="figure.theorem-3-7"]';

/**
 * @param {string} name The file to write.
 * @param {number} status The exit code to expect.
 * @param {string[]} command
 * @returns {string} The file's URL.
 */
function certify(name, status, ...command) {
  const run = spawnSync(process.env.CERTIFY ?? "certify", [...command, "--out", `${OUT}/${name}`], { encoding: "utf8" });
  assert.equal(run.status, status, run.stderr ?? String(run.error));
  return pathToFileURL(`${OUT}/${name}`).href;
}

rmSync(OUT, { recursive: true, force: true });
mkdirSync(OUT, { recursive: true });
const pages = {
  bundled: certify("bundled.html", 0, "report"),
  awkward: certify("awkward.html", 1, "report", ".ci/page/awkward.toml"),
};
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
});
after(() => browser.close());

/**
 * Visits a file offline, and fails if it logs an error or asks for anything else.
 * @param {string} url
 * @param {BrowserContextOptions} options
 * @param {(page: Page) => Promise<void>} inspect
 */
async function visit(url, options, inspect) {
  const page = await browser.newPage({ offline: true, viewport: DESKTOP, ...options });
  /** @type {string[]} */
  const trouble = [];
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => message.type() === "error" && trouble.push(message.text()));
  page.on("request", (request) => request.url() !== url && trouble.push(request.url()));
  await page.goto(url);
  await inspect(page);
  await page.close();
  assert.deepEqual(trouble, []);
}

/** Runs in the page: the labels that leave their panel, or lie across another. */
function badLabels() {
  return [...document.querySelectorAll("figure > svg")].flatMap((panel) => {
    const frame = panel.getBoundingClientRect();
    const labels = [...panel.querySelectorAll(":scope > text:not(:empty)")];
    const boxes = labels.map((label) => label.getBoundingClientRect());
    const isBad = (/** @type {DOMRect} */ a) =>
      a.left < frame.left - 1 ||
      a.right > frame.right + 1 ||
      boxes.some((b) => a !== b && a.left + 2 < b.right && b.left + 2 < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom);
    return labels.filter((_, i) => isBad(boxes[i])).map((label) => `${panel.parentElement?.id}: ${label.textContent}`);
  });
}

/** Runs in the page: the words in tables and lists of terms that lie on two lines, or stick out of their cells. */
function brokenWords() {
  const broken = [];
  for (const cell of document.querySelectorAll("th, td, dt")) {
    const texts = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT);
    for (let text = texts.nextNode(); text; text = texts.nextNode()) {
      for (const word of text.textContent?.matchAll(/[\p{L}\p{N}_.]+/gu) ?? []) {
        const range = new Range();
        range.setStart(text, word.index);
        range.setEnd(text, word.index + word[0].length);
        const parts = [...range.getClientRects()];
        const isSplit = parts.some((part) => part.top >= parts[0].bottom - 1);
        if (isSplit || parts.some((part) => part.right > cell.getBoundingClientRect().right + 1)) broken.push(word[0]);
      }
    }
  }
  return broken;
}

const DEJAVU = `:root { --sans: "DejaVu Sans"; --mono: "DejaVu Sans Mono"; } body { font-family: "DejaVu Serif"; }`;
for (const [fonts, content] of Object.entries({ "its own fonts": ":root {}", DejaVu: DEJAVU })) {
  test(`no word in a table is split, in ${fonts}`, () =>
    visit(pages.bundled, {}, async (page) => {
      await page.addStyleTag({ content });
      for (const width of [1280, 768, 680, PHONE.width]) {
        await page.setViewportSize({ width, height: 1400 });
        await page.screenshot({ path: `${OUT}/tables-${width}.png` });
        assert.deepEqual(await page.evaluate(brokenWords), [], `at ${width} pixels`);
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
      }
    }));
}

for (const [name, url] of Object.entries(pages)) {
  for (const [device, viewport] of Object.entries({ desktop: DESKTOP, phone: PHONE })) {
    test(`the ${name} report fits a ${device}, with legible labels`, () =>
      visit(url, { viewport }, async (page) => {
        await page.screenshot({ path: `${OUT}/${name}-${device}.png` });
        await page.locator("figure").first().screenshot({ path: `${OUT}/${name}-${device}-figure.png` });
        await page.evaluate(() => document.querySelectorAll("details").forEach((listing) => (listing.open = true)));
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
        assert.deepEqual(await page.evaluate(badLabels), []);
        const panel = await page.locator("figure > svg").first().boundingBox();
        assert.ok(panel && panel.width >= 320, "a narrower panel has labels under 10 pixels");
      }));
  }

  test(`the ${name} report has unique ids, and every link leads to one`, () =>
    visit(url, {}, async (page) => {
      const ids = await page.$$eval("[id]", (elements) => elements.map((element) => `#${element.id}`));
      const links = await page.$$eval("a", (elements) => elements.map((link) => link.getAttribute("href") ?? ""));
      assert.equal(new Set(ids).size, ids.length);
      assert.deepEqual(links.filter((link) => !ids.includes(link)), []);
    }));
}

test("markup in a claim file stays text, in a page that axe finds accessible", () =>
  visit(pages.awkward, {}, async (page) => {
    assert.match(await page.title(), /<img src='x.png'>/);
    assert.equal(await page.locator("img, #injected, br").count(), 0);
    assert.deepEqual([await page.locator("script").count(), await page.locator("h1").count()], [1, 1]);
    await page.evaluate(axe.source);
    assert.deepEqual(await page.evaluate("axe.run().then((run) => run.violations.map((rule) => rule.id))"), []);
  }));

test("a plot is well-formed SVG, whatever its title", () =>
  visit(certify("awkward.svg", 0, "plot", ".ci/page/awkward.toml"), {}, async (page) => {
    assert.equal(await page.locator("parsererror, img, script").count(), 0);
    assert.match((await page.locator("title").first().textContent()) ?? "", /<img src='x.png'>/);
  }));

test("the report opens with the answer, the theorems, and the two faults of Theorem 3.7", () =>
  visit(pages.bundled, {}, async (page) => {
    assert.match(await page.locator("header .answer").innerText(), /^Theorem 3\.7 is false/);
    const results = await page.locator("main > :first-child tbody th a").allInnerTexts();
    const theorems = new Set(results.flatMap((result) => result.match(/^Theorem [\d.]+/) ?? []));
    assert.equal(theorems.size, 11);
    const row = await page.locator(".standings tr", { hasText: "Theorem 3.3" }).innerText();
    assert.ok(row.includes("repaired") && !row.includes("refuted"), row);
    const [gravest, witness] = await page.locator(".findings > li").allTextContents();
    assert.match(gravest ?? "", /^Theorem 3\.7: false statement/);
    for (const part of ["Theorem 3.7", "refuted", "1st crossing", "2nd crossing", "s2 reaches 3.37607"]) {
      assert.ok(witness?.includes(part), part);
    }
    const chart = await page.locator("#bounds svg").nth(2).getAttribute("aria-label");
    assert.match(chart ?? "", /The paper: at least 3.2017\. The paper: at most 3.37387, which is false.* Ours: at most 3.37/);
  }));

test("the slider moves the robots", () =>
  visit(pages.bundled, {}, async (page) => {
    const slider = page.locator(`${FIGURE} input`);
    /** @param {string} time @returns {Promise<number[][]>} The places of s3, s2, s1 and the queen. */
    const placesAt = async (time) => {
      await slider.fill(time);
      const boxes = await Promise.all((await page.locator(`${FIGURE} .robot circle`).all()).map((c) => c.boundingBox()));
      const panel = await page.locator(`${FIGURE} svg`).first().boundingBox();
      return boxes.map((box) => (box && panel ? [box.x - panel.x, box.y - panel.y] : [NaN, NaN]));
    };
    const [[x, y]] = await placesAt("0");
    const radius = x - (await placesAt("1"))[1][0];
    assert.ok(radius > 100, "s2 has gone to the left of the disk");
    // The queen's place at this time, from an independent integration of her curve.
    const [, s2, , queen] = await placesAt("2.84");
    for (const [found, expected] of [[queen, [0.465816, -0.466564]], [s2, [-Math.cos(1.84), -Math.sin(1.84)]]]) {
      assert.ok(Math.hypot((found[0] - x) / radius - expected[0], (y - found[1]) / radius - expected[1]) < 0.005);
    }
    assert.equal(await page.locator(`${FIGURE} output`).innerText(), "2.840");
    assert.equal(await page.locator(`${FIGURE} .cursor[visibility=visible]`).count(), 3);
    await page.locator(FIGURE).screenshot({ path: `${OUT}/slider.png` });
    await slider.press("Home");
    assert.equal(await page.locator(`${FIGURE} .cursor[visibility=visible]`).count(), 0);
  }));

test("without JavaScript only the sliders are missing", () =>
  visit(pages.bundled, { javaScriptEnabled: false }, async (page) => {
    assert.equal(await page.locator("input:visible, .robot:visible").count(), 0);
    assert.equal(await page.locator(`${FIGURE} svg:visible`).count(), 4);
    assert.equal(await page.locator(".claim:visible").count(), parseInt(await page.locator("header p").last().innerText()));
    await page.locator(FIGURE).screenshot({ path: `${OUT}/no-script.png` });
  }));

test("in print the controls are gone, and verdicts and robots differ without colour", () =>
  visit(pages.bundled, {}, async (page) => {
    await page.locator(`${FIGURE} input`).fill("2");
    await page.emulateMedia({ media: "print" });
    assert.equal(await page.locator("input:visible, nav:visible, .robot:visible").count(), 0);
    const badges = await page.$$eval(".badge", (all) => all.filter((b) => !b.textContent?.includes(b.classList[1])));
    assert.equal(badges.length, 0);
    const paths = page.locator(`${FIGURE} svg:first-child path[stroke-width="2"]`);
    const dashes = await paths.evaluateAll((all) => all.map((path) => path.getAttribute("stroke-dasharray")));
    assert.equal(new Set(dashes).size, 4);
    await page.pdf({ path: `${OUT}/bundled.pdf`, format: "A4" });
  }));
