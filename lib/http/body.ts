import { setTimeout as sleep } from "node:timers/promises";
import { perProcess } from "@/lib/platform/config/per-process";
import { takeTurn } from "./take-turn";

const MAX_DISCARDED_BYTES = 100e6;
const MAX_DISCARDING = 64;

const discarding = perProcess("discarding", () => new Set<unknown>());

/** The body as text, or null as soon as it proves longer than `maxBytes`. */
export async function readText(message: Request | Response, maxBytes: number): Promise<string | null> {
  const reader = message.body?.getReader();
  const isAnnounced = Number(message.headers.get("content-length")) > maxBytes;
  if (!reader) return isAnnounced ? null : "";
  const text = isAnnounced ? null : await readUpTo(reader, maxBytes);
  // A failure means that the sender has gone, or that the process is too busy to go on reading.
  if (text === null) (message instanceof Response ? reader.cancel() : discard(reader)).catch(() => {});
  return text;
}

async function readUpTo(reader: ReadableStreamDefaultReader<Uint8Array>, maxBytes: number): Promise<string | null> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    length += read.value.length;
    if (length > maxBytes) return null;
    chunks.push(read.value);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}

/**
 * A browser shows the refusal only once it has sent everything, so the rest is read and dropped.
 * Node would do that too, but at full speed, while other requests wait.
 */
async function discard(reader: ReadableStreamDefaultReader<Uint8Array>): Promise<void> {
  // Each holds some memory, so past the cap a sender has a second to read its refusal.
  if (discarding.size >= MAX_DISCARDING) return reader.read().then(() => sleep(1_000).then(() => reader.cancel()));
  discarding.add(reader);
  try {
    for (let length = 0; length < MAX_DISCARDED_BYTES; await takeTurn()) {
      const read = await reader.read();
      if (read.done) return;
      length += read.value.length;
    }
  } finally {
    discarding.delete(reader);
  }
}
