import type pg from "pg";
import { asPem } from "@/lib/platform/config/values";

/** How `pg` reaches a database. `ca` is DATABASE_CA, for a host that signs its own certificates. */
export function connectionTo(url: string, ca: string | undefined): pg.ClientConfig {
  return ca
    ? { connectionString: withoutTls(url).href, ssl: { ca: asPem(ca) } }
    : { connectionString: spellOutTls(url) };
}

/** `pg` takes these modes to mean `verify-full`, and prints a warning that its next major version will check less. */
function spellOutTls(url: string): string {
  if (/[?&]uselibpqcompat=true(&|$)/.test(url)) return url;
  return url.replace(/([?&]sslmode=)(prefer|require|verify-ca)(?=&|$)/, "$1verify-full");
}

/** Any of the URL's own TLS parameters would win over ours. */
export function withoutTls(url: string): URL {
  const bare = new URL(url);
  for (const name of [...bare.searchParams.keys()]) if (name.startsWith("ssl")) bare.searchParams.delete(name);
  return bare;
}
