import fc from "fast-check";
import { expect, test } from "vitest";
import { parseJson } from "@/lib/http/json";
import { parseProviders } from "@/lib/providers/registry";
import { isProviderError } from "./ask";
import { MAX_NAME_LENGTH, toIdentity } from "./identity";
import { readTokens } from "./token-endpoint";

const ids = ["GOOGLE", "GITHUB", "MICROSOFT", "FACEBOOK", "LINKEDIN", "APPLE", "DISCORD", "GITLAB"];
const settings = ids.flatMap((id) => ["ID", "SECRET"].map((suffix) => [`AUTH_${id}_${suffix}`, "x"]));
const { providers } = parseProviders(Object.fromEntries(settings));

const guid = "3f2b8c1e-5d47-4a90-b6e3-7c1d9a0f4e52";
const plausible = fc.constantFrom(
  guid,
  "mira@example.com",
  "true",
  "false",
  true,
  "javascript:alert(1)",
  "x".repeat(300),
);
const awkward = fc.constantFrom({ toString: 1 }, [{ toString: 1 }], "\0", 1e300);
const value = fc.oneof(plausible, awkward, fc.jsonValue({ maxDepth: 2 }));
const answerOf = (names) =>
  fc.dictionary(fc.constantFrom(...names.split(" ")), value).map((answer) => parseJson(JSON.stringify(answer)));

test("any profile gives an identity fit to store, or the provider's error", () => {
  const profile = answerOf(
    "sub id tid oid name login email email_verified verified xms_edov hd picture avatar_url groups",
  );
  const base = fc.constantFrom({}, { sub: "1", id: 1, tid: guid, oid: guid, email: "mira@example.com" });
  let identities = 0;
  const property = fc.property(fc.constantFrom(...providers), base, profile, profile, (provider, known, a, b) => {
    try {
      const {
        subject,
        name = "",
        picture = "https:",
        email,
        vouched,
        claims,
      } = toIdentity(provider, { ...known, ...a }, b);
      identities++;
      expect(subject).toMatch(/^.{1,255}$/su);
      expect(name.length).toBeLessThanOrEqual(MAX_NAME_LENGTH);
      expect(picture).toMatch(/^https:/);
      if (vouched) expect(email).toBe("mira@example.com");
      for (const claim of claims) expect(claim.name.startsWith(`urn:${provider.id}:`)).toBe(true);
    } catch (error) {
      if (!isProviderError(error)) throw error;
    }
  });
  fc.assert(property, { seed: 4, numRuns: 1_500 });
  expect(identities).toBeGreaterThan(300);
});

test("no other field of a token response costs its access token, or gives a time that cannot be stored", () => {
  const answer = answerOf("refresh_token id_token expires_in refresh_token_expires_in refresh_expires_in scope error");
  const property = fc.property(answer, (body) => {
    const tokens = readTokens({ status: 200, headers: new Headers(), body: { ...body, access_token: "a1" } });
    expect(tokens.accessToken).toBe("a1");
    for (const time of [tokens.expiresAt ?? 0, tokens.refreshExpiresAt ?? 0]) {
      expect(new Date(time * 1000).getTime()).toBe(Math.round(time) * 1000);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});
