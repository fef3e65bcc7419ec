// One server that plays any provider at any address, and records what it is asked.
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { getGlobalDispatcher, setGlobalDispatcher } from "undici";
import { standInDispatcher } from "./dispatcher.js";

/** Whom it plays. */
export type Part = {
  client: { clientId: string; clientSecret: string };
  /** With an issuer, it speaks OpenID Connect. */
  issuer?: string;
  /** Discovery is here alone, if not under the issuer. */
  wellKnown?: string;
  profile: object;
  /** Changes to the token response. */
  tokens?: object;
  nonce?: string;
  signsWithSecret?: boolean;
  signsUserinfo?: boolean;
};

export type Recorded = { method?: string; url: string; headers: IncomingMessage["headers"]; body: string };

/** Until `stop`, every https:// request of this process comes here, and none leaves the machine. */
export async function startRecorder() {
  const { privateKey, publicKey } = await generateKeyPair("RS256");
  const keys = [await exportJWK(publicKey)];
  const calls: Recorded[] = [];
  let part: Part;

  const sign = (claims: object, withSecret = false) =>
    new SignJWT({ ...claims, iss: part.issuer, aud: part.client.clientId })
      .setProtectedHeader({ alg: withSecret ? "HS256" : "RS256" })
      .setIssuedAt()
      .setExpirationTime("5m")
      .sign(withSecret ? Buffer.from(part.client.clientSecret) : privateKey);

  async function answer({ url, body }: Recorded): Promise<object | string | undefined> {
    const { issuer, profile, nonce } = part;
    const base = issuer?.replace(/\/$/, "");
    if (url.includes("/.well-known/")) {
      if (url !== (part.wellKnown ?? `${base}/.well-known/openid-configuration`)) return undefined;
      return {
        issuer,
        authorization_endpoint: `${base}/authorize`,
        token_endpoint: `${base}/token`,
        userinfo_endpoint: `${base}/userinfo`,
        revocation_endpoint: `${base}/revoke`,
        jwks_uri: `${base}/jwks`,
        id_token_signing_alg_values_supported: ["RS256"],
      };
    }
    if (url.endsWith("/jwks")) return { keys };
    if (!new URLSearchParams(body).has("grant_type")) return part.signsUserinfo ? sign(profile) : profile;
    const id_token = issuer && (await sign({ ...profile, nonce }, part.signsWithSecret));
    return { access_token: "access", refresh_token: "refresh", token_type: "Bearer", id_token, ...part.tokens };
  }

  const server = createServer(async (request, response) => {
    const { method, headers } = request;
    const call = { method, url: `https://${headers.host}${request.url}`, headers, body: await text(request) };
    calls.push(call);
    const body = await answer(call);
    const isJwt = typeof body === "string";
    response.writeHead(body ? 200 : 404, { "content-type": isJwt ? "application/jwt" : "application/json" });
    response.end(isJwt ? body : JSON.stringify(body ?? {}));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const previous = getGlobalDispatcher();
  const dispatcher = standInDispatcher(new Proxy({}, { get: () => url }));
  setGlobalDispatcher(dispatcher);

  return {
    play(next: Part) {
      part = next;
      calls.length = 0;
    },
    /** The requests since the last call. */
    take: () => calls.splice(0),
    async stop() {
      setGlobalDispatcher(previous);
      await dispatcher.destroy();
      server.close();
    },
  };
}
