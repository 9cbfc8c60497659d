import { program } from "../../tsup.shared.ts";

// The packages are bundled from their sources, which sheds what no command uses: ml-matrix alone
// takes longer to load than a small fit does. As dependencies, they still give it a new version.
export default { ...program(), noExternal: [/^@grpda\//] };
