import * as z from "zod";
import { featureOptions } from "@/lib/platform/features";

export const options = z.strictObject({
  /** Whether an app may register itself (RFC 7591). `false` also refuses the tokens of those that have. */
  registration: z.boolean().default(true),
  /** Whether an app may give the URL of a metadata document as its id. It must be on a public host, over HTTPS. */
  metadataDocuments: z.boolean().default(true),
  /** Your APIs on other origins, for which a client may ask for a token (RFC 8707). */
  resources: z.array(z.url({ protocol: /^https?$/ })).default([]),
  accessTokenMinutes: z.int().min(1).max(1440).default(60),
  /** A refresh token expires if it is not used for this long. */
  refreshTokenDays: z.int().min(1).max(365).default(30),
});

export const serverOptions = () => featureOptions("oauthServer", options);

export type ClientKind = "owner" | "registered" | "document";

/** A client of a kind that is turned off is refused, and so are its tokens. */
export function acceptedKinds(): ClientKind[] {
  const { registration, metadataDocuments } = serverOptions();
  const kinds: ClientKind[] = ["owner"];
  if (registration) kinds.push("registered");
  if (metadataDocuments) kinds.push("document");
  return kinds;
}
