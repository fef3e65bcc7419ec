import { clientOf, networkOf } from "@/lib/http/limits/by-ip";
import { type Charge, defineLimit } from "@/lib/http/limits/limit";
import type { Visit } from "@/lib/http/visit";

const requestsByIp = defineLimit({ name: "oauth-requests-ip", on: "requests", max: 300, minutes: 10 });
const fetchesByIp = defineLimit({ name: "oauth-fetches-ip", on: "requests", max: 60, minutes: 10 });
const registrationsByIp = defineLimit({ name: "oauth-registrations-ip", on: "requests", max: 30, minutes: 60 });
const userCodesByUser = defineLimit({ name: "oauth-user-codes", on: "guesses", max: 10, minutes: 15 });
const userCodesByIp = defineLimit({ name: "oauth-user-codes-ip", on: "guesses", max: 50, minutes: 15 });

export const spendOnRequest = async (visit: Visit, userId?: string) =>
  requestsByIp.spend(userId ?? (await clientOf(visit)));

export const spendOnRegistration = ({ ip }: Visit) => registrationsByIp.spend(networkOf(ip));

/** A request to a URL that a client gave. */
export async function spendOnFetch({ ip }: Visit): Promise<void> {
  const allowed = await fetchesByIp.spend(networkOf(ip));
  if (!allowed.ok) throw new Error(String(allowed.cause));
}

/** RFC 8628 §5.1. */
export const userCodeGuess = (userId: string, { ip }: Visit): Charge[] => [
  [userCodesByUser, userId],
  [userCodesByIp, networkOf(ip)],
];
