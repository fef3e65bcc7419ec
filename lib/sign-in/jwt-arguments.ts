import type { Account } from "next-auth";
import { authJsIdOf } from "@/lib/providers/oauth/authorization";
import { findProvider } from "@/lib/providers/registry";
import type { Occasion } from "@/lib/sessions/callbacks/types";
import { methodOf, type Proof } from "./attempt";
import type { Recorded } from "./record";

/** What Auth.js gives its `jwt` callback at a sign-in. */
export function jwtArguments(proof: Proof, { who, user }: Recorded): Occasion {
  const { id, name, email, image } = user;
  const isNewUser = who.kind === "new";
  return {
    trigger: isNewUser ? "signUp" : "signIn",
    isNewUser,
    // The owner may have declared more of a `User`.
    user: { id, name, email, image } as Occasion["user"],
    account: accountOf(proof, id),
    ...(proof.kind === "provider" && { profile: proof.identity.profile ?? {} }),
  };
}

/** It has no `refresh_token`. A callback that refreshed by itself would spend that, and the grant would be lost. */
function accountOf(proof: Proof, userId: string): Account {
  const provider = methodOf(proof);
  if (proof.kind === "passkey") return { provider, type: "webauthn", providerAccountId: proof.credentialID ?? userId };
  if (proof.kind !== "provider") return { provider, type: "credentials", providerAccountId: userId };

  const { tokens, asked } = proof.grant ?? {};
  const found = findProvider(provider);
  return {
    provider: found ? authJsIdOf(found) : provider,
    type: tokens?.idToken ? "oidc" : "oauth",
    providerAccountId: proof.identity.subject,
    access_token: tokens?.accessToken,
    id_token: tokens?.idToken,
    token_type: "bearer",
    expires_at: tokens?.expiresAt,
    scope: (tokens?.scopes ?? asked)?.join(" "),
  };
}
