const DATABASE = "pilocator";
const VERSION = 1;

/** The text of each of a journal's files, by its name. */
export type Files = Record<string, string>;

export interface Stored {
  name: string;
  bytes: number;

  /** When the hunter last went back to it, written as a name is. */
  takenUp?: string;
}

interface Piece {
  hunt: string;
  file: string;
  text: string;
}

/** The journals, in IndexedDB. Like the station's files they only grow: each save adds the new pieces of text. */
export class Store {
  /** Why the last save failed. What it held is tried again with the next. */
  failure: string | null = null;

  private readonly database = open();
  private unsaved: Piece[] = [];

  append(hunt: string, file: string, text: string): void {
    const piece = this.unsaved.find((other) => other.hunt === hunt && other.file === file);
    if (piece) piece.text += text;
    else this.unsaved.push({ hunt, file, text });
  }

  async save(): Promise<void> {
    const pieces = this.unsaved.splice(0);
    if (pieces.length === 0) return;
    try {
      await this.change(async (texts, sizes) => {
        for (const piece of pieces) {
          texts.add(piece);
          const known: Stored | undefined = await result(sizes.get(piece.hunt));
          sizes.put({ ...known, ...takingUp(piece), name: piece.hunt, bytes: (known?.bytes ?? 0) + piece.text.length });
        }
      });
      this.failure = null;
    } catch (error) {
      this.failure = `the browser refuses (${error}), so download it before you leave`;
      for (const { hunt, file, text } of [...pieces, ...this.unsaved.splice(0)]) this.append(hunt, file, text);
    }
  }

  /** The newest first. */
  async list(): Promise<Stored[]> {
    return ((await this.ask("hunts", (sizes) => sizes.getAll())) as Stored[]).reverse();
  }

  /** The one that was last begun or taken up. */
  async latest(): Promise<Stored | undefined> {
    await this.save();
    const since = ({ name, takenUp }: Stored) => takenUp ?? name;
    return (await this.list()).sort((a, b) => (since(a) < since(b) ? 1 : -1))[0];
  }

  async read(hunt: string): Promise<Files> {
    await this.save();
    const saved = (await this.ask("pieces", (texts) => texts.index("hunt").getAll(hunt))) as Piece[];
    const files: Files = {};
    for (const { file, text } of [...saved, ...this.unsaved.filter((piece) => piece.hunt === hunt)])
      files[file] = (files[file] ?? "") + text;
    return files;
  }

  remove(hunt: string): Promise<void> {
    return this.change(async (texts, sizes) => {
      for (const key of await result(texts.index("hunt").getAllKeys(hunt))) texts.delete(key);
      sizes.delete(hunt);
    });
  }

  /** Where storage is forbidden there is nothing to read, and hunting goes on without. */
  private async ask(table: string, query: (store: IDBObjectStore) => IDBRequest<unknown[]>): Promise<unknown[]> {
    const database = await this.database.catch(() => undefined);
    return database ? result(query(database.transaction(table).objectStore(table))) : [];
  }

  private async change(work: (texts: IDBObjectStore, sizes: IDBObjectStore) => Promise<void>): Promise<void> {
    const transaction = (await this.database).transaction(["pieces", "hunts"], "readwrite", { durability: "strict" });
    const done = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    await Promise.all([work(transaction.objectStore("pieces"), transaction.objectStore("hunts")), done]);
  }
}

function takingUp({ file, text }: Piece): Partial<Stored> {
  const time = file === "taken-up.csv" ? text.match(/^\d[^,]*/gm)?.at(-1) : undefined;
  // With a letter after the seconds, it sorts after a hunt that began in the same second.
  return time ? { takenUp: `${time.slice(0, 19).replaceAll(":", "")}Zz` } : {};
}

async function open(): Promise<IDBDatabase> {
  const request = indexedDB.open(DATABASE, VERSION);
  request.onupgradeneeded = () => {
    request.result.createObjectStore("pieces", { autoIncrement: true }).createIndex("hunt", "hunt");
    request.result.createObjectStore("hunts", { keyPath: "name" });
  };
  return result(request);
}

function result<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}
