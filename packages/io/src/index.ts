export { InputError } from "@grpda/linalg";
export type { Input } from "./input/bytes.js";
export { limits } from "./limits.js";
