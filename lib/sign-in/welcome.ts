import { type Result, refuse } from "@/lib/http/refusal";
import { parseEmailAddress } from "@/lib/mail/address";
import { canMail } from "@/lib/mail/send";
import { hasFixedEmail, type Identity } from "@/lib/providers/oauth/identity";
import type { Profile } from "@/lib/users/create";
import { parseName, refuseName } from "@/lib/users/name";
import type { Attempt } from "./attempt";

export type WelcomeForm = { name: string; givenName?: string; familyName?: string; email: string };

/** The address counts only where the provider settles none and a code can prove it. */
export function parseWelcome(form: WelcomeForm, identity: Identity): Result<{ entered: Profile }> {
  const named = parseNames(form, identity);
  if (!named.ok || hasFixedEmail(identity) || !canMail()) return named;
  const email = parseEmailAddress(form.email);
  return email ? { ok: true, entered: { ...named.entered, email } } : refuse("invalid_email");
}

/** What the welcome form adds to this attempt. */
export function enteredAtWelcome(form: WelcomeForm, { proof, entered }: Attempt): Result<{ entered?: Profile }> {
  if (proof.kind === "provider") return parseWelcome(form, proof.identity);
  // A sign-up has had its own form, and is here only for the owner's fields.
  if (proof.kind !== "feature") return { ok: true, entered };
  const named = parseNames(form, {});
  return named.ok ? { ok: true, entered: { ...named.entered, email: entered?.email } } : named;
}

function parseNames(form: WelcomeForm, known: Profile): Result<{ entered: Profile }> {
  const { givenName = known.givenName ?? "", familyName = known.familyName ?? "" } = form;
  const entered = { name: parseName(form.name), givenName: parseName(givenName), familyName: parseName(familyName) };
  if (!entered.name) return refuseName(form.name);
  if (givenName.trim() && !entered.givenName) return refuseName(givenName, "givenName");
  if (familyName.trim() && !entered.familyName) return refuseName(familyName, "familyName");
  return { ok: true, entered };
}
