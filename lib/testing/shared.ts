// What lanyard/testing has in both runners.
import type * as provider from "@/lib/dev/local-provider";
import type * as standIns from "@/lib/dev/stand-ins/generic";
import type * as organizations from "@/lib/features/organizations/access";
import type * as factors from "./factors";

export type { LocalProvider } from "@/lib/dev/local-provider";
export { freePort, listen, loopback } from "@/lib/dev/ports";
export { makePerson, type Person } from "@/lib/dev/stand-ins/person";
export type { AccessList, Seed } from "./access/kinds";
export type { MadeUpUser } from "./made-up-user";
export { listMails, nextCode, nextMail } from "./mail";

export const startLocalProvider: typeof provider.startLocalProvider = async (options) =>
  (await import("@/lib/dev/local-provider")).startLocalProvider(options);

export const startStandIn: typeof standIns.startStandIn = async (options) =>
  (await import("@/lib/dev/stand-ins/generic")).startStandIn(options);

export const seedOrganization: typeof organizations.seedOrganization = async (made) =>
  (await import("@/lib/features/organizations/access")).seedOrganization(made);

export const giveAuthenticator: typeof factors.giveAuthenticator = async (...given) =>
  (await import("./factors")).giveAuthenticator(...given);
