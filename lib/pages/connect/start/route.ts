import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { refusalUrl, refuse } from "@/lib/http/refusal";
import { withQuery, withReturnTo } from "@/lib/http/urls";
import { loadProvider } from "@/lib/providers/supplied";
import { isRecent } from "@/lib/sessions/access";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { startAuthorization } from "@/lib/sign-in/authjs/start";
import { findGrant } from "@/lib/tokens/access-token";
import { connectUrl, openScopeRequest } from "@/lib/tokens/accounts/scope-request";
import { connectRequest } from "@/lib/tokens/connect";

const schema = z.object({ demand: field.text, returnTo: field.returnTo });

export const POST = signedInForm(
  { page: (form) => form.returnTo, inPerson: true },
  schema,
  async (form, signedIn, visit) => {
    const userId = signedIn.user.id;
    const asked = openScopeRequest(userId, form.demand);
    const provider = asked && (await loadProvider(asked.provider));
    if (!asked || !provider) return refusalUrl(lanyardPath("/link-account"), refuse("expired"));

    const page = connectUrl(form.demand, form.returnTo);
    const account = (await findGrant(userId, provider.id, asked.accountId))?.account;
    if (!account && asked.accountId) return refusalUrl(lanyardPath("/link-account"), refuse("wrong_account"));
    // With no account yet, this links one.
    if (!account && !isRecent(signedIn)) return withReturnTo(lanyardPath("/confirm"), page);

    const intent = { kind: account ? "connect" : "link", sessionId: signedIn.id, userId } as const;
    const request = connectRequest(provider, account, asked.scopes);
    return startAuthorization(provider, { intent, request, returnTo: withQuery(page, { tried: "1" }) }, visit);
  },
);
