import { settings } from "@/lib/platform/config/settings";
import { RENAMED } from "@/lib/providers/authjs-entry";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { plainIssuer } from "@/lib/providers/oauth/metadata";
import { findProvider } from "@/lib/providers/registry";
import type { Context, ImportOptions, Login } from "./person";
import type { Row } from "./row";

/** The provider that the old app called `scheme`. Null if the owner leaves it behind, undefined if it is not set up. */
export function providerOf(scheme: string, { schemes }: ImportOptions): Provider | null | undefined {
  const renames = Object.entries<string | null>({ ...RENAMED, ...schemes });
  const [, id = scheme] = renames.findLast(([name]) => name.toLowerCase() === scheme.toLowerCase()) ?? [];
  return id === null ? null : findProvider(id);
}

/** For Microsoft, whose subject here is no old app's key. Graph's id and the `oid` are hex, and the `sub` is not. */
function importedSubject(key: string): string {
  if (!/^[\da-f-]{1,36}$/i.test(key)) return `sub:${key}`;
  // A personal account's `oid` is its Graph id after zeros.
  return `graph:${key.toLowerCase().replace(/^0{8}-0{4}-0{4}-(\w{4})-/, "$1")}`;
}

/** `key` is the user's id at the provider. */
export function readLogin(
  row: Row,
  { scheme, key }: { scheme: string; key: string },
  { options, note, problem }: Context,
): Login | undefined {
  const provider = providerOf(scheme, options);
  if (provider === null) return void note(row.place, `A login at ${scheme} is left behind, as asked.`);
  // An account must remember its issuer, and only the provider's settings can name that.
  if (!provider) {
    return void problem(
      row.place,
      `No provider is set up for "${scheme}". Set it up, or pass --scheme "${scheme}=<provider id>" or --skip-scheme "${scheme}".`,
    );
  }
  const subject = provider.importedSubjects ? importedSubject(key) : key;
  // No tenant was stored, and a work account's Graph id, a GUID, counts only from tenants that the owner names.
  if (/^graph:.*-/.test(subject) && !provider.admits && !settings().environment.AUTH_MICROSOFT_IMPORTED_TENANTS) {
    note(
      row.place,
      "This work account can sign in only once AUTH_MICROSOFT_IMPORTED_TENANTS names its tenant, or is set to any.",
    );
  }
  return {
    place: row.place,
    provider: provider.id,
    issuer: plainIssuer(provider.issuer),
    subject,
    claims: [],
  };
}
