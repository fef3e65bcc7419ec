// The assertion consumer. The provider's page posts to it from another site, so that request has none of our cookies.
// Its outcome waits under a random code, with which the browser is sent on. That GET has the cookies, and so a sign-in
// needs one browser that has both begun it and brought the response.

import type { SamlConnection } from "#prisma-client";
import { readForm } from "@/lib/http/body";
import { errorResponse } from "@/lib/http/error-response";
import { textOf } from "@/lib/http/form-fields";
import { formRecord } from "@/lib/http/form-record";
import { noteOnce } from "@/lib/http/limits/one-time";
import type { Answer } from "@/lib/http/route";
import { withQuery } from "@/lib/http/urls";
import { randomToken } from "@/lib/platform/crypto/random";
import { isProviderError, ProviderError } from "@/lib/providers/oauth/ask";
import { authorizationExpiry } from "@/lib/sign-in/attempt-store";
import { type Assertion, readAssertion } from "./attributes";
import { refreshAfterFailure } from "./certificates";
import { verifyResponse } from "./exchange";
import { isNamed, MAX_XML_BYTES, parseXml } from "./xml";

const WAIT_SECONDS = 120;
/** The time to check a signature grows with the square of this, and anybody can send a response. */
const MAX_ELEMENTS = 1_000;

type Outcome = { entityId: string; assertion: Assertion } | { failure: string };

const outcomeOf = (...name: [connectionId: string, state: string, code: string]) =>
  formRecord<Outcome>("saml", ...name);

export async function receiveResponse(saml: SamlConnection, request: Request): Promise<Answer> {
  const id = saml.connectionId;
  // Base64 and the form's encoding make it longer.
  const form = await readForm(request, 2 * MAX_XML_BYTES);
  if (!form.ok) return errorResponse(request, form.error === "too_large" ? 413 : 400, form.error, form.cause);
  const xml = Buffer.from(textOf(form.fields, "SAMLResponse") ?? "", "base64").toString();
  const parsed = await parseXml(xml, MAX_ELEMENTS);
  if (!parsed.ok) {
    const status = parsed.error === "saml_too_large" ? 413 : 400;
    return errorResponse(request, status, parsed.error, `It was sent to ${id}.`);
  }
  if (!isNamed(parsed.root, "samlp:Response")) return errorResponse(request, 400, "invalid_request", "No Response.");

  // The request's id is the attempt's `state`. Without one, this comes from the app's tile, and none of it is believed.
  const state = parsed.root.getAttribute("InResponseTo");
  if (!state)
    return withQuery(`/api/auth/initiate/${id}`, {
      target_link_uri: textOf(form.fields, "RelayState")?.slice(0, 2_000),
    });

  const callback = `/api/auth/callback/${id}`;
  const expiry = await authorizationExpiry(state);
  // With no `state`, a second copy is told that the attempt is over, and does not spoil it for the first.
  if (!expiry || !(await noteOnce(`saml response ${state}`, expiry))) return callback;

  const code = randomToken();
  const outcome = await check(saml, state, xml, parsed.root);
  await outcomeOf(id, state, code).write(outcome, WAIT_SECONDS);
  return withQuery(callback, { state, code });
}

async function check(saml: SamlConnection, requestId: string, xml: string, response: Element): Promise<Outcome> {
  try {
    return { entityId: saml.entityId, assertion: readAssertion(await verifyResponse(saml, requestId, xml, response)) };
  } catch (cause) {
    if (!isProviderError(cause)) throw cause;
    const renewed = /signature|certificate/i.test(cause.message) && (await refreshAfterFailure(saml));
    return renewed ? check(renewed, requestId, xml, response) : { failure: cause.message.slice(0, 400) };
  }
}

export async function takeAssertion(
  { connectionId: id, entityId }: SamlConnection,
  { state = "", code = "" }: Record<string, string>,
) {
  const record = outcomeOf(id, state, code);
  const outcome = (await record.read()) ?? { failure: "This browser has brought no response from the provider." };
  await record.delete();
  if ("failure" in outcome) throw new ProviderError("provider_error", outcome.failure);
  // An owner may have saved another provider since.
  if (outcome.entityId !== entityId) throw new ProviderError("provider_error", "The issuer has changed.");
  return outcome.assertion;
}
