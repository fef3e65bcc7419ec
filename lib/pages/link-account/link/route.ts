import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { findProvider } from "@/lib/providers/registry";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { startAuthorization } from "@/lib/sign-in/authjs/start";
import { unknownProvider } from "@/lib/sign-in/sign-in-form";

const page = lanyardPath("/link-account");

export const POST = signedInForm(
  { page, recent: true },
  z.object({ provider: field.text }),
  async (form, signedIn, visit, request) => {
    const provider = findProvider(form.provider);
    if (!provider) return unknownProvider(request);
    const intent = { kind: "link", sessionId: signedIn.id, userId: signedIn.user.id } as const;
    return startAuthorization(provider, { intent, returnTo: page, request: { prompt: "choose" } }, visit);
  },
);
