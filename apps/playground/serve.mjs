// Behind `npm run playground`: serves the built page to this machine alone.
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { preview } from "vite";

try {
  const { port } = parseArgs({ options: { port: { type: "string" } } }).values;
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 2 ** 16)) {
    throw new Error(`--port must be a whole number up to 65535, not "${port}"`);
  }
  const server = await preview({
    root: fileURLToPath(new URL(".", import.meta.url)),
    preview: port === undefined ? {} : { port: Number(port), strictPort: true },
  });
  console.log(`The playground is at ${server.resolvedUrls.local[0]} (Ctrl+C stops it).`);
} catch (error) {
  console.error(`playground: ${error.message}\nUsage: npm run playground [-- --port N]`);
  process.exitCode = 2;
}
