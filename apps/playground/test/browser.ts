import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const folders = (process.env.PATH ?? "").split(delimiter);

export const executablePath =
  process.env.CHROMIUM ||
  NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);

/** One browser, and a server of the static build that notes every request. */
export async function startSite() {
  const built = readFileSync(new URL("../dist/index.html", import.meta.url), "utf8");
  const pages = {
    "/": built,
    "/without-webassembly": built.replace(" 'wasm-unsafe-eval'", ""),
  };
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic"],
  });
  const requests = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    response.setHeader("Content-Type", "text/html");
    // So that only the page's own policy can make a request fail.
    response.setHeader("Access-Control-Allow-Origin", "*");
    response.end(pages[url] ?? "");
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const origin = `http://127.0.0.1:${server.address().port}`;
  const page = await browser.newPage();
  page.setDefaultTimeout(100_000);
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));

  /** Loads the page afresh, and returns the panel of a tab. */
  async function open(tab, address = `${origin}/`) {
    await page.goto("about:blank");
    await page.goto(`${address}#/${tab}`);
    return page.locator(`#${tab}`);
  }
  async function close() {
    await browser.close();
    server.close();
  }
  return { page, origin, requests, errors, open, close };
}

/** Waits for a panel's job to end, and returns its state and what it says. */
export async function outcomeOf(panel) {
  await panel.and(panel.page().locator("[data-state]:not([data-state=running])")).waitFor();
  return panel.evaluate((section) => ({
    state: section.dataset.state,
    headline: section.querySelector(".verdict").textContent,
    detail: section.querySelector(".detail").textContent,
  }));
}

/** Drops a file on a panel, and waits for the outcome. */
export async function drop(panel, name, contents) {
  const bytes = [...Buffer.from(contents)];
  await panel.evaluate(
    (section, { name, bytes }) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      section.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    { name, bytes },
  );
  return outcomeOf(panel);
}

/** The text of a table's body, row by row. */
export const rowsOf = (table) =>
  table.evaluate(({ tBodies: [body] }) =>
    Array.from(body.rows, (row) => Array.from(row.cells, (cell) => cell.textContent)),
  );

/** The red bytes of a canvas. */
export const redsOf = (canvas) =>
  canvas.evaluate((element) => {
    const { data } = element.getContext("2d").getImageData(0, 0, element.width, element.height);
    return Array.from(data.filter((_, i) => i % 4 === 0));
  });

export const toNumber = (text) => Number(text.replaceAll("−", "-").replaceAll(",", ""));
