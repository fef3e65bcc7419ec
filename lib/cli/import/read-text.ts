import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { Readable } from "node:stream";
import { finished } from "node:stream/promises";

/** A file's text, piece by piece. `fallback` is the encoding of a file that is neither UTF-8 nor UTF-16. */
export async function* readText(path: string, fallback?: string): AsyncGenerator<string> {
  // Excel may have saved one file of a folder, and left the others as they were.
  yield* decode(path, fallback && !(await isUnicode(path)) ? fallback : "utf-8");
}

async function isUnicode(path: string): Promise<boolean> {
  return finished(Readable.from(decode(path, "utf-8")).resume()).then(
    () => true,
    () => false,
  );
}

async function* decode(path: string, fallback: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  try {
    for await (const bytes of createReadStream(path) as AsyncIterable<Buffer>) {
      const isMarked = encodingOf(bytes) !== "utf-8" || bytes.toString("hex", 0, 3) === "efbbbf";
      decoder ??= new TextDecoder(isMarked ? encodingOf(bytes) : fallback, { fatal: true });
      yield decoder.decode(bytes, { stream: true });
    }
    decoder?.decode();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_ENCODING_INVALID_ENCODED_DATA") throw error;
    throw new Error(
      `${basename(path)} is not ${decoder?.encoding} text. Save it as UTF-8, or name its encoding, as in --encoding windows-1252.`,
    );
  }
}

/** By a file's first two bytes. */
function encodingOf([first, second]: Buffer) {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}
