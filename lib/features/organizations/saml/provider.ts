// A connection that speaks SAML 2.0.

import type { SamlConnection } from "#prisma-client";
import { guardedFetch } from "@/lib/http/guarded-fetch";
import { randomToken } from "@/lib/platform/crypto/random";
import { claim } from "@/lib/providers/oauth/claim-rules";
import type { Descriptor, Provider } from "@/lib/providers/oauth/descriptor";
import { providerName } from "@/lib/providers/registry";
import { supplyProvider } from "@/lib/providers/supplied";
import { organizationOptions } from "../options";
import type { Connection } from "../sso/connection";
import { identityOf } from "./attributes";
import { receiveResponse, takeAssertion } from "./consumer";
import { requestUrl } from "./exchange";
import { ourUrls } from "./our-metadata";

export function samlProvider({ id, isOn, domains }: Connection, saml: SamlConnection): Provider {
  const { entityId: issuer, signInUrl } = saml;
  const descriptor: Descriptor = {
    name: providerName(id),
    issuer,
    // So that nothing looks for a discovery document. It has no keys, and no account has a token to send.
    metadata: { issuer, authorization_endpoint: signInUrl, token_endpoint: signInUrl },
    scopes: [],
    claims: [claim("groups")],
    // SAML has no such flag, and the organization owns the domain.
    isEmailVerified: () => true,
    protocol: {
      async start(request) {
        // An XML id cannot begin with a digit.
        const state = `_${randomToken()}`;
        return { state, url: await requestUrl(saml, state, request) };
      },
      receive: (request) => receiveResponse(saml, request),
      identify: async (provider, params) => identityOf(provider, saml, await takeAssertion(saml, params)),
    },
  };
  const provider = supplyProvider(descriptor, {
    id,
    clientId: ourUrls(id).entityId,
    clientSecret: "",
    connectOnly: !isOn,
    joinsWhileClosed: organizationOptions().joinClosedSite,
    allowedDomains: domains,
    guard: guardedFetch,
  });
  return { ...provider, receivesEvents: false };
}
