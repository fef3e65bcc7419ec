import { lanyardPath } from "@/lib/http/lanyard-path";
import { refusalUrl, refuse } from "@/lib/http/refusal";
import { withReturnTo } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { parseEmailAddress } from "@/lib/mail/address";
import { loadProvider } from "@/lib/providers/supplied";
import { startAuthorization } from "@/lib/sign-in/authjs/start";
import { submitProvider } from "@/lib/sign-in/sign-in-form";
import { connectionIdOf, findConnectionFor } from "./connection";
import { saveTrial } from "./trial";

/** Sends a visitor to the provider of their email address. The answer depends on its domain alone. */
export async function startSignIn(
  form: { email: string; remember: boolean; renew: boolean; returnTo: string },
  visit: Visit,
) {
  const { remember: persistent, returnTo } = form;
  const email = parseEmailAddress(form.email);
  const id = email && (await findConnectionFor(email));
  const provider = id && (await loadProvider(id));
  if (!provider) {
    const refusal = refuse(email ? "sso_not_found" : "invalid_email", { field: "email" });
    return refusalUrl(withReturnTo(lanyardPath("/sign-in/sso"), returnTo), refusal);
  }
  // Some providers send a new refresh token only after asking for consent.
  const request = { loginHint: email, ...(form.renew && provider.consentParams && { prompt: "consent" as const }) };
  return submitProvider(provider, { intent: { kind: "sign-in" }, returnTo, persistent, request }, visit);
}

/** Goes through the provider and back to `page`, and signs nobody in. */
export async function startTrial(organizationId: string, page: string, visit: Visit): Promise<string> {
  const provider = await loadProvider(await connectionIdOf(organizationId));
  if (!provider) return refusalUrl(page, refuse("sso_no_connection"));
  // A provider that does not know the client or the redirect URI keeps the browser, so this may be the last word.
  await saveTrial(provider.id, { ok: false, advice: [provider.protocol ? "samlNotBack" : "notBack"] });
  // Google sends a refresh token again only after asking for consent.
  const request = provider.consentParams && { prompt: "consent" as const };
  return startAuthorization(provider, { request, intent: { kind: "trial" }, returnTo: page }, visit);
}
