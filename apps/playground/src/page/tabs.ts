import { find } from "./dom.js";

/** Sets a panel to work, the first time that it is shown. */
type Opener = (panel: HTMLElement) => void;

/** Tabs that follow the arrow keys and the address's fragment. */
export function setUpTabs(openers: Record<string, Opener>): void {
  const names = Object.keys(openers);
  const unopened = new Set(names);
  const tabOf = (name: string): HTMLElement => find(document, `#${name}-tab`);

  function show(wanted: string): void {
    const current = names.includes(wanted) ? wanted : names[0];
    for (const name of names) {
      tabOf(name).setAttribute("aria-selected", String(name === current));
      tabOf(name).tabIndex = name === current ? 0 : -1;
      find(document, `#${name}`).hidden = name !== current;
    }
    if (unopened.delete(current)) openers[current](find(document, `#${current}`));
  }

  function select(name: string): void {
    // With the slash no element has this id, so the browser does not scroll to one.
    history.replaceState(null, "", `#/${name}`);
    show(name);
    tabOf(name).focus();
  }

  for (const [index, name] of names.entries()) {
    const moves: Record<string, number> = {
      ArrowLeft: index - 1,
      ArrowRight: (index + 1) % names.length,
      Home: 0,
      End: -1,
    };
    tabOf(name).onclick = (): void => select(name);
    tabOf(name).onkeydown = (event): void => {
      if (!(event.key in moves) || event.altKey || event.metaKey) return;
      event.preventDefault();
      select(names.at(moves[event.key]) as string);
    };
  }
  const follow = (): void => show(location.hash.slice("#/".length));
  addEventListener("hashchange", follow);
  follow();
}
