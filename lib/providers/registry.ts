import * as z from "zod";
import { config } from "@/lib/platform/config/config";
import { type Settings, SettingsError, settings } from "@/lib/platform/config/settings";
import { supplierOf } from "@/lib/platform/features";
import type { Describe, Descriptor, Provider, ReadSetting } from "@/lib/providers/oauth/descriptor";
import { plainIssuer } from "@/lib/providers/oauth/metadata";
import { apple } from "./apple";
import { atlassian } from "./atlassian";
import { type Entry, plainId, readEntries } from "./authjs-entry";
import { type Given, hasOwnKey, optionProblems, optionSettings, withOptions } from "./authjs-options";
import { isDefinedProvider } from "./define";
import { discord } from "./discord";
import { facebook } from "./facebook";
import { openId, plainOAuth } from "./generic";
import { github } from "./github";
import { gitlab } from "./gitlab";
import { GOOGLE_ISSUER, google } from "./google";
import { linkedin } from "./linkedin";
import { microsoft } from "./microsoft";
import { notion } from "./notion";
import { describePreset, presetId } from "./preset";
import { salesforce } from "./salesforce";
import { applySettings } from "./settings";
import { slack } from "./slack";
import { strava } from "./strava";
import { x } from "./x";

/** In the order of their buttons. Those in `providers` follow as listed, and then the others by id. */
const builtIn = new Map<string, Describe>(
  Object.entries({ google, github, microsoft, facebook, linkedin, apple, discord, gitlab }),
);

/** These yield to any other description of the same id, whose accounts may have other subjects. */
const builtInApis = new Map<string, Describe>(Object.entries({ atlassian, notion, salesforce, slack, strava, x }));

const definedProviders = () => (config().providers ?? []).filter(isDefinedProvider);

const OAUTH_URLS = ["AUTHORIZATION_URL", "TOKEN_URL", "USERINFO_URL"];
const NO_ENDPOINTS = "or an option of this Auth.js provider is missing, so it lacks a usable https:// endpoint.";

/** The providers that the environment turns on, and all that is wrong with their settings. */
export function parseProviders(environment: Record<string, string>): { providers: Provider[]; problems: string[] } {
  const problems: string[] = [];
  const entries = readEntries(config().providers ?? [], problems);
  const isClaimed = (id: string) =>
    builtIn.has(id) ||
    definedProviders().some((each) => each.id === id) ||
    entries.some((each) => each.id === id) ||
    config().presets.some((each) => presetId(each) === id);
  // Auth.js reads a renamed provider's settings under its stock id.
  const aliasOf = ({ stockId }: Entry) => (isClaimed(plainId(stockId)) ? undefined : plainId(stockId));

  const named = Object.keys(environment)
    .flatMap((name) => /^AUTH_([A-Z\d_]+)_(?:ID|SECRET)$/.exec(name)?.[1]?.toLowerCase() ?? [])
    .filter((id) => !entries.some((entry) => aliasOf(entry) === id));
  const sources = new Map<string, Source>(named.sort().map((id) => [id, { given: settingsOf(id, environment) }]));
  for (const entry of entries) {
    const alias = aliasOf(entry);
    const options = optionSettings(entry, builtIn.has(entry.id));
    const given = { ...(alias && settingsOf(alias, environment)), ...settingsOf(entry.id, environment), ...options };
    problems.push(...optionProblems(entry, builtIn.has(entry.id)));
    if (given.ID || given.SECRET) sources.set(entry.id, { given, entry, options });
  }

  const ids = new Set([...builtIn.keys(), ...listedIds(entries), ...sources.keys()]);
  const providers = [...ids].flatMap((id) => {
    const source = sources.get(id);
    return (source && parseProvider(id, source, problems)) ?? [];
  });
  return { providers, problems: [...new Set(problems)] };
}

function listedIds(entries: Entry[]): string[] {
  const rest = [...entries];
  return (config().providers ?? []).flatMap((each) => (isDefinedProvider(each) ? each.id : (rest.shift()?.id ?? [])));
}

/** A provider's settings by suffix, and its entry in `providers` with those settings that are really its options. */
type Source = { given: Record<string, Given>; entry?: Entry; options?: Record<string, Given> };

function settingsOf(id: string, environment: Record<string, string>): Record<string, Given> {
  const prefix = `AUTH_${id.toUpperCase()}_`;
  const own = Object.entries(environment).filter(([name]) => name.startsWith(prefix));
  return Object.fromEntries(own.map(([name, value]) => [name.slice(prefix.length), { name, value }]));
}

