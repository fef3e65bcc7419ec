import { generateKeyPairSync } from "node:crypto";
import { readdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { config } from "#owner/lanyard.config";
import { makeCertificate } from "@/lib/dev/certificate";
import { claimRules } from "@/lib/providers/oauth/claim-rules";
import { useConfig } from "@/lib/testing/world";
import { presetId } from "./preset";
import { parseProviders } from "./registry";

const SECRET = "a-secret-that-no-message-may-repeat";

function parse(id, more = {}) {
  const settings = Object.entries({ ID: "client", SECRET, ...more }).filter(([, value]) => value !== undefined);
  return parseProviders(Object.fromEntries(settings.map(([name, value]) => [`AUTH_${id}_${name}`, value])));
}

const keyOn = (namedCurve) =>
  generateKeyPairSync("ec", { namedCurve }).privateKey.export({ type: "pkcs8", format: "pem" });
const { certificate, privateKey } = await makeCertificate();
const tenant = "3f2b8c1e-5d47-4a90-b6e3-7c1d9a0f4e52";

test.each(["Google", "GitHub", "Microsoft", "Facebook", "LinkedIn", "Apple", "Discord", "GitLab"])(
  "an id and a secret are all that %s takes",
  (name) => {
    expect(parse(name.toUpperCase())).toMatchObject({ problems: [], providers: [{ name, logo: { icon: {} } }] });
  },
);

test.each([
  ["GOOGLE", { SECRET: undefined }, "AUTH_GOOGLE_SECRET is not set"],
  ["GOOGLE", { ID: undefined }, "AUTH_GOOGLE_ID is not set"],
  ["GOOGLE", { ALLOWED_DOMAINS: "," }, "AUTH_GOOGLE_ALLOWED_DOMAINS must list domains"],
  ["GOOGLE", { ALLOWED_DOMAINS: "@example.com" }, "AUTH_GOOGLE_ALLOWED_DOMAINS must list domains"],
  ["GOOGLE", { CLAIMS: "mood:sesion" }, 'AUTH_GOOGLE_CLAIMS has "mood:sesion"'],
  ["GOOGLE", { SECRET_EXPIRES: "soon" }, "AUTH_GOOGLE_SECRET_EXPIRES must be a date"],
  ["GITHUB", { BASE_URL: "http://git.example.com" }, "AUTH_GITHUB_BASE_URL must be an https:// URL"],
  ["GITHUB", { ALLOWED_ORGANIZATIONS: "Acme Inc" }, "AUTH_GITHUB_ALLOWED_ORGANIZATIONS must list organizations"],
  ["DISCORD", { ALLOWED_ORGANIZATIONS: "acme" }, "AUTH_DISCORD_ALLOWED_ORGANIZATIONS would limit nobody"],
  ["MICROSOFT", { TENANT: "example.com" }, "AUTH_MICROSOFT_TENANT must be a tenant's id"],
  ["MICROSOFT", { ISSUER: "https://login.microsoftonline.com" }, "AUTH_MICROSOFT_ISSUER must look like"],
  ["MICROSOFT", { ISSUER: `https://login.example/${tenant}/v2.0`, TENANT: "common" }, "AUTH_MICROSOFT_TENANT differs"],
  ["MICROSOFT", { CERTIFICATE: "none" }, "AUTH_MICROSOFT_CERTIFICATE must be a certificate"],
  ["MICROSOFT", { CERTIFICATE: certificate }, "AUTH_MICROSOFT_SECRET must be a private key"],
  ["MICROSOFT", { CERTIFICATE: certificate, SECRET: keyOn("P-256") }, "AUTH_MICROSOFT_SECRET must be the RSA key"],
  ["MICROSOFT", { SECRET: privateKey }, "AUTH_MICROSOFT_SECRET is a key"],
  ["APPLE", { SECRET: keyOn("P-256"), TEAM: "TEAM123456" }, "AUTH_APPLE_SECRET is a key, so _TEAM and _KID"],
  ["APPLE", { SECRET: privateKey, TEAM: "TEAM123456", KID: "KEY1234567" }, "AUTH_APPLE_SECRET must be the .p8 key"],
  ["FACEBOOK", { API_VERSION: "24" }, "AUTH_FACEBOOK_API_VERSION must be"],
  ["GOOGEL", {}, 'AUTH_GOOGEL_ISSUER is not set, and "googel" is not built in'],
  ["ACME", { AUTHORIZATION_URL: "https://a.example", TOKEN_URL: "https://a.example" }, "AUTH_ACME_USERINFO_URL is not"],
  ["PASSWORD", { ISSUER: "https://id.example" }, "AUTH_PASSWORD_ID cannot name a provider"],
])("a wrong setting is named, and no secret with it: %s %#", (id, settings, problem) => {
  const { problems } = parse(id, settings);
  expect(problems).toEqual([expect.stringContaining(problem)]);
  expect(problems.join()).not.toContain(settings.SECRET ?? SECRET);
});

test("a tenant named only in Microsoft's issuer still limits who gets in", () => {
  const [provider] = parse("MICROSOFT", { ISSUER: `https://login.microsoftonline.com/${tenant}/v2.0/` }).providers;
  expect(provider.admits({ tid: tenant })).toBe(true);
  expect(provider.admits({ tid: tenant.replace("3", "4") })).toBe(false);
});

test("every preset of Auth.js gives a provider, or a problem that names its setting", async () => {
  useConfig({ presets: [] });
  const folder = "node_modules/@auth/core/providers";
  const unusable = [];
  let usable = 0;
  for (const file of readdirSync(folder).filter((name) => name.endsWith(".js"))) {
    const { default: preset } = await import(`@auth/core/providers/${file.slice(0, -3)}`).catch(() => ({}));
    if (!/type: "(oauth|oidc)"/.test(String(preset))) continue;
    config.presets.splice(0, 1, preset);
    const id = presetId(preset).toUpperCase();
    const results = [parse(id), parse(id, { ISSUER: "https://id.example.com" })];
    for (const problem of results.flatMap(({ problems }) => problems)) expect(problem).toContain(`AUTH_${id}_`);
    if (results.some(({ problems }) => problems.length === 0)) usable++;
    else unusable.push(file);
  }
  expect(usable).toBeGreaterThan(90);
  expect(unusable).toEqual(["netsuite.js"]); // It wants an option of its own.
});

const word = fc.stringMatching(/^[a-z][\w.-]{0,12}$/);

test("claim rules read back as they were written, however they are spaced", () => {
  const rule = fc.record({
    name: word,
    path: fc.option(
      fc.oneof(
        word,
        word.map((name) => `https://example.com/${name}`),
      ),
    ),
    mode: fc.option(fc.constantFrom("sync", "once", "session")),
  });
  const property = fc.property(fc.array(rule), fc.constantFrom("", " ", "\t "), (rules, gap) => {
    const written = rules.map(({ name, path, mode }) =>
      [name, ...(path ? ["=", path] : []), ...(mode ? [":", mode] : [])].join(gap),
    );
    const meant = rules.map(({ name, path, mode }) => ({ name, path: path ?? name, mode: mode ?? "sync" }));
    expect(claimRules.parse(written.join(`${gap},${gap}`))).toEqual(meant);
  });
  fc.assert(property, { seed: 4 });
});

test("any text as a claim setting is refused by name, or gives names that stay under the provider's prefix", () => {
  const pieces = fc.oneof(fc.constantFrom("=", ":", ",", "urn:google:", "once", "__proto__", " "), word, fc.string());
  const property = fc.property(fc.array(pieces, { maxLength: 6 }), (parts) => {
    const { providers, problems } = parse("DISCORD", { CLAIMS: parts.join("") });
    for (const problem of problems) expect(problem).toMatch(/^AUTH_DISCORD_CLAIMS /);
    for (const { name } of providers[0].claims) expect(name).toMatch(/^[\w.-]+$/);
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});
