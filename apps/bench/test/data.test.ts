import { createHash } from "node:crypto";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { dataPath, describeWithData } from "#testing/reference-data";
import { download } from "../src/data/download.js";
import { listDataSets } from "../src/data/sources.js";

const checksumOf = (contents) => createHash("sha256").update(contents).digest("hex");

test("files are checked, packed and credited, and a failure costs only its own file", async () => {
  const served = {
    "/a/b/c0ffee/x/one": "1",
    "/a/b/c0ffee/x/two": "2",
    "/a/b/c0ffee/x/changed": "new",
  };
  const requests = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    response.writeHead(url in served ? 200 : 404).end(served[url]);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const folder = mkdtempSync(join(tmpdir(), "grpda-"));
  onTestFinished(() => {
    server.close();
    rmSync(folder, { recursive: true });
  });
  const entry = (name, contents) => ({
    path: `x/${name}`,
    sha256: checksumOf(contents),
    reference: { name },
  });
  const files = {
    "one.txt": entry("one", "1"),
    "changed.txt": entry("changed", "old"),
    "gone.txt": entry("gone", ""),
    "two.gz": entry("two", "2"),
  };
  const set = {
    name: "toy",
    sources: [{ credit: "Made up.", repository: "a/b", revision: "c0ffee", files }],
  };
  const run = () => download(set, folder, `http://127.0.0.1:${server.address().port}/`);
  const read = (name) => readFileSync(join(folder, "toy", name));

  const failures = [expect.stringMatching(/changed.*checksum/), expect.stringMatching(/gone.*404/)];
  expect(await run()).toEqual({ downloaded: 2, kept: 0, failures });
  expect(readdirSync(join(folder, "toy"))).toEqual([
    "SOURCES.md",
    "one.txt",
    "reference.json",
    "two.gz",
  ]);
  expect(String(gunzipSync(read("two.gz")))).toBe("2");
  expect(JSON.parse(read("reference.json"))).toEqual({
    "one.txt": { name: "one" },
    "two.gz": { name: "two" },
  });
  expect(String(read("SOURCES.md"))).toContain("Made up. From a/b");

  writeFileSync(join(folder, "toy", "one.txt"), "damaged");
  requests.length = 0;
  expect(await run()).toEqual({ downloaded: 1, kept: 1, failures });
  expect([String(read("one.txt")), requests.join()]).toEqual([
    "1",
    expect.not.stringContaining("two"),
  ]);
});

describeWithData("the list of sources", () => {
  // Gambit edits the white space and labels of its games, so a copy from another commit differs.
  const sets = listDataSets().filter(({ name }) => name !== "games");
  test.each(sets)("has the checksums of the files of $name", ({ name, sources }) => {
    for (const [file, { sha256 }] of sources.flatMap(({ files }) => Object.entries(files))) {
      const bytes = readFileSync(dataPath(`${name}/${file}`));
      expect(checksumOf(file.endsWith(".gz") ? gunzipSync(bytes) : bytes), file).toBe(sha256);
    }
  });
});
