// Behind `npm start`, `npm test` and their kin: installs and builds whatever is out of date,
// then runs the job. It needs only Node and npm. Set-up writes to standard error alone.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build, install, pnpm, root } from "./setup.mjs";

const [job, ...jobArguments] = process.argv.slice(2);

async function launch(app, entry = "dist/main.js") {
  install();
  build(`@grpda/${app}`);
  // npm moves to the repository's root; the user's paths are relative to where they typed.
  process.chdir(process.env.INIT_CWD ?? process.cwd());
  const main = join(root, "apps", app, entry);
  process.argv = [process.argv[0], main, ...jobArguments];
  await import(pathToFileURL(main).href);
}

if (job === "test") {
  install();
  pnpm(["run", "verify"], { stdout: "inherit" });
} else if (job === "prepare") {
  // npm prepares a package that it installs from git. pnpm does too, on every install in a clone.
  if (!process.env.npm_config_user_agent?.startsWith("pnpm")) {
    install();
    pnpm(["run", "bundle"]);
  }
} else if (job === "reference") {
  install();
  pnpm(["run", "generate"]);
  pnpm(["exec", "typedoc"]);
} else if (job === "tarballs") {
  install();
  const folder = join(root, "tarballs");
  const published = ["--filter=./packages/*", "--filter=@grpda/cli"];
  rmSync(folder, { recursive: true, force: true });
  pnpm(["exec", "turbo", "run", "build", ...published], { isQuiet: true });
  pnpm([...published, "pack", "--pack-destination", "tarballs"], { isQuiet: true });
  console.log(`In your project, run: npm install ${join(folder, "*.tgz")}`);
} else if (job === "playground") {
  await launch(job, "serve.mjs");
} else {
  await launch(job === "start" ? "cli" : job);
}
