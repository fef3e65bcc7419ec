import pLimit from "p-limit";
import { BusyError } from "@/lib/http/take-turn";
import { perProcess } from "@/lib/platform/config/per-process";

/** Enough for a double click. With more, one user could take all the reserved places. */
const RESERVED_PER_USER = 2;

type Size = {
  name: string;
  concurrency: number;
  /** How many requests may wait. As many places again are reserved for known users. */
  places: number;
};

/** A bounded queue for costly work, in this process. */
export function defineWorkQueue({ name, concurrency, places }: Size) {
  const state = perProcess(`queue.${name}`, () => ({
    limit: pLimit(concurrency),
    open: [] as unknown[],
    reserved: [] as unknown[],
  }));

  function findRoom(userId: string | undefined): unknown[] {
    const { open, reserved } = state;
    if (open.length < places) return open;
    const held = reserved.filter((holder) => holder === userId).length;
    if (userId && held < RESERVED_PER_USER && reserved.length < places) return reserved;
    throw new BusyError(`All ${places} places in the queue for ${name} are taken.`);
  }

  return {
    /**
     * Holds a place while `request` runs, or throws a `BusyError` without calling it.
     * Pass `userId` only with evidence of who is asking, such as a session or a browser that has signed in before.
     */
    async admit<T>(userId: string | undefined, request: () => Promise<T>): Promise<T> {
      const room = findRoom(userId);
      room.push(userId);
      try {
        return await request();
      } finally {
        room.splice(room.indexOf(userId), 1);
      }
    },

    /** Runs the costly step when its turn comes. It never refuses, so a request calls it inside `admit`. */
    run: <T>(step: () => Promise<T>): Promise<T> => state.limit(step),
  };
}
