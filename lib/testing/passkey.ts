import { generateKeyPairSync, hash, randomBytes, sign } from "node:crypto";
import { isoCBOR } from "@simplewebauthn/server/helpers";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { settings } from "@/lib/platform/config/settings";
import type { Landing, TestBrowser } from "@/lib/testing/browser-session";

/** How a response differs from a good one. */
export type Changes = { origin?: string; rpId?: string; verified?: boolean; userHandle?: string; counter?: number };

const encode = (bytes: Uint8Array | string) => Buffer.from(bytes).toString("base64url");

/** An authenticator in software that holds one passkey (WebAuthn §6.1). Unlike a real one, it can be made to lie. */
export class TestPasskey {
  readonly id = encode(randomBytes(16));
  userHandle = "";
  private readonly pair = generateKeyPairSync("ec", { namedCurve: "P-256" });

  /** Presses "Add a passkey" in a browser that is signed in. */
  async add(browser: TestBrowser, name = "", changes: Changes = {}): Promise<Landing> {
    const options = await (await browser.post(lanyardPath("/security/passkeys/options"))).response.json();
    this.userHandle = options.user.id;
    return browser.post(lanyardPath("/security/passkeys/add"), {
      name,
      passkey: this.attest(options.challenge, changes),
    });
  }

  /** Presses "Use a passkey" on the sign-in page. */
  async signIn(browser: TestBrowser, changes: Changes = {}): Promise<Landing> {
    return browser.post(lanyardPath("/sign-in/start"), {
      passkey: await this.answer(browser, lanyardPath("/sign-in"), changes),
    });
  }

  /** Answers the options that this page gives. The browser stays where it is. */
  async answer(browser: TestBrowser, page: string, changes: Changes = {}): Promise<string> {
    const body = new URLSearchParams({ attempt: browser.at?.query.attempt ?? "" });
    const options = await (await browser.fetch(`${page}/passkey-options`, { method: "POST", body })).json();
    return this.assert(options.challenge, changes);
  }

  assert(challenge: string, changes: Changes = {}): string {
    const client = clientData("webauthn.get", challenge, changes);
    const data = authenticatorData(changes);
    const signature = sign("sha256", Buffer.concat([data, hash("sha256", client, "buffer")]), this.pair.privateKey);
    return this.credential({
      clientDataJSON: encode(client),
      authenticatorData: encode(data),
      signature: encode(signature),
      userHandle: changes.userHandle ?? this.userHandle,
    });
  }

  attest(challenge: string, changes: Changes = {}): string {
    const { x = "", y = "" } = this.pair.publicKey.export({ format: "jwk" });
    // RFC 9053 §7.1.1: an EC2 key for ES256, on P-256.
    const coseKey = new Map<number, number | Uint8Array>([
      [1, 2],
      [3, -7],
      [-1, 1],
      [-2, Buffer.from(x, "base64url")],
      [-3, Buffer.from(y, "base64url")],
    ]);
    const id = Buffer.from(this.id, "base64url");
    const attested = Buffer.concat([Buffer.alloc(16), Buffer.of(0, id.length), id, isoCBOR.encode(coseKey)]);
    const object = new Map<string, string | Uint8Array | Map<string, string>>([
      ["fmt", "none"],
      ["attStmt", new Map()],
      ["authData", authenticatorData(changes, attested)],
    ]);
    return this.credential({
      clientDataJSON: encode(clientData("webauthn.create", challenge, changes)),
      attestationObject: encode(isoCBOR.encode(object)),
      transports: ["internal"],
    });
  }

  private credential(response: object): string {
    return JSON.stringify({ id: this.id, rawId: this.id, type: "public-key", response });
  }
}

function clientData(type: string, challenge: string, { origin = settings().AUTH_URL }: Changes): string {
  return JSON.stringify({ type, challenge, origin });
}

function authenticatorData({ rpId, verified = true, counter = 0 }: Changes, attested = Buffer.of()): Buffer {
  const [isPresent, isVerified, hasCredential] = [0x01, verified ? 0x04 : 0, attested.length > 0 ? 0x40 : 0];
  const flagsAndCounter = Buffer.of(isPresent | isVerified | hasCredential, 0, 0, 0, 0);
  flagsAndCounter.writeUInt32BE(counter, 1);
  const rpIdHash = hash("sha256", rpId ?? new URL(settings().AUTH_URL).hostname, "buffer");
  return Buffer.concat([rpIdHash, flagsAndCounter, attested]);
}
