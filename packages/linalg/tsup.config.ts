import { libraryWithInternal } from "../../tsup.shared.ts";

export default libraryWithInternal();
