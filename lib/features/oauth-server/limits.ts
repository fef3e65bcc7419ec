import { clientOf, networkOf } from "@/lib/http/limits/by-ip";
import { type Charge, defineLimit, spendAll } from "@/lib/http/limits/limit";
import type { Visit } from "@/lib/http/visit";

const requestsByIp = defineLimit({ name: "oauth-requests-ip", on: "requests", max: 300, minutes: 10 });
const fetchesByIp = defineLimit({ name: "oauth-fetches-ip", on: "requests", max: 60, minutes: 10 });
const registrationsByIp = defineLimit({ name: "oauth-registrations-ip", on: "requests", max: 30, minutes: 60 });
/** It bounds the table where a sender has many IP addresses, or none is known. */
const newClients = defineLimit({ name: "oauth-new-clients", on: "requests", max: 1_000, minutes: 60 });
const userCodesByUser = defineLimit({ name: "oauth-user-codes", on: "guesses", max: 10, minutes: 15 });
const userCodesByIp = defineLimit({ name: "oauth-user-codes-ip", on: "guesses", max: 50, minutes: 15 });

/** An authorization request stores a row before anybody has signed in. */
export const spendOnRequest = async (visit: Visit) => requestsByIp.spend(await clientOf(visit));

export const spendOnRegistration = ({ ip }: Visit) =>
  spendAll([
    [registrationsByIp, networkOf(ip)],
    [newClients, "registered"],
  ]);

/** A request to a URL that a client gave. */
export async function spendOnFetch({ ip }: Visit): Promise<void> {
  const allowed = await fetchesByIp.spend(networkOf(ip));
  if (!allowed.ok) throw new Error(String(allowed.cause));
}

export const spendOnNewDocument = () => newClients.spend("document");

/** RFC 8628 §5.1. */
export const userCodeGuess = (userId: string, { ip }: Visit): Charge[] => [
  [userCodesByUser, userId],
  [userCodesByIp, networkOf(ip)],
];
