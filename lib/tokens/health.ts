import { db } from "@/lib/platform/db/client";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { providers } from "@/lib/providers/registry";
import { hasIssuer } from "@/lib/tokens/accounts/grant";
import { countGrants, type GrantCount } from "./count-grants";

const WARN_MS = 30 * 24 * 60 * 60_000;

type Failure = { at: Date; error: string };

/** What is wrong with the client's secret or certificate. */
export type SecretProblem = "refused" | "expired" | "expiring";

export type ClientHealth = {
  id: string;
  name: string;
  secretExpires?: Date;
  problem?: SecretProblem;
  /** The client's refusal, which explains every other error. */
  refusal?: Failure;
  signInFailure?: Failure;
};

export type ProviderHealth = ClientHealth & { working: number; failing: number; dead: number; lastError?: Failure };

/** Always current, and reads no account. */
export async function findClientHealth(): Promise<ClientHealth[]> {
  const failures = await db().providerFailure.findMany();
  return providers().map(({ id, name, secretExpires }) => {
    const failure = (kind: string) => failures.find((each) => each.provider === id && each.kind === kind);
    const refusal = failure("client");
    const problem = problemOf(Boolean(refusal), secretExpires);
    return { id, name, secretExpires, problem, refusal, signInFailure: failure("sign_in") };
  });
}

function problemOf(isRefused: boolean, expires?: Date): SecretProblem | undefined {
  const msLeft = (expires?.getTime() ?? Infinity) - Date.now();
  if (msLeft <= 0) return "expired";
  if (isRefused) return "refused";
  return msLeft <= WARN_MS ? "expiring" : undefined;
}

export async function findProviderHealth(): Promise<{ providers: ProviderHealth[]; countedAt: Date }> {
  const [clients, { counts, countedAt }] = await Promise.all([findClientHealth(), countGrants()]);
  const totals = new Map(providers().map((provider) => [provider.id, totalOf(provider, counts)]));
  const health = clients.map((client) => {
    const { errors = [], working = 0, failing = 0, dead = 0 } = totals.get(client.id) ?? {};
    const [latest] = errors.concat(client.signInFailure ?? []).sort((a, b) => Number(b.at) - Number(a.at));
    return { ...client, working, failing, dead, lastError: client.refusal ?? latest };
  });
  return { providers: health, countedAt };
}

function totalOf(provider: Provider, counts: GrantCount[]) {
  const total = { working: 0, failing: 0, dead: 0, errors: [] as Failure[] };
  for (const count of counts.filter((each) => each.provider === provider.id)) {
    // A grant from another issuer is never used again.
    const isUsable = hasIssuer(provider, count);
    total[isUsable ? "working" : "dead"] += count.working;
    total[isUsable ? "failing" : "dead"] += count.failing;
    total.dead += count.dead;
    if (count.lastError) total.errors.push({ at: new Date(count.lastError[0]), error: count.lastError[1] });
  }
  return total;
}
