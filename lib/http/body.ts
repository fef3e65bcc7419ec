import { setTimeout as sleep } from "node:timers/promises";
import { perProcess } from "@/lib/platform/config/per-process";
import type { Fields } from "./form-fields";
import { storableText } from "./json";
import { type Result, refuse } from "./refusal";
import { takeTurn } from "./take-turn";

export const MAX_BODY_BYTES = 64 * 1024;
const MAX_DISCARDED_BYTES = 100e6;
const MAX_DISCARDING = 64;

const discarding = perProcess("discarding", () => new Set<unknown>());

/** The body as text, or null as soon as it proves longer than `maxBytes`. */
export async function readText(message: Request | Response, maxBytes: number): Promise<string | null> {
  const bytes = await readBytes(message, maxBytes);
  return bytes && new TextDecoder().decode(bytes);
}

/** A form of either encoding. `formData()` has no limit of its own, so it gets the body once that has proved to fit. */
export async function readForm(request: Request, maxBytes = MAX_BODY_BYTES): Promise<Result<{ fields: Fields }>> {
  const bytes = await readBytes(request, maxBytes);
  if (!bytes) return refuse("too_large", { cause: `The form is over its route's maxBytes, ${maxBytes}.` });
  if (bytes.length === 0) return { ok: true, fields: {} };
  const headers = { "content-type": request.headers.get("content-type") ?? "" };
  return new Response(bytes, { headers }).formData().then(
    (data) => ({ ok: true, fields: fieldsOf(data) }),
    () => refuse("invalid_request", { cause: "The body is neither a URL-encoded form nor a multipart one." }),
  );
}

function fieldsOf(data: FormData): Fields {
  const lists = new Map<string, (string | File)[]>();
  for (const [name, value] of data) {
    // A file input in which nothing was chosen sends an empty file with no name.
    if (value instanceof File && !value.name && value.size === 0) continue;
    const list = lists.get(name) ?? [];
    list.push(value instanceof File ? value : storableText(value));
    lists.set(name, list);
  }
  return Object.fromEntries([...lists].map(([name, list]) => [name, list.length > 1 ? list : (list[0] ?? "")]));
}

async function readBytes(message: Request | Response, maxBytes: number) {
  const reader = message.body?.getReader();
  const isAnnounced = Number(message.headers.get("content-length")) > maxBytes;
  if (!reader) return isAnnounced ? null : Buffer.alloc(0);
  const bytes = isAnnounced ? null : await readUpTo(reader, maxBytes);
  // A failure means that the sender has gone, or that the process is too busy to go on reading.
  if (!bytes) (message instanceof Response ? reader.cancel() : discard(reader)).catch(() => {});
  return bytes;
}

async function readUpTo(reader: ReadableStreamDefaultReader<Uint8Array>, maxBytes: number) {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    length += read.value.length;
    if (length > maxBytes) return null;
    chunks.push(read.value);
  }
  return Buffer.concat(chunks);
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
