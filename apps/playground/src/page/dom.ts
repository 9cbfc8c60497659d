/** Strings become text nodes, so what a user wrote is never read as markup. */
export type Content = Node | string;

export function find<Found extends Element = HTMLElement>(
  within: ParentNode,
  selector: string,
): Found {
  const found = within.querySelector<Found>(selector);
  if (!found) throw new Error(`The page has no ${selector}`);
  return found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Content[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** The value of the checked radio button of a group. */
export function chosen(within: ParentNode, name: string): string {
  return find<HTMLInputElement>(within, `[name="${name}"]:checked`).value;
}

/** Says what a slider's position stands for, to the eye and to a screen reader. */
export function showReading(slider: HTMLInputElement, reading: string): void {
  slider.setAttribute("aria-valuetext", reading);
  find(slider.parentNode as ParentNode, ".reading").textContent = reading;
}

export function showNotes(panel: HTMLElement, notes: string[]): void {
  find(panel, ".notes").replaceChildren(...notes.map((note) => element("li", {}, note)));
}
