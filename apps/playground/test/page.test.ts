import { readFileSync } from "node:fs";
import { readDataset, readGame, readImage, readModel, writePng } from "@grpda/io";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { drop, executablePath, outcomeOf, redsOf, rowsOf, startSite, toNumber } from "./browser.js";

if (!executablePath) {
  process.stderr.write(
    "Skipped the playground's browser tests: there is no Chromium on PATH. Install it, or set CHROMIUM to its path.\n",
  );
}

function refusalOf(read, contents) {
  try {
    read(contents);
  } catch (error) {
    return error.message;
  }
  throw new Error("The reader took the file");
}

describe.skipIf(!executablePath)("the playground in Chromium", () => {
  let site: Awaited<ReturnType<typeof startSite>>;
  let page: typeof site.page;
  beforeAll(async () => {
    site = await startSite();
    page = site.page;
  }, 120_000);
  afterAll(() => site?.close(), 120_000);
  afterEach(() => {
    expect(site.errors.splice(0)).toEqual([]);
    const pages = ["/", "/without-webassembly"];
    expect(site.requests.splice(0).filter((url) => !pages.includes(url))).toEqual([]);
  });

  test("each tab opens on a solved example, by keyboard and at phone width", async () => {
    await page.setViewportSize({ width: 320, height: 640 });
    await site.open("picture");
    await page.keyboard.press("Tab");
    for (const tab of ["picture", "lasso", "game", "program", "race"]) {
      const { state, detail } = await outcomeOf(page.locator(`#${tab}`));
      expect(state, tab).toBe("certified");
      expect(detail, tab).toContain("WebAssembly SIMD");
      expect(await page.locator("[role=tabpanel]:visible").count()).toBe(1);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), tab).toBe(320);
      const answer = page.locator(`#${tab} :is(.window, .quality, .value, .outcome > .chart)`);
      const top = await answer.evaluate((part) => part.getBoundingClientRect().top + scrollY);
      expect(top, tab).toBeLessThan(580);
      if (tab === "race") {
        const { width } = await page.locator("#race table").boundingBox();
        expect(width).toBeLessThanOrEqual((await page.locator("#race .wide").boundingBox()).width);
      }
      await page.keyboard.press("ArrowRight");
    }
    await page.setViewportSize({ width: 1280, height: 800 });

    const standings = await rowsOf(page.locator("#race table"));
    expect(standings.map(([name]) => name)).toEqual(["GRPDA", "GRPDA-L", "PDA-L", "Default"]);
    for (const [, gap, , , , status] of standings) {
      expect(status).toBe(toNumber(gap) <= 1e-6 ? "certified" : "iteration limit");
    }
    expect(toNumber(standings[3][2])).toBeLessThan(toNumber(standings[1][2]) / 2);
    expect(await page.locator("#race path.line").count()).toBe(4);
  });

  test("the link to the manual opens it, from disk too, and its contents lead on", async () => {
    await site.open("game", new URL("../dist/index.html", import.meta.url).href);
    await outcomeOf(page.locator("#game"));
    await page.getByRole("link", { name: "Manual" }).click();
    await page.getByRole("link", { name: "Games", exact: true }).click();
    expect(await page.locator("h1").textContent()).toBe("Matrix games");
  });

  test("a picture is denoised at the slider's weight, and saved", async () => {
    const panel = await site.open("picture");
    await drop(panel, "stripes.png", writePng({ width: 4, height: 1, data: [0, 1, 0, 1] }));
    await panel.getByLabel("Weight").fill("-1");
    expect(await panel.getByLabel("Weight").getAttribute("aria-valuetext")).toBe("0.1");
    expect((await outcomeOf(panel)).state).toBe("certified");
    const download = page.waitForEvent("download");
    await panel.getByRole("button", { name: "Save as PNG" }).click();
    expect((await download).suggestedFilename()).toBe("stripes-restored.png");
    const { data, channels } = readImage(readFileSync(await (await download).path()));
    for (const [pixel, value] of [0.1, 0.8, 0.2, 0.9].entries()) {
      expect(Math.abs(data[pixel * channels] - value)).toBeLessThan(0.01);
    }
  });

  test("a dim 16-bit picture is stretched, deblurred, wiped and zoomed", async () => {
    const panel = await site.open("picture");
    const edge = (x) => 0.004 + 0.008 / (1 + Math.exp((-1.7 * (x - 19.5)) / 1.5));
    const data = Array.from({ length: 1200 }, (_, i) => edge(i % 40));
    await drop(panel, "dim.png", writePng({ width: 40, height: 30, data, bitDepth: 16 }));
    expect(await panel.locator(".notes").textContent()).toContain("white is 0.012");
    await panel.getByLabel("Deblur").check();
    expect((await outcomeOf(panel)).state).toBe("certified");
    const [given, restored] = [
      await redsOf(panel.locator(".given")),
      await redsOf(panel.locator(".restored")),
    ];
    expect([given[0], given[39]]).toEqual([85, 255]);
    expect(restored[20] - restored[19]).toBeGreaterThan(1.5 * (given[20] - given[19]));
    expect(
      toNumber(await panel.getByLabel("Weight").getAttribute("aria-valuetext")),
    ).toBeGreaterThan(0);

    await panel.locator(".window").scrollIntoViewIfNeeded();
    const { x, y, width, height } = await panel.locator(".window").boundingBox();
    await page.mouse.click(x + width / 4, y + height / 2);
    expect(await panel.getByLabel("Given | restored").inputValue()).toBe("25");
    await panel.getByLabel("Zoom").fill("2");
    expect((await panel.locator(".restored").boundingBox()).width / width).toBeCloseTo(4, 0);
  });

  test("what only the browser can decode is opened, and a bad file leaves no picture", async () => {
    const panel = await site.open("picture");
    const webp = await page.evaluate(() => {
      const canvas = Object.assign(document.createElement("canvas"), { width: 6, height: 4 });
      canvas.getContext("2d").fillRect(0, 0, 6, 4);
      return canvas.toDataURL("image/webp").split(",")[1];
    });
    const svg =
      '<svg xmlns="http://www.w3.org/2000/svg" width="6" height="4"><rect width="6" height="4"/></svg>';
    for (const [name, contents] of [
      ["a.webp", Buffer.from(webp, "base64")],
      ["a.svg", svg],
    ]) {
      expect((await drop(panel, name, contents)).state, name).toBe("certified");
      expect(await redsOf(panel.locator(".restored"))).toEqual(new Array(24).fill(0));
    }
    expect((await drop(panel, "words.png", "no picture")).state).toBe("failed");
    expect(await panel.locator("canvas:visible").count()).toBe(0);
  });

  test("a blot that is painted over, by key or by pointer, is filled in", async () => {
    const panel = await site.open("picture");
    const data = new Array(100 * 100).fill(0.4).fill(1, 50 * 100 + 46, 50 * 100 + 54);
    await drop(panel, "blot.png", writePng({ width: 100, height: 100, data }));
    await panel.getByLabel("Inpaint").check();
    const brightest = async () => {
      expect((await outcomeOf(panel)).state).toBe("certified");
      return Math.max(...(await redsOf(panel.locator(".restored"))));
    };
    expect(await brightest()).toBe(255);

    const mask = panel.getByLabel("The pixels to fill in");
    const right = new Array(4).fill("ArrowRight");
    for (const key of ["ArrowLeft", "ArrowLeft", "Space", ...right, "Space"]) await mask.press(key);
    expect(await brightest()).toBe(102);
    await panel.getByRole("button", { name: "Clear" }).click();
    expect(await brightest()).toBe(255);

    const { x, y, width, height } = await mask.boundingBox();
    await page.mouse.move(x + 0.4 * width, y + 0.505 * height);
    await page.mouse.down();
    await page.mouse.move(x + 0.6 * width, y + 0.505 * height);
    await page.mouse.up();
    expect(await brightest()).toBe(102);
  });

  test("the path of orthogonal columns is their soft threshold, and names stay text", async () => {
    const panel = await site.open("lasso");
    const table = "<i>a</i>,b,y\n1,1,14\n1,-1,12\n-1,1,8\n-1,-1,6\n";
    const buffer = Buffer.from(table);
    await panel
      .locator(".source [type=file]")
      .setInputFiles({ name: "t.csv", mimeType: "", buffer });
    expect((await outcomeOf(panel)).state).toBe("certified");
    for (const step of ["3", "12"]) {
      await panel.getByLabel("Penalty λ").fill(step);
      const lambda = toNumber((await panel.locator(".reading").textContent()).split(" ")[0]);
      const [a, b, intercept] = await rowsOf(panel.locator("table"));
      expect([a[0], b[0], intercept[1]]).toEqual(["<i>a</i>", "b", "10"]);
      expect(toNumber(a[1])).toBeCloseTo(3 - lambda / 4, 2);
      expect(toNumber(b[1])).toBeCloseTo(Math.max(1 - lambda / 4, 0), 2);
    }
  });

  test("a bad file gets the reader's message, and the control that it names mends it", async () => {
    const gappy = "a,b,y\n1,2,3\n2,,5\n3,1,4\n4,4,9\n";
    for (const [tab, read, contents] of [
      ["picture", readImage, writePng({ width: 2, height: 1, data: [0, 1] }).slice(0, 40)],
      ["game", readGame, "1,2\n3,oops\n"],
      ["lasso", readDataset, "a,b,y\n1,2,3\n1,2\n3,4,5"],
    ]) {
      const outcome = await drop(await site.open(tab), "<b>bad", contents);
      expect(outcome.state).toBe("failed");
      expect(outcome.headline).toBe(`<b>bad: ${refusalOf(read, contents)}`);
    }
    const panel = page.locator("#lasso");
    await drop(panel, "gappy.csv", gappy);
    await panel.getByRole("button", { name: "Missing cells" }).click();
    await panel.getByLabel("Missing cells").selectOption("leave out the row");
    expect((await outcomeOf(panel)).state).toBe("certified");
    expect(await panel.locator("caption").textContent()).toContain("on 3 rows");

    const named = "y,a,town\n1,2,Ayr\n2,5,Ely\n3,5,Rye\n4,9,Hay\n";
    expect((await drop(panel, "towns.csv", named)).headline).toContain('the target "town"');
    await panel.getByLabel("Column to predict").selectOption("y");
    expect((await outcomeOf(panel)).state).toBe("certified");
  });

  test("a note's button acts on it, and the model and its predictions are saved", async () => {
    const panel = await site.open("lasso");
    const rows = Array.from({ length: 60 }, (_, i) => [
      i + ((i * 7) % 5) * 4,
      ["a", "b", "c"][Math.floor(i / 20)],
    ]);
    const text = `size,"code, --ignore",kind\n${rows.map(([size, kind]) => `${size},x${kind},${kind}`).join("\n")}`;
    await drop(panel, "kinds.csv", text);
    await panel.getByRole("button", { name: "Leave it out" }).click();
    expect((await outcomeOf(panel)).state).toBe("certified");
    expect(await panel.locator(".notes").textContent()).not.toMatch(/--|give/);
    expect(await panel.locator(".quality").textContent()).toMatch(/classified correctly/);

    async function saved(act) {
      const download = page.waitForEvent("download");
      await act();
      return readFileSync(await (await download).path(), "utf8");
    }
    const model = readModel(await saved(() => panel.getByText("Save the model").click()));
    expect(model).toMatchObject({ loss: "multinomial", classes: ["a", "b", "c"] });
    expect(new Set(model.terms.map(({ column }) => column))).toEqual(new Set(["size"]));
    const own = await saved(() => panel.getByText("Save its predictions").click());
    expect(own.trim().split("\n")).toHaveLength(61);
    const file = { name: "new.csv", mimeType: "", buffer: Buffer.from("size,z\n0,1\n,1\n90,1") };
    const others = await saved(() => panel.locator("[name=new-rows]").setInputFiles(file));
    expect(others).toMatch(/^line,kind,probability of a.*\n2,a,.*\n3,b,.*\n4,c,/);
    expect(await panel.locator(".saving").textContent()).toContain("Filled 1 missing cell");
  });

  test("a game's column of remarks is left out by the control that the message names", async () => {
    const panel = await site.open("game");
    const { headline } = await drop(panel, "game.csv", ",a,why\nx,1,ok\ny,2,good\n");
    expect(headline).toContain("--ignore");
    await panel.getByText("How the payoffs are read").click();
    await panel.getByLabel("--ignore").fill("why");
    await panel.getByLabel("--ignore").blur();
    expect((await outcomeOf(panel)).state).toBe("certified");
    expect(await panel.locator(".value strong").textContent()).toBe("2");
  });

  test.each([
    ["a server", () => `${site.origin}/`, "WebAssembly SIMD"],
    ["a file", () => new URL("../dist/index.html", import.meta.url).href, "WebAssembly SIMD"],
    ["a page without WebAssembly", () => `${site.origin}/without-webassembly`, "plain JavaScript"],
  ])("a typed game is solved from %s", async (_, address, backend) => {
    const panel = await site.open("game", address());
    await panel.getByRole("textbox", { name: "Payoffs" }).fill("3 -1\n0 1");
    expect((await outcomeOf(panel)).detail).toContain(backend);
    const shares = async (side) =>
      (await rowsOf(panel.locator(`.${side}-strategy`))).map((row) => row[2]);
    expect(await panel.locator(".value strong").textContent()).toBe("0.6");
    expect(await shares("row")).toEqual(["20.00%", "80.00%"]);
    expect(await shares("column")).toEqual(["40.00%", "60.00%"]);
  });

  test("a typed program gets values, slack and prices, a proof, or the line of its error", async () => {
    const panel = await site.open("program");
    const type = async (text) => {
      await panel.getByRole("textbox", { name: "Program" }).fill(text.replaceAll("|", "\n"));
      return outcomeOf(panel);
    };
    const figures = async (table) =>
      (await rowsOf(panel.locator(table))).map(([name, ...cells]) => [
        name,
        ...cells.map(toNumber),
      ]);
    const near = (...values) => values.map((value) => expect.closeTo(value, 4));

    await type(
      "max|3 a&amp + 5 y|st|x: a&amp <= 4|frames: 2 y <= 12|glass: 3 a&amp + 2 y <= 18|end",
    );
    expect(toNumber(await panel.locator(".value strong").textContent())).toBeCloseTo(36, 4);
    expect(await figures(".variables")).toEqual([
      ["a&amp", ...near(2, 0)],
      ["y", ...near(6, 0)],
    ]);
    expect(await figures(".constraints")).toEqual([
      ["x", ...near(2, 2, 0)],
      ["frames", ...near(12, 0, 1.5)],
      ["glass", ...near(18, 0, 1)],
    ]);

    await type("min|x^2 + y^2|st|sum: x + y = 2|end");
    expect(await figures(".constraints")).toEqual([["sum", ...near(2, 0, 2)]]);

    await panel.getByLabel("Example").selectOption("An impossible order book");
    expect((await outcomeOf(panel)).headline).toBe("Certified infeasible");
    expect((await figures(".constraints")).map(([name]) => name)).toEqual(
      expect.arrayContaining(["hours", "chairs_sold", "tables_sold"]),
    );

    expect((await type("max|x|st|x + <= 1")).headline).toMatch(/^line 4: /);
    expect((await type("max|x|st|2 x <= 1|general|x|end")).headline).toContain("--relax");
    await panel.getByLabel("--relax").check();
    expect((await outcomeOf(panel)).state).toBe("certified");
  });

  test("a race is drawn as it runs, and cancelling it ends its worker", async () => {
    const started = page.waitForEvent("worker");
    const panel = await site.open("race");
    const worker = await started;
    const closed = new Promise((resolve) => worker.once("close", resolve));
    // Done inside the page, so that the race cannot end first on a busy machine.
    await page.waitForFunction(() => {
      if (!document.querySelector("#race path.line")) return false;
      document.querySelector("#race .activity button").click();
      return true;
    });
    await closed;
    expect((await outcomeOf(panel)).state).toBe("cancelled");
    expect((await rowsOf(panel.locator("table"))).map((row) => row[5])).toContain("unfinished");
    // At this β the published methods run to their limit.
    await panel.getByLabel("Step ratio β").fill("-4");
    await page.keyboard.press("Escape");
    await panel.getByRole("button", { name: "Run again" }).press("Enter");
    await panel.getByRole("button", { name: "Cancel" }).press("Enter");
    expect((await outcomeOf(panel)).state).toBe("cancelled");
    await panel.getByLabel("Problem").selectOption("lasso");
    expect((await outcomeOf(panel)).state).toBe("certified");
  });

  test("neither the page nor its worker can send anything, even to its own server", async () => {
    const started = page.waitForEvent("worker");
    await outcomeOf(await site.open("game"));
    const send = (url) =>
      fetch(url).then(
        () => "sent",
        () => "refused",
      );
    for (const scope of [page, await started]) {
      expect(await scope.evaluate(send, `${site.origin}/data`)).toBe("refused");
    }
    site.errors.length = 0;
  });
});
