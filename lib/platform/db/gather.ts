import { setImmediate as nextTurn } from "node:timers/promises";

/**
 * Lets the look-ups of one turn of the event loop share a statement, and gives each of them all the rows. None joins a
 * statement that has been sent, so each sees every change that came before it.
 */
export function gather<Row>(read: (keys: string[]) => Promise<Row[]>): (key: string) => Promise<Row[]> {
  let waiting: { keys: Set<string>; rows: Promise<Row[]> } | undefined;

  async function sendSoon(keys: Set<string>) {
    await nextTurn();
    waiting = undefined;
    return read([...keys]);
  }

  return (key) => {
    if (!waiting) {
      const keys = new Set<string>();
      waiting = { keys, rows: sendSoon(keys) };
    }
    waiting.keys.add(key);
    return waiting.rows;
  };
}
