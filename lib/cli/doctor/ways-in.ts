import type { Prisma } from "#prisma-client";
import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { featureMethods } from "@/lib/platform/features";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { plainIssuer } from "@/lib/providers/oauth/metadata";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { type Finding, warning } from "./finding";

type Users = Prisma.UserWhereInput;

/** Counts the users whom today's settings leave no way in. It asks of all users what `findWaysIn` asks of one. */
export async function checkWaysIn(providers: Provider[]): Promise<Finding[]> {
  const working = providers
    .filter(({ connectOnly }) => !connectOnly)
    .map(({ id, issuer }) => ({ provider: id, issuer: plainIssuer(issuer) }));
  const password: Users = { password: { isNot: null }, OR: [{ email: { not: null } }, { userName: { not: null } }] };
  const passkey: Users = { passkeys: { some: {} } };

  const ways: Users[] = working.map((account) => ({ accounts: { some: account } }));
  if (config().passwords) ways.push(password);
  if (config().passkeys) ways.push(passkey);
  // A feature that does not load has a finding of its own.
  for (const { users } of await featureMethods().catch(() => [])) ways.push(users);
  const countStranded = (users: Users) => db().user.count({ where: { AND: users, NOT: ways } });

  const groups: [string, Users | false][] = [
    ["Users who cannot sign in, since `passwords` is off in lanyard.config.ts", !config().passwords && password],
    ["Users who cannot sign in, since `passkeys` is off in lanyard.config.ts", !config().passkeys && passkey],
    ["Users who cannot sign in, since none of their providers signs them in", { accounts: { some: {} } }],
    ["Administrators who have no working way in", { roles: { has: ADMIN } }],
  ];
  const findings: Finding[] = [];
  for (const [text, users] of groups) {
    const count = users ? await countStranded(users) : 0;
    if (count > 0) findings.push(warning(`${text}: ${count}.`));
  }
  return findings;
}
