import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { FRONT, ODD_SHOWN, placed, print } from "./support.js";

const executablePath =
  process.env.OPQ_BROWSER ||
  ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
if (!executablePath) console.warn("Skipping the tests of the HTML page: put chromium on PATH, or set OPQ_BROWSER.");

describe.skipIf(!executablePath)("the HTML page", () => {
  let folder, url, browser, page, events;
  const texts = (selector) => page.locator(selector).allTextContents();
  const line = (selector) => page.locator(selector).last().getAttribute("d");
  const view = async () => (await page.getAttribute("#world", "transform")).match(/-?[\d.]+/g).map(Number);

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "opq-page-"));
    url = pathToFileURL(join(folder, "page.html"));
    writeFileSync(url, await print(placed, "html", { spec: FRONT }));
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    page = await browser.newPage({ viewport: { width: 1000, height: 700 }, hasTouch: true });
    page.on("request", (request) => events.push(request.url()));
    page.on("pageerror", (error) => events.push(error));
    page.on("console", (message) => events.push(message.text()));
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });
  beforeEach(async () => {
    events = [];
    await page.goto(url.href);
  });
  afterEach(() => expect(events).toEqual([url.href]));

  test("shows users' text as text, and failed queries", async () => {
    expect(await page.title()).toBe(`a to ${ODD_SHOWN}`);
    expect(await texts("#overlay text")).toContain(ODD_SHOWN);
    expect((await texts("#legs tbody tr"))[1]).toContain(ODD_SHOWN);
    expect(await page.locator("img").count()).toBe(0);
    expect(await texts("#answers small")).toEqual([
      "cost (6, 4)",
      "cost (12, 0)",
      "no path",
      expect.stringContaining("error"),
    ]);
    await page.click("#answers button:last-child");
    expect(await page.textContent("#outcome")).toContain("nowhere");
    expect(await page.locator("#routes path, #legs tr, #front circle").count()).toBe(0);
  });

  test("links the trade-off plot to the map and the legs", async () => {
    expect(await page.textContent("#front")).toContain("sum(e.toll)");
    const other = await line('#routes [data-answer="1"]');
    await page.click('#front [data-answer="1"]');
    expect(await line("[data-chosen]")).toBe(other);
    expect(await texts("#legs tfoot td")).toEqual(["Total", "12", "0"]);
  });

  test("highlights a leg on the map", async () => {
    await page.hover('[data-leg="1"]');
    expect(await line("#highlight path")).toBe(`M${(await line("[data-chosen]")).split("M")[2]}`);
  });

  test("pans and zooms by drag, wheel and buttons", async () => {
    const [x, y, scale] = await view();
    await page.mouse.move(600, 100);
    await page.mouse.down();
    await page.mouse.move(650, 130);
    await page.mouse.up();
    expect(await view()).toEqual([expect.closeTo(x + 50), expect.closeTo(y + 30), scale]);
    await page.click("#zoom-out");
    expect((await view())[2]).toBeLessThan(scale);
    await page.click("#fit");
    expect(await view()).toEqual([x, y, scale]);
    await page.mouse.move(600, 100);
    await page.mouse.wheel(0, -200);
    await expect.poll(async () => (await view())[2], { timeout: 30_000 }).toBeGreaterThan(scale);
  });

  test("zooms by a pinch", async () => {
    const [, , scale] = await view();
    const session = await page.context().newCDPSession(page);
    const touch = (type, ...xs) =>
      session.send("Input.dispatchTouchEvent", { type, touchPoints: xs.map((x, id) => ({ x, y: 300, id })) });
    await touch("touchStart", 650, 750);
    await touch("touchMove", 600, 800);
    await touch("touchEnd");
    await expect.poll(async () => (await view())[2] / scale, { timeout: 30_000 }).toBeCloseTo(2);
  });
});
