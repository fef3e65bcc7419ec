import { randomBytes } from "node:crypto";
import { appendFileSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { decrypt, encrypt } from "@/lib/platform/crypto/aes";

/**
 * Sorts items into numbered batches without holding them all in memory. An export holds tokens and keys in clear, so
 * what goes to disk is encrypted under a key that dies with the process.
 */
export class Spool<Item> {
  readonly #key = randomBytes(32);
  readonly #waiting = new Map<number, string[]>();
  readonly #maxCharacters: number;
  #characters = 0;
  #folder: string | undefined;

  constructor(maxCharacters = 4_000_000) {
    this.#maxCharacters = maxCharacters;
  }

  add(batch: number, item: Item): void {
    const json = JSON.stringify(item);
    const items = this.#waiting.get(batch) ?? [];
    items.push(json);
    this.#waiting.set(batch, items);
    this.#characters += json.length;
    if (this.#characters > this.#maxCharacters) this.#spill();
  }

  /** In the order in which they were added. */
  read(batch: number): Item[] {
    const file = this.#folder && join(this.#folder, String(batch));
    const lines = file && existsSync(file) ? readFileSync(file, "latin1").trimEnd().split("\n") : [];
    const spilled = lines.map((line) => {
      const json = decrypt(this.#key, line, String(batch));
      if (json === null) throw new Error(`The temporary file ${file} was changed. Run the import again.`);
      return json;
    });
    return JSON.parse(`[${[...spilled, ...(this.#waiting.get(batch) ?? [])].join()}]`);
  }

  remove(): void {
    this.#waiting.clear();
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true });
  }

  #spill(): void {
    this.#folder ??= mkdtempSync(join(tmpdir(), "lanyard-import-"));
    for (const [batch, items] of this.#waiting) {
      appendFileSync(join(this.#folder, String(batch)), `${encrypt(this.#key, items.join(), String(batch))}\n`);
    }
    this.#waiting.clear();
    this.#characters = 0;
  }
}
