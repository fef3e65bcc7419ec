import { setTimeout as sleep } from "node:timers/promises";
import { isDatabaseDown } from "./errors";

const PAUSE_MS = 250;
const OTHER_FAILURES = 480;

/**
 * Repeats a write of what cannot be had again. It outlasts any outage of the database. Another error may never pass,
 * and gets two minutes.
 */
export async function untilStored<Result>(write: () => Promise<Result>): Promise<Result> {
  for (let failures = 0; ; await sleep(PAUSE_MS)) {
    try {
      return await write();
    } catch (error) {
      if (!isDatabaseDown(error) && ++failures > OTHER_FAILURES) throw error;
    }
  }
}
