import * as z from "zod";
import { errorResponse } from "@/lib/http/error-response";
import { field } from "@/lib/http/form-route";
import { refuse } from "@/lib/http/refusal";
import type { Answer } from "@/lib/http/route";
import type { Visit } from "@/lib/http/visit";
import { config } from "@/lib/platform/config/config";
import { featureMethods } from "@/lib/platform/features";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { isSupplied, loadProvider } from "@/lib/providers/supplied";
import { type Start, startAuthorization } from "@/lib/sign-in/authjs/start";
import { provePasskey } from "@/lib/sign-in/passkeys/passkey";
import { provePassword } from "@/lib/sign-in/passwords/password";
import { begin, refusedUrl } from "./advance";
import type { Attempt, Intent } from "./attempt";
import { startMethod } from "./start-method";

/** The one form of /sign-in and of /confirm. Which of its fields are filled says which way the visitor chose. */
export const signInForm = z.object({
  provider: z.string().optional(),
  method: z.string().optional(),
  passkey: field.text,
  email: field.text,
  password: field.text,
  remember: field.checkbox,
  returnTo: field.signInReturnTo,
});

export async function submitSignIn(
  form: z.infer<typeof signInForm>,
  intent: Intent,
  visit: Visit,
  request: Request,
): Promise<Answer> {
  const start = { intent, returnTo: form.returnTo, persistent: form.remember };

  if (form.provider !== undefined) {
    const provider = await loadProvider(form.provider);
    if (!provider) return unknownProvider(request);
    return submitProvider(provider, { ...start, request: intent.kind === "confirm" ? { prompt: "login" } : {} }, visit);
  }

  if (form.passkey) {
    const proven = await provePasskey(form.passkey, visit);
    if (!proven.ok) return refusedUrl(start, proven, visit);
    const { userId, verified, credentialID } = proven;
    return begin({ ...start, proof: { kind: "passkey", userId, verified, credentialID } }, visit);
  }

  // Enter in a field presses no method's button. With passwords off, it can mean only that.
  const method =
    form.method ?? (config().passwords || form.password ? undefined : (await featureMethods())[0]?.button.value);
  if (method !== undefined) {
    const started = await startMethod({ method, email: form.email }, start, visit);
    return started.ok ? started.url : refusedUrl(start, started, visit);
  }

  return submitPassword(form.email, form.password, start, visit);
}

export function submitProvider(provider: Provider, start: Start, visit: Visit): Promise<string> {
  if (!provider.connectOnly) return startAuthorization(provider, start, visit);
  const error = isSupplied(provider.id) ? "provider_off" : "connect_only";
  return refusedUrl(start, refuse(error, { provider: provider.id }), visit);
}

export async function submitPassword(
  email: string,
  password: string,
  start: Pick<Attempt, "intent" | "returnTo" | "persistent">,
  visit: Visit,
): Promise<string> {
  const proven = await provePassword(email, password, visit);
  if (proven.ok) {
    return begin({ ...start, proof: { kind: "password", userId: proven.userId, setAt: proven.setAt } }, visit);
  }
  return refusedUrl(start, proven, visit);
}

export function unknownProvider(request: Request): Response {
  return errorResponse(request, 400, "unknown_provider", "No provider has that id.");
}
