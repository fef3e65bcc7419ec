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

type Columns = {
  scheme: string;
  key: string;
  /** For a provider whose subject here is not the old app's key: one of the forms in its `importedSubjects`. */
  importedSubject(key: string): string;
};

export function readLogin(row: Row, columns: Columns, { options, note }: Context): Login | undefined {
  const scheme = row.key(columns.scheme);
  const provider = providerOf(scheme, options);
  if (provider === null) return void note(row.place, `A login at ${scheme} is left behind, as asked.`);
  // An account must remember its issuer, and only the provider's settings can name that.
  if (!provider) {
    row.fail(
      `No provider is set up for "${scheme}". Set it up, or pass --scheme "${scheme}=<provider id>" or --skip-scheme "${scheme}".`,
    );
  }
  const key = row.id(columns.key);
  return {
    place: row.place,
    provider: provider.id,
    issuer: plainIssuer(provider.issuer),
    subject: provider.importedSubjects ? columns.importedSubject(key) : key,
    claims: [],
  };
}
