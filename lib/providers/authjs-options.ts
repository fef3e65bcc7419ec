// An Auth.js provider's options, read as the settings that they stand for.
import type { Descriptor } from "@/lib/providers/oauth/descriptor";
import { splitScopes } from "@/lib/providers/oauth/token-endpoint";
import { type Entry, entryProblem } from "./authjs-entry";
import { joinEndpoint } from "./preset-endpoint";

/** A setting's value, and the name under which the owner will find it. */
export type Given = { value: string; name: string };

// The Entra provider writes this into options that have no issuer, where it would hide a tenant in the settings.
const ANY_TENANT = "https://login.microsoftonline.com/common/v2.0";

const TAKEN_BY_BUILT_IN = ["id", "type", "name", "clientId", "clientSecret", "authorization", "style"];
const ENDPOINT_OPTIONS = ["issuer", "baseUrl", "enterprise"];

const NEVER_TAKEN: Record<string, string> = {
  allowDangerousEmailAccountLinking: "Name the domains that may link without a code in AUTH_<ID>_AUTO_LINK.",
  redirectProxyUrl: "Set AUTH_REDIRECT_PROXY_URL instead.",
  "token.request": "Auth.js 5 does not run it either. Use customFetch or token.conform.",
  account: "Lanyard stores the tokens itself. Remove it.",
};
const NOT_BUILT_IN = "Use its settings, such as AUTH_<ID>_CLAIMS, or give it another `id` to run Auth.js's version.";

/** With a key among its options, a provider needs no secret. */
export const hasOwnKey = ({ options }: Entry) => Boolean(joinEndpoint(options.token).clientPrivateKey);

/** By suffix. A provider that is not built in reads its other options itself. */
export function optionSettings(entry: Entry, isBuiltIn: boolean): Record<string, Given> {
  const { authJsId, options, configure } = entry;
  const { clientId, clientSecret, client } = configure({});
  const method = ((options.client as typeof client) ?? client)?.token_endpoint_auth_method;
  const isSetting = !isBuiltIn && (method === "none" || (method === "private_key_jwt" && !hasOwnKey(entry)));
  const given = (option: string, value: unknown) =>
    value ? { value: String(value), name: `${authJsId}'s ${option} in lanyard.config.ts` } : undefined;
  const enterprise = options.enterprise as { baseUrl?: string } | undefined;
  const all = {
    ID: given("clientId", options.clientId ?? clientId),
    SECRET: given("clientSecret", options.clientSecret ?? clientSecret),
    CLIENT_AUTH: given("client", isSetting && method),
    ...(isBuiltIn && {
      ISSUER: given("issuer", options.issuer !== ANY_TENANT && options.issuer),
      BASE_URL: given("baseUrl", enterprise?.baseUrl ?? options.baseUrl),
    }),
  };
  return Object.fromEntries(Object.entries(all).filter((pair): pair is [string, Given] => pair[1] !== undefined));
}

/** An option that would have no effect stops the start. */
export function optionProblems({ id, authJsId, options, configure }: Entry, isBuiltIn: boolean): string[] {
  const isTaken = (key: string) => [...TAKEN_BY_BUILT_IN, ...ENDPOINT_OPTIONS].includes(key);
  const keys = Reflect.ownKeys(options).filter((key) => options[key] !== undefined && options[key] !== false);
  const names = keys.map((key) => (typeof key === "symbol" ? "customFetch" : key));
  if (isBuiltIn && joinEndpoint(options.authorization).url) names.push("authorization.url");
  if (!isBuiltIn && joinEndpoint(configure({}).token, options.token).request) names.push("token.request");
  return names.flatMap((name) => {
    const advice = NEVER_TAKEN[name]?.replace("<ID>", id.toUpperCase());
    const option = `The option ${name} of ${authJsId}`;
    if (advice) return entryProblem(option, `is not supported. ${advice}`);
    if (!isBuiltIn || isTaken(name)) return [];
    return entryProblem(
      option,
      `does not apply to a built-in provider. ${NOT_BUILT_IN.replace("<ID>", id.toUpperCase())}`,
    );
  });
}

/** The owner's scopes are added to a built-in provider's own, since its claims depend on those. */
export function withOptions(builtIn: Descriptor, { options }: Entry): Descriptor {
  const { scope = "", ...params } = joinEndpoint(options.authorization).params;
  return {
    ...builtIn,
    name: typeof options.name === "string" ? options.name : builtIn.name,
    scopes: [...new Set([...builtIn.scopes, ...splitScopes(scope)])],
    authorizationParams: { ...builtIn.authorizationParams, ...params },
  };
}
