const TOAST_MS = 3500;

/** Long enough for the browser to have begun saving. */
const LINK_LIFE_MS = 60_000;

export function byId<T extends Element = HTMLElement>(id: string): T {
  const found = document.querySelector<T>(`#${id}`);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

/** Strings become text nodes, so that nothing from a device or a file is ever read as HTML. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Leaves the same text alone, so that a selection lasts and a screen reader does not repeat it. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** Shows the text, or hides the element where there is none. */
export function setNotice(element: HTMLElement, text: string | null): void {
  element.hidden = text === null;
  setText(element, text ?? "");
}

/** Makes a function that shows a list. Rows last from one state to the next, so a button never vanishes under a thumb. */
export function list<T>(parent: Element, makeRow: () => { row: Element; show(item: T): void }): (items: readonly T[]) => void {
  const rows: ReturnType<typeof makeRow>[] = [];
  return (items) => {
    for (const { row } of rows.splice(items.length)) row.remove();
    items.forEach((item, i) => {
      const made = rows[i] ?? makeRow();
      if (rows[i] === undefined) parent.append(made.row);
      rows[i] = made;
      made.show(item);
    });
  };
}

/** Has the browser download a file, or what is at an address. */
export function save(name: string, file: Blob | string): void {
  const href = file instanceof Blob ? URL.createObjectURL(file) : file;
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_LIFE_MS);
}

let toastTimer = 0;

export function toast(text: string): void {
  setNotice(byId("toast"), text);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => setNotice(byId("toast"), null), TOAST_MS);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Does what a button asks, and tells the hunter if it failed. */
export async function attempt(action: () => Promise<unknown>): Promise<void> {
  try {
    await action();
  } catch (error) {
    toast(messageOf(error));
  }
}

/** A button that cannot be pressed again until its work is done. */
export function busyButton(work: () => Promise<void>, ...label: (Node | string)[]): HTMLElement {
  const button = make("button", { type: "button" }, ...label);
  button.onclick = async () => {
    button.disabled = true;
    await attempt(work);
    button.disabled = false;
  };
  return button;
}
