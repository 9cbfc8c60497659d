import { createHash } from "node:crypto";
import { defineConfig, type Plugin } from "vite";
import { manual } from "./build/manual.js";
import { sourceLink } from "./build/source.js";

const hashOf = (text: string): string =>
  `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** The page may run its own script and style, and may fetch nothing, not even from its own host. */
function policy(script: string, style: string): string {
  return [
    "default-src 'none'",
    `script-src ${hashOf(script)} 'wasm-unsafe-eval'`,
    `style-src ${hashOf(style)}`,
    // A worker made from a blob inherits this policy. One loaded from an address would not.
    "worker-src blob:",
    "img-src data:",
    "form-action 'none'",
    "base-uri 'none'",
  ].join("; ");
}

/** Folds the script and the style into index.html, under a policy that allows nothing else. */
function sealedPage(): Plugin {
  return {
    name: "sealed-page",
    apply: "build",
    enforce: "post",
    generateBundle(_options, bundle): void {
      const take = (extension: string): string => {
        const files = Object.values(bundle).filter((file) => file.fileName.endsWith(extension));
        if (files.length !== 1) this.error(`Expected one ${extension} file, not ${files.length}`);
        const [file] = files;
        delete bundle[file.fileName];
        return file.type === "chunk" ? file.code : Buffer.from(file.source).toString();
      };
      // These would end the script element, and a browser would hash U+FFFD in place of a NUL.
      const script = take(".js")
        .replace(/<(?=\/script|!--)/gi, "\\x3c")
        .replaceAll("\0", "\\x00");
      const style = take(".css");
      const head = [
        `<meta http-equiv="Content-Security-Policy" content="${policy(script, style)}">`,
        `<style>${style}</style>`,
        `<script type="module">${script}</script>`,
      ].join("\n");
      const source = take(".html")
        .replace(/<link rel="stylesheet"[^>]*>/, "")
        .replace(/<script type="module"[^>]*><\/script>/, () => head);
      this.emitFile({ type: "asset", fileName: "index.html", source });
    },
  };
}

export default defineConfig({
  plugins: [sourceLink(), sealedPage(), manual()],
  build: { modulePreload: false },
  // Some libraries behind the packages do not declare that they do no work at import.
  worker: { rolldownOptions: { treeshake: { moduleSideEffects: false } } },
  preview: { host: "localhost", cors: false },
});
