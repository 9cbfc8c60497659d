import { readFileSync, statSync } from "node:fs";
import { posix } from "node:path";
import Slugger from "github-slugger";
import { Marked } from "marked";
import type { Plugin } from "vite";

const ROOT = new URL("../../../", import.meta.url);
const STYLE = readFileSync(new URL("manual.css", import.meta.url), "utf8");

const isFile = (path: string): boolean =>
  statSync(new URL(path, ROOT), { throwIfNoEntry: false })?.isFile() ?? false;
const isPage = (path: string): boolean => path.endsWith(".md");
const published = (path: string): string => path.replace(/\.md(?=#|$)/, ".html");

/** A page as HTML, with the headings' anchors that GitHub gives, and the files that it refers to. */
function render(path: string): { html: string; targets: string[] } {
  const targets: string[] = [];
  const slugger = new Slugger();
  const markdown = new Marked({
    walkTokens(token): void {
      if ((token.type !== "link" && token.type !== "image") || /^(\w+:|#)/.test(token.href)) return;
      targets.push(posix.join(posix.dirname(path), token.href.split("#")[0]));
      token.href = published(token.href);
    },
    renderer: {
      heading({ depth, text, tokens }): string {
        return `<h${depth} id="${slugger.slug(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
    },
  });
  const body = markdown.parse(readFileSync(new URL(path, ROOT), "utf8"), { async: false });
  const top = posix.relative(posix.dirname(path), ".") || ".";
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>grpda: ${posix.basename(path, ".md")}</title>
<style>${STYLE}</style>
<nav><a href="${top}/../index.html">Playground</a> <a href="${top}/README.html#documentation">Contents</a></nav>
${body}</html>`;
  return { html, targets };
}

/** Puts the README, and all that it leads to, in manual/ beside the page. */
export function manual(): Plugin {
  return {
    name: "manual",
    apply: "build",
    enforce: "post",
    generateBundle(): void {
      const paths = new Set(["README.md"]);
      for (const path of paths) {
        const page = isPage(path) ? render(path) : undefined;
        for (const target of page?.targets.filter(isFile) ?? []) paths.add(target);
        const source = page?.html ?? readFileSync(new URL(path, ROOT));
        this.emitFile({ type: "asset", fileName: `manual/${published(path)}`, source });
      }
    },
  };
}
