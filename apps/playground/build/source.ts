import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Plugin } from "vite";

const ARCHIVE = "grpda-source.tar.gz";
const LINK = /<a id="source">(.*?)<\/a>/;

function git(...words: string[]): Buffer | undefined {
  const cwd = fileURLToPath(new URL("../../../", import.meta.url));
  const { status, stdout } = spawnSync("git", words, { cwd, maxBuffer: Infinity });
  return status === 0 ? stdout : undefined;
}

/** The web page of a remote, without any user name or password. Undefined for a local one. */
export function pageOfRemote(remote: string): string | undefined {
  const pattern = /^(?:https:\/\/(?:[^/]*@)?|git@)([\w.-]+)[/:]([a-z_][\w./-]*?)(?:\.git)?\/?$/i;
  const [, host, path] = pattern.exec(remote.trim()) ?? [];
  return host && `https://${host}/${path}`;
}

/** Points the link "Source" to the clone's origin, or else to an archive of the last commit beside the page. */
export function sourceLink(): Plugin {
  const page = pageOfRemote(String(git("config", "remote.origin.url") ?? ""));
  const archive = page ? undefined : git("archive", "--format=tar.gz", "--prefix=grpda/", "HEAD");
  const address = page ?? (archive && ARCHIVE);
  return {
    name: "source-link",
    apply: "build",
    transformIndexHtml: (html) => html.replace(LINK, address ? `<a href="${address}">$1</a>` : ""),
    generateBundle(): void {
      if (archive) this.emitFile({ type: "asset", fileName: ARCHIVE, source: archive });
    },
  };
}
