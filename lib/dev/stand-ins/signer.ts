import { randomUUID } from "node:crypto";
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from "jose";
import type { Json } from "./server";

export const now = () => Math.floor(Date.now() / 1000);

export type Fault = "alg-none" | "wrong-key" | "wrong-issuer" | "wrong-audience" | "wrong-nonce" | "expired";

/** How a token differs from a good one. A claim set to `undefined` is left out. With `secret` it is HS256. */
export type TokenChanges = { fault?: Fault; claims?: Json; header?: Json; secret?: string };

async function makeKey(alg: string) {
  const { privateKey, publicKey } = await generateKeyPair(alg);
  return { privateKey, jwk: { ...(await exportJWK(publicKey)), kid: randomUUID(), alg, use: "sig" } };
}

type Key = ReturnType<typeof makeKey>;

// RSA keys are slow to make, so each start of one provider in a process begins with the same one.
const firstKeys = new Map<string, Key>();

function faultyClaims(fault?: Fault) {
  if (fault === "wrong-issuer") return { iss: "https://another-issuer.example" };
  if (fault === "wrong-audience") return { aud: "another-client" };
  if (fault === "wrong-nonce") return { nonce: "another-nonce" };
  if (fault === "expired") return { iat: now() - 7200, exp: now() - 3600 };
  return {};
}

/** A provider's signing key. It is made on first use, since plain OAuth 2 needs none. */
export class Signer {
  private key?: Key;

  /** Signers with one `owner` start with one key. */
  constructor(
    readonly alg: "RS256" | "ES256",
    private owner?: string,
  ) {}

  private current() {
    if (this.key) return this.key;
    this.key = firstKeys.get(this.owner ?? "") ?? makeKey(this.alg);
    if (this.owner) firstKeys.set(this.owner, this.key);
    return this.key;
  }

  rotate() {
    this.key = makeKey(this.alg);
  }

  async jwks() {
    return { keys: [(await this.current()).jwk] };
  }

  async sign(claims: Json, changes: TokenChanges = {}) {
    const payload = JSON.parse(JSON.stringify({ ...claims, ...faultyClaims(changes.fault), ...changes.claims }));
    if (changes.fault === "alg-none") return new UnsecuredJWT(payload).encode();
    if (changes.secret !== undefined) {
      return new SignJWT(payload)
        .setProtectedHeader({ alg: "HS256", ...changes.header })
        .sign(Buffer.from(changes.secret));
    }
    const key = await this.current();
    const { privateKey } = changes.fault === "wrong-key" ? await makeKey(this.alg) : key;
    const header = { alg: this.alg, typ: "JWT", kid: key.jwk.kid, ...changes.header };
    return new SignJWT(payload).setProtectedHeader(header).sign(privateKey);
  }
}
