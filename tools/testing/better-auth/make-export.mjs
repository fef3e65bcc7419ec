// Runs Better Auth, and prints its tables with what their users know. To make export.json again, copy this file into
// an empty folder, install better-auth@1.7.30, @better-auth/passkey and otpauth there, and run it with Node.
import { createHash, generateKeyPairSync, randomBytes } from "node:crypto";
import { passkey } from "@better-auth/passkey";
import { isoCBOR } from "@simplewebauthn/server/helpers";
import { betterAuth } from "better-auth";
import { memoryAdapter } from "better-auth/adapters/memory";
import { setTokenUtil } from "better-auth/oauth2";
import { admin, organization, twoFactor, username } from "better-auth/plugins";
import { Secret, TOTP } from "otpauth";

const origin = "http://localhost:3000";
const secret = "a made-up secret that guards nothing at all";
// NFKC changes the ligature.
const password = "ﬁve plum ferries, déjà";
const names = ["user", "account", "twoFactor", "passkey", "organization", "member"];
const tables = Object.fromEntries([...names, "session", "verification", "invitation"].map((name) => [name, []]));

const auth = betterAuth({
  baseURL: origin,
  secret,
  database: memoryAdapter(tables),
  telemetry: { enabled: false },
  emailAndPassword: { enabled: true },
  account: { encryptOAuthTokens: true },
  plugins: [admin(), organization(), twoFactor(), username(), passkey({ origin })],
});
const { api } = auth;
const context = await auth.$context;
const cookiesOf = ({ headers }) => headers.getSetCookie().map((cookie) => cookie.split(";")[0]);

async function signUp(name, more) {
  const body = { name, email: `${name}@example.com`, password, ...more };
  const answer = await api.signUpEmail({ body, returnHeaders: true });
  return { id: answer.response.user.id, headers: new Headers({ origin, cookie: cookiesOf(answer).join("; ") }) };
}

/** Registers a passkey, and gives its private key. */
async function addPasskey({ headers }) {
  const options = await api.generatePasskeyRegistrationOptions({ headers, returnHeaders: true });
  const key = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({ format: "jwk" });
  const [x, y] = [key.x, key.y].map((part) => Buffer.from(part, "base64url"));
  const cose = isoCBOR.encode(
    new Map([
      [1, 2],
      [3, -7],
      [-1, 1],
      [-2, x],
      [-3, y],
    ]),
  );
  const rawId = randomBytes(16);
  const site = createHash("sha256").update("localhost").digest();
  const authData = Buffer.concat([site, Buffer.of(0x45), Buffer.alloc(20), Buffer.of(0, 16), rawId, cose]);
  const attestation = isoCBOR.encode(
    new Map([
      ["fmt", "none"],
      ["attStmt", new Map()],
      ["authData", authData],
    ]),
  );
  const client = JSON.stringify({ type: "webauthn.create", challenge: options.response.challenge, origin });
  const [id, attestationObject, clientDataJSON] = [rawId, attestation, client].map((part) =>
    Buffer.from(part).toString("base64url"),
  );
  const response = {
    id,
    rawId: id,
    type: "public-key",
    response: { attestationObject, clientDataJSON, transports: ["internal"] },
  };
  const cookie = [headers.get("cookie"), ...cookiesOf(options)].join("; ");
  await api.verifyPasskeyRegistration({ headers: new Headers({ origin, cookie }), body: { name: "Laptop", response } });
  return { id, key, userHandle: options.response.user.id };
}

const owner = await signUp("owner", { username: "The_Owner" });
await context.internalAdapter.updateUser(owner.id, { emailVerified: true, role: "admin" });
const ownersPasskey = await addPasskey(owner);
const { id: organizationId } = await api.createOrganization({
  headers: owner.headers,
  body: { name: "Apex", slug: "apex" },
});
await context.internalAdapter.linkAccount({
  userId: owner.id,
  providerId: "acme",
  accountId: "owner-at-acme",
  accessToken: await setTokenUtil("an-access-token", context),
  refreshToken: await setTokenUtil("a-refresh-token", context),
  accessTokenExpiresAt: new Date("2020-03-01"),
  scope: "openid,offline_access",
});

const unverified = await signUp("unverified");
await api.addMember({ body: { organizationId, userId: unverified.id, role: ["member", "admin"] } });

const careful = await signUp("careful");
const { totpURI, backupCodes } = await api.enableTwoFactor({ headers: careful.headers, body: { password } });
const authenticatorKey = new URL(totpURI).searchParams.get("secret");
await api.verifyTOTP({
  headers: careful.headers,
  body: { code: TOTP.generate({ secret: Secret.fromBase32(authenticatorKey) }) },
});

const undecided = await signUp("undecided");
await api.enableTwoFactor({ headers: undecided.headers, body: { password } });

await api.banUser({ headers: owner.headers, body: { userId: (await signUp("banned")).id } });

const known = { secret, password, authenticatorKey, backupCode: backupCodes[0], passkey: ownersPasskey };
console.log(JSON.stringify({ known, tables: Object.fromEntries(names.map((name) => [name, tables[name]])) }, null, 2));
