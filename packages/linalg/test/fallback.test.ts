import { afterEach, expect, it, vi } from "vitest";

afterEach(() => {
  vi.unstubAllGlobals();
  vi.resetModules();
});

function refuse() {
  throw new RangeError("refused");
}

it.each([
  ["there is no WebAssembly", undefined],
  ["compiling is forbidden", { Module: refuse }],
  ["no memory can be reserved", { Module: WebAssembly.Module, Memory: refuse }],
])("takes the plain path when %s", async (_, replacement) => {
  vi.stubGlobal("WebAssembly", replacement);
  vi.resetModules();
  const { dense, multiply } = await import("../src/index.js");
  for (const size of [3, 500]) {
    const K = dense({ rows: size, columns: size, data: new Float64Array(size * size).fill(2) });
    expect(K.backend).toBe("plain");
    expect(multiply(K, new Float64Array(size).fill(1))[size - 1]).toBe(2 * size);
  }
});
