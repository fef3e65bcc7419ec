import { onTestFinished } from "vitest";
import type { StandIn } from "@/lib/dev/stand-ins/engine";
import { db } from "@/lib/platform/db/client";
import { useSettings } from "@/lib/testing/world";
import { standIns } from "../stand-ins/providers";
import { reroute } from "../stand-ins/reroute";

type BuiltIn = typeof standIns;

/** Inside a test: one built-in provider, at its real addresses. `settings` are given without their prefix. */
export function useBuiltIn<Id extends keyof BuiltIn>(
  id: Id,
  options: ConstructorParameters<BuiltIn[Id]>[0] = {},
  settings: Record<string, string> = {},
) {
  const loosened = { allowLoopback: true, ...options };
  return useRerouted(new standIns[id](loosened) as InstanceType<BuiltIn[Id]>, settings);
}

/** The same for any stand-in that is not started yet. */
export async function useRerouted<Kind extends StandIn>(standIn: Kind, settings: Record<string, string> = {}) {
  await standIn.start();
  const restore = reroute(standIn);
  onTestFinished(() => restore().then(() => standIn.stop()));
  const own = Object.entries(settings).map(([name, value]) => [`AUTH_${standIn.id.toUpperCase()}_${name}`, value]);
  useSettings({ ...standIn.env(), ...Object.fromEntries(own) });
  return standIn;
}

/** Lets a user's access tokens run out, at the provider and in our rows. */
export async function expireTokens(standIn: StandIn | undefined, userId: string) {
  standIn?.expireAccessTokens();
  await db().account.updateMany({
    where: { userId },
    data: { expires_at: 1, tokenIssuedAt: new Date(0), retryAt: null },
  });
}
