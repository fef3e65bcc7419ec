import { hash } from "node:crypto";
import { textOf } from "@/lib/providers/oauth/claim-rules";
import { plainIssuer } from "@/lib/providers/oauth/metadata";
import type { EventFormat } from "@/lib/providers/oauth/security-event";
import { eventTypes, sharedSignals } from "@/lib/providers/oauth/shared-signals";

const HASHED = "hash_base64_sha512_sha512";

/** Cross-Account Protection, which follows a draft of RISC. */
export function googleEvents(issuer: string): EventFormat {
  const format = sharedSignals({
    documents: [`${plainIssuer(issuer)}/.well-known/risc-configuration`],
    types: ["secevent+jwt", "jwt"],
    // Google requires an app that signs people in to end their sessions too.
    effects: new Map([[eventTypes.tokensRevoked, ["endGrant", "endSessions"]]]),
    subject({ token_identifier_alg: algorithm, token }) {
      if (algorithm === "prefix") return { tokenName: `prefix ${textOf(token)}` };
      // Google names neither the alphabet nor the padding, and Node reads them all.
      if (algorithm === HASHED) return { tokenName: hashedName(Buffer.from(textOf(token), "base64")) };
      return undefined;
    },
  });
  const namesOfToken = (token: string) => [
    `prefix ${token.slice(0, 16)}`,
    hashedName(hash("sha512", hash("sha512", token, "buffer"), "buffer")),
  ];
  return { ...format, namesOfToken };
}

const hashedName = (digest: Buffer) => `${HASHED} ${digest.toString("hex")}`;
