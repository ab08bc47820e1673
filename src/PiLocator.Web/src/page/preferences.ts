/** Where storage is forbidden, nothing is remembered. */
function notes(storage: () => Storage) {
  return {
    recall(name: string): string | null {
      try {
        return storage().getItem(`pilocator.${name}`);
      } catch {
        return null;
      }
    },
    remember(name: string, value: string): void {
      try {
        storage().setItem(`pilocator.${name}`, value);
      } catch {
        // The choice then lasts until the page is closed.
      }
    },
  };
}

export const browserNotes = notes(() => localStorage);

/** These outlast a reload, but not the tab. */
export const tabNotes = notes(() => sessionStorage);

/** A group of radio buttons whose choice is remembered. The first is the default. */
export function preference<T extends string>(name: string, changed: () => void): () => T {
  const inputs = [...document.querySelectorAll<HTMLInputElement>(`input[name="${name}"]`)];
  const chosen = inputs.find((input) => input.value === browserNotes.recall(name)) ?? inputs[0];
  if (chosen) chosen.checked = true;
  for (const input of inputs) {
    input.addEventListener("change", () => {
      browserNotes.remember(name, input.value);
      changed();
    });
  }
  return () => inputs.find((input) => input.checked)?.value as T;
}
