import { hash } from "node:crypto";

/** Picks from lists, in an order that the seed decides. */
export function dice(seed: number) {
  let rolls = 0;
  return <T>(choices: readonly T[]) =>
    choices[hash("sha256", `${seed} ${rolls++}`, "buffer").readUInt32BE() % choices.length] as T;
}
