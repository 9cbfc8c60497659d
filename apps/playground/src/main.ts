import { openGamePanel } from "./game/panel.js";
import { ignoreStrayDrops } from "./page/file-source.js";
import { setUpTabs } from "./page/tabs.js";
import { openPicturePanel } from "./picture/panel.js";
import { openProgramPanel } from "./program/panel.js";
import { openRacePanel } from "./race/panel.js";
import { openTablePanel } from "./table/panel.js";

ignoreStrayDrops();
// Enter in a field would submit its form.
addEventListener("submit", (event) => event.preventDefault());
setUpTabs({
  picture: openPicturePanel,
  lasso: openTablePanel,
  game: openGamePanel,
  program: openProgramPanel,
  race: openRacePanel,
});
