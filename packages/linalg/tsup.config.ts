import { libraryWithInternal } from "../../tsup.shared.ts";

// An entry gets a chunk of its own, which a bundler can drop along with the library that it imports.
export default libraryWithInternal(["src/to-matrix.ts", "src/to-sparse-matrix.ts"]);
