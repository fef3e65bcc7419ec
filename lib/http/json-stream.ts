import { log } from "@/lib/platform/log/log";

/**
 * What `JSON.stringify(object, null, 2)` gives, a piece at a time. A property may be an async iterable of pages,
 * which becomes one list. The next page is read only when the client has taken the last.
 */
export function jsonStream(object: object): ReadableStream<Uint8Array> {
  return textStream(objectPieces(object));
}

/** A download's body. The next piece is made only when the client has taken the last. */
export function textStream(pieces: AsyncIterator<string>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      try {
        const { done, value } = await pieces.next();
        if (done) controller.close();
        else controller.enqueue(Buffer.from(value));
      } catch (cause) {
        // The status has been sent. Breaking the connection tells the client that the file is not whole.
        log.error({ cause }, "A download failed");
        controller.error(new Error("The download failed."));
      }
    },
  });
}

export function isPaged(value: unknown): value is AsyncIterable<unknown[]> {
  return Symbol.asyncIterator in Object(value);
}

async function* objectPieces(object: object): AsyncGenerator<string> {
  let separator = "";
  yield "{";
  for (const [name, value] of Object.entries(object)) {
    if (value === undefined) continue;
    yield `${separator}\n  ${JSON.stringify(name)}: `;
    if (isPaged(value)) yield* listPieces(value);
    else yield indented(value, "  ");
    separator = ",";
  }
  yield separator ? "\n}" : "}";
}

async function* listPieces(pages: AsyncIterable<unknown[]>): AsyncGenerator<string> {
  let separator = "";
  yield "[";
  for await (const page of pages) {
    if (page.length === 0) continue;
    yield separator + page.map((item) => `\n    ${indented(item, "    ")}`).join(",");
    separator = ",";
  }
  yield separator ? "\n  ]" : "]";
}

function indented(value: unknown, indent: string): string {
  return JSON.stringify(value, bigIntAsText, 2).replaceAll("\n", `\n${indent}`);
}

const bigIntAsText = (_key: string, value: unknown) => (typeof value === "bigint" ? String(value) : value);
