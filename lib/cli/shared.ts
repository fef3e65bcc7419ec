// What the engine's commands and the features' have in common.
import { InvalidArgumentError } from "commander";
import type { Refusal, Result } from "@/lib/http/refusal";
import { t } from "@/lib/texts";

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, (_, each) => (typeof each === "bigint" ? String(each) : each), 2));
}

/** One page of a list. `none` is printed for an empty one. */
export function printPage(rows: object[], next: string | undefined, none: string): void {
  if (rows.length > 0) console.table(rows);
  else if (!next) console.log(none);
  if (next) console.log(`For the next page, add --after ${next}`);
}

export function explainRefusal({ error, until }: Refusal): string {
  return t(`errors.${error}`, { provider: "", until: until?.toISOString() ?? "" });
}

/** A refusal ends the command with its text. */
export function orThrow<T extends object>(result: Result<T>): T {
  if (!result.ok) throw new Error(explainRefusal(result));
  return result;
}

export function parseEventId(text: string): bigint {
  if (/^\d{1,18}$/.test(text)) return BigInt(text);
  throw new InvalidArgumentError("Give an event's id, which is a whole number.");
}
