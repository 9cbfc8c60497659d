import type { Source } from "../worker/read-source.js";
import { find } from "./dom.js";
import { FileSource } from "./file-source.js";

interface Settings {
  examples: string[];
  textOf(example: string): string;
  /** An example or a file was chosen. */
  onChoice(): void;
  onTyping(): void;
}

/** A panel's text: one of its examples, what the user has typed, or a file. It opens on the first example. */
export class TypedSource {
  private readonly text: HTMLTextAreaElement;
  private readonly files: FileSource;

  constructor(panel: HTMLElement, { examples, textOf, onChoice, onTyping }: Settings) {
    const list = find<HTMLSelectElement>(panel, "[name=example]");
    const show = (): void => {
      list.value = this.files.file ? "" : list.value || examples[0];
      this.text.value = this.files.file ? "" : textOf(list.value);
    };
    const choose = (): void => {
      show();
      onChoice();
    };
    this.text = find<HTMLTextAreaElement>(panel, "textarea");
    this.files = new FileSource(panel, choose);
    const own = Object.assign(new Option("Your own", ""), { disabled: true });
    list.append(...examples.map((name) => new Option(name)), own);
    list.onchange = (): void => {
      this.files.hold(undefined);
      choose();
    };
    this.text.oninput = (): void => {
      list.value = "";
      this.files.hold(undefined);
      onTyping();
    };
    show();
  }

  get contents(): Source {
    return this.files.file ?? this.text.value;
  }
}
