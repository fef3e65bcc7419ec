// How an Auth.js provider reads a person: `userinfo`, `idToken` and `profile`.

import { isJsonObject, parseJson } from "@/lib/http/json";
import type { JsonObject } from "@/lib/platform/config/types";
import { getJsonObject, isProviderError, ProviderError } from "@/lib/providers/oauth/ask";
import { textOf } from "@/lib/providers/oauth/claim-rules";
import type { Descriptor } from "@/lib/providers/oauth/descriptor";
import { askUserinfo } from "@/lib/providers/oauth/identity";
import type { ListedIn } from "./preset";
import { type MergedPreset, withParams } from "./preset-endpoint";
import { inTime } from "./preset-requests";

type Reading = Pick<Descriptor, "fetchProfile" | "completeIdToken" | "subject">;

/** Where an OpenID profile keeps the id that `profile` gave, since its `sub` must stay the ID token's. */
const PROFILE_ID = "authjs_id";

export function plainProfile(preset: MergedPreset): Reading {
  const { request } = preset.userinfo;
  const url = withParams(preset.userinfo) ?? "";
  const asInAuthJs = { ...preset, userinfo: { ...preset.userinfo, url: URL.parse(url) } };

  return {
    async fetchProfile(provider, accessToken, fields) {
      let needsSignIn = false;
      const tokens = new Proxy<JsonObject>(
        { token_type: "bearer", ...fields, access_token: accessToken },
        {
          // VK, WeChat and Nextcloud read the token response, which is at hand only during a sign-in.
          get(known, name: string) {
            needsSignIn ||= !fields && !(name in known);
            if (needsSignIn) throw new Error("There is no token response.");
            return known[name];
          },
        },
      );
      try {
        const raw =
          typeof request === "function"
            ? storable(await runOwn(preset, () => request({ tokens, provider: asInAuthJs })))
            : await getJsonObject(url, accessToken, provider.fetch);
        if (!preset.profile) return raw;
        const { id, profile } = await mapProfile(preset, raw, tokens);
        return { ...profile, sub: id ?? "" };
      } catch (error) {
        if (needsSignIn) return {};
        throw error;
      }
    },
  };
}

/** As in Auth.js, `profile` reads the ID token, or userinfo if `idToken` is false. */
export function openIdProfile(preset: MergedPreset, key: ListedIn): Reading {
  if (!preset.profile) return {};

  async function mapped(raw: JsonObject, access_token?: string): Promise<JsonObject> {
    const mapping = mapProfile(preset, raw, { access_token });
    if (key === "presets") return { ...(await mapping.catch(() => undefined))?.profile, ...raw };
    const { id, profile } = await mapping;
    return { ...profile, [PROFILE_ID]: id ?? raw.sub ?? null };
  }

  /** The source that `profile` did not read must not overrule it. */
  function other(raw: JsonObject): JsonObject {
    const { name, email, picture, [PROFILE_ID]: _, ...rest } = raw;
    return key === "providers" ? rest : raw;
  }

  const [fromIdToken, fromUserinfo] = preset.idToken === false ? [other, mapped] : [mapped, other];
  return {
    subject: key === "providers" ? (profile) => profile[PROFILE_ID] : undefined,
    completeIdToken: async (claims, accessToken) => fromIdToken(claims, accessToken),
    fetchProfile: async (provider, accessToken) => fromUserinfo(await askUserinfo(provider, accessToken), accessToken),
  };
}

/** The provider's own profile, with the preset's reading of it under OpenID Connect's names. */
async function mapProfile(preset: MergedPreset, raw: JsonObject, tokens: object) {
  const read = await runOwn(preset, () => preset.profile?.(structuredClone(raw), tokens));
  const { id, name, email, image, ...more } = storable(read);
  // Many presets make a string of whatever is there, which would give every error page the same subject.
  const isMadeUp = /\b(undefined|null)\b|^\[object/.test(textOf(id));
  const usual = storable({ name: /\bundefined\b/.test(textOf(name)) ? undefined : name, email, picture: image });
  // A verified flag speaks only of the address beside it.
  const isOtherEmail = email && raw.email && textOf(email).toLowerCase() !== textOf(raw.email).toLowerCase();
  const profile: JsonObject = { ...more, ...raw, ...usual, ...(isOtherEmail ? { email_verified: false } : {}) };
  return { id: isMadeUp ? "" : id, profile };
}

async function runOwn<T>(preset: MergedPreset, work: () => T): Promise<Awaited<T>> {
  try {
    return await inTime(work());
  } catch (error) {
    if (isProviderError(error)) throw error;
    // The preset's own message may quote the answer.
    throw new ProviderError("provider_error", `The preset for ${preset.name} could not read the profile.`);
  }
}

function storable(value: unknown): JsonObject {
  const json = parseJson(JSON.stringify(value));
  return isJsonObject(json) ? json : {};
}
