import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { parseEmailAddress } from "@/lib/mail/address";
import { findWaysIn } from "@/lib/tokens/accounts/ways-in";
import { parseName } from "@/lib/users/name";
import { begin } from "./advance";
import type { Attempt } from "./attempt";
import { findMethodByButton } from "./method";

type Start = Pick<Attempt, "intent" | "returnTo" | "persistent" | "answers">;

/** Begins an attempt by a feature's method. `name` comes from /sign-up, and counts only if a user is created. */
export async function startMethod(
  form: { method: string; email: string; name?: string },
  start: Start,
  visit: Visit,
): Promise<Result<{ url: string }>> {
  const method = await findMethodByButton(form.method);
  if (!method) return refuse("unknown_provider");
  if ("userId" in start.intent) {
    const { ways } = await findWaysIn(start.intent.userId);
    if (!ways.some(({ kind, id }) => kind === "feature" && id === method.name)) return refuse("unknown_provider");
  }
  const email = parseEmailAddress(form.email);
  if (!email) return refuse("invalid_email");
  const started = await method.start(email, visit);
  if (!started.ok) return started;

  const entered = { email, name: parseName(form.name ?? "") };
  return { ok: true, url: await begin({ ...start, proof: { kind: "feature", feature: method.name }, entered }, visit) };
}
