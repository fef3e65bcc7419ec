import { setTimeout as sleep } from "node:timers/promises";

const PAGE_SIZE = 200;

/** Reads a long list a page at a time. `read` gives up to `take` rows, those that follow `last`. */
export async function* inPages<Row>(read: (take: number, last?: Row) => Promise<Row[]>): AsyncGenerator<Row[]> {
  let last: Row | undefined;
  for (;;) {
    const started = performance.now();
    const page = await read(PAGE_SIZE, last);
    const ms = performance.now() - started;
    yield page;
    if (page.length < PAGE_SIZE) return;
    last = page.at(-1);
    // Resting leaves most of the process's time, and the database's, to other requests.
    await sleep(Math.min(2 * ms, 100));
  }
}