function parseProvider(id: string, { given, entry, options = {} }: Source, problems: string[]): Provider | undefined {
  const prefix = `AUTH_${id.toUpperCase()}_`;
  const isSet = (suffix: string) => suffix in given;
  const nameOf = (suffix: string) => given[suffix]?.name ?? prefix + suffix;
  const report = (suffix: string, problem: string) => void problems.push(`${nameOf(suffix)} ${problem}`);
  const wasRead = new Set<string>();
  const wasWrong = new Set<string>();
  const read: ReadSetting = (suffix, schema) => {
    wasRead.add(suffix);
    if (!isSet(suffix)) return undefined;
    const parsed = schema.safeParse(given[suffix]?.value);
    // A setting may be read several times, and the first complaint is the most particular.
    if (!wasWrong.has(suffix)) for (const { message } of parsed.error?.issues ?? []) report(suffix, message);
    if (!parsed.success) wasWrong.add(suffix);
    return parsed.data;
  };

  function describe(): Descriptor | undefined {
    const name = id.charAt(0).toUpperCase() + id.slice(1);
    if (id === "password" || id === "passkey") return report("ID", `cannot name a provider "${id}". Pick another id.`);
    const defined = definedProviders().find((each) => each.id === id);
    if (defined) return defined.describe(read);
    const own = builtIn.get(id)?.(read);
    if (own) return entry ? withOptions(own, entry) : own;
    if (entry) return describePreset(entry.configure, read, "providers") ?? report("ISSUER", NO_ENDPOINTS);
    const preset = config().presets.find((each) => presetId(each) === id);
    if (preset) return describePreset(preset, read) ?? report("ISSUER", NO_ENDPOINTS);
    if (OAUTH_URLS.some(isSet)) {
      for (const suffix of OAUTH_URLS)
        if (!isSet(suffix)) report(suffix, "is not set. Plain OAuth 2 needs all three URLs.");
      return plainOAuth(name, read);
    }
    if (plainIssuer(given.ISSUER?.value ?? "") === GOOGLE_ISSUER) return { ...google(read), name };
    if (isSet("ISSUER")) return openId(name, read);
    if (builtInApis.has(id)) return builtInApis.get(id)?.(read);
    return report(
      "ISSUER",
      `is not set, and "${id}" is not built in. Set it, or ${OAUTH_URLS.map((each) => prefix + each).join(", ")}.`,
    );
  }

  if (!isSet("ID")) report("ID", `is not set. Set it, or remove ${nameOf("SECRET")}.`);
  const needsSecret = given.CLIENT_AUTH?.value !== "none" && !(entry && hasOwnKey(entry));
  if (needsSecret && !isSet("SECRET")) report("SECRET", `is not set. Set it, or remove ${nameOf("ID")}.`);
  const client = { id, clientId: read("ID", z.string()) ?? "" };
  const descriptor = describe();
  if (!descriptor) return undefined;
  const provider = applySettings(client, { ...descriptor, authJsId: entry?.authJsId }, read);
  // Ignored, a limit would let everyone in while its owner thought otherwise.
  for (const suffix of Object.keys(given).filter((each) => each.startsWith("ALLOWED_") && !wasRead.has(each))) {
    report(suffix, "would limit nobody: this provider has no such setting. Use _ALLOWED_DOMAINS or _ALLOWED_CLAIMS.");
  }
  for (const suffix of Object.keys(options).filter((each) => !wasRead.has(each))) {
    report(suffix, "does not apply to this built-in provider. Remove it.");
  }
  return provider;
}

const parsed = new WeakMap<Settings, Provider[]>();

export function providers(): Provider[] {
  const current = settings();
  const known = parsed.get(current);
  if (known) return known;
  const { providers, problems } = parseProviders(current.environment);
  if (problems.length) throw new SettingsError(problems);
  parsed.set(current, providers);
  return providers;
}

/** One of the settings, by its id or Auth.js's, in any letter case. `loadProvider` also finds a feature's. */
export function findProvider(id: string): Provider | undefined {
  const wanted = id.toLowerCase();
  return providers().find((provider) => provider.id === wanted || provider.authJsId?.toLowerCase() === wanted);
}

/** An account can outlive its provider's settings, and then goes by its id. */
export function providerName(id: string): string {
  return findProvider(id)?.name ?? supplierOf(id)?.name ?? id;
}
