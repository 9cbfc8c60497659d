import { expect, it } from "vitest";
import { filesIn, manifestOf, PUBLISHED, read } from "./workspace.js";

it("every changeset starts with the published packages that it changes", () => {
  const names = PUBLISHED.map((folder) => manifestOf(folder).name).join("|");
  const form = new RegExp(`^---\\n("(${names})": (patch|minor|major)\\n)+---\\n\\n\\S`);
  expect(filesIn(".changeset", ".md").filter((file) => !form.test(read(file)))).toEqual([]);
});
