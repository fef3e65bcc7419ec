import { config } from "@/lib/platform/config/config";
import { activeFeatures } from "@/lib/platform/features";
import type { SignedIn } from "./load";

/** A feature declares its key's type by augmenting this. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented.
export interface FeatureKeys {}

/** A key that a feature adds to every session. */
export type SessionKey = {
  name: string;
  /** A subquery that gives one JSON value for the user `u`. It joins the statement that reads the session. */
  sql(): string;
  /** What the session and the browser get. The subquery's own value is in `signedIn.ofFeatures`, under the name. */
  show(signedIn: SignedIn): unknown;
};

let known: { choices: unknown; keys: SessionKey[] } | undefined;

/** Those of the features that are on. Every read of a session asks, so the list is made once. */
export async function sessionKeys(): Promise<SessionKey[]> {
  const choices = config().features;
  if (!known || known.choices !== choices) {
    known = { choices, keys: (await activeFeatures()).flatMap(({ sessionKey }) => sessionKey ?? []) };
  }
  return known.keys;
}
