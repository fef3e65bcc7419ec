import { route } from "@/lib/http/route";
import { absoluteUrl, appUrl } from "@/lib/http/urls";
import { publicHeaders } from "./signing-keys";

/** JWT libraries look in OpenID's discovery document for an issuer's keys. This one says only that much. */
export const keysOnlyDiscovery = route(async () =>
  Response.json({ issuer: appUrl(), jwks_uri: absoluteUrl("/.well-known/jwks.json") }, { headers: publicHeaders }),
);
