import { isPaged, jsonStream } from "@/lib/http/json-stream";
import { db } from "@/lib/platform/db/client";
import { inPages } from "@/lib/platform/db/pages";
import { activeFeatures } from "@/lib/platform/features";
import { isServerOnly } from "@/lib/sessions/claims/claims";
import { type Activity, listActivity } from "@/lib/users/audit/own-activity";
import { findOpenInvitations } from "@/lib/users/invitations/find";

/** What is stored about a user, as a JSON file. However long the lists are, only one page is in memory. */
export async function streamUser(userId: string): Promise<ReadableStream<Uint8Array>> {
  const user = await describeUser(userId);
  return jsonStream({ ...user, ...(await featureParts(user)) });
}

/** The same as one object. */
export async function exportUser(userId: string) {
  const user = await describeUser(userId);
  const parts = await featureParts(user);
  for (const [key, part] of Object.entries(parts)) if (isPaged(part)) parts[key] = await allOf(part);
  return Object.assign({ ...user, sessions: await allOf(user.sessions), activity: await allOf(user.activity) }, parts);
}

async function featureParts(user: { id: string }): Promise<Record<string, unknown>> {
  const parts: Record<string, unknown> = {};
  for (const feature of await activeFeatures()) {
    for (const [key, part] of Object.entries((await feature.exportUser?.(user.id)) ?? {})) {
      if (key in user || key in parts) {
        throw new Error(`The feature ${feature.name} adds "${key}" to the download, which has that key. Rename it.`);
      }
      parts[key] = part;
    }
  }
  return parts;
}

/** Every column is named here, so that a new secret cannot slip into the download. */
async function describeUser(userId: string) {
  const claims = { select: { name: true, value: true, updatedAt: true }, orderBy: { name: "asc" } } as const;
  const user = await db().user.findUniqueOrThrow({
    where: { id: userId },
    select: {
      id: true,
      name: true,
      givenName: true,
      familyName: true,
      userName: true,
      email: true,
      emailVerified: true,
      emailHint: true,
      signUpFields: true,
      image: true,
      locale: true,
      browserLocale: true,
      timeZone: true,
      roles: true,
      createdAt: true,
      oldSignInAt: true,
      claims,
      accounts: {
        select: {
          provider: true,
          providerAccountId: true,
          issuer: true,
          label: true,
          picture: true,
          scope: true,
          details: true,
          createdAt: true,
          claims,
        },
      },
      password: { select: { updatedAt: true } },
      authenticatorApp: { select: { confirmedAt: true, passkeyOnly: true } },
      passkeys: { select: { name: true, createdAt: true, lastUsedAt: true } },
      sessions: { select: { id: true }, take: 0 }, // Holds their place in the file. They are read in pages.
    },
  });

  return {
    ...user,
    claims: user.claims.filter(({ name, value }) => !isServerOnly(name, value)),
    accounts: user.accounts.map(({ scope, claims, ...account }) => ({
      ...account,
      scopes: scope ? scope.split(" ") : [],
      claims: claims.filter(({ name, value }) => !isServerOnly(name, value)),
    })),
    invitations: (await findOpenInvitations(user.email)).map(({ target, role, createdAt, expiresAt }) => ({
      target,
      role,
      createdAt,
      expiresAt,
    })),
    sessions: sessionPages(userId),
    activity: inPages<Activity>((take, last) => listActivity(userId, take, last && BigInt(last.id))),
  };
}

async function* sessionPages(userId: string) {
  const read = (take: number, last?: { id: string; createdAt: Date }) =>
    db().session.findMany({
      where: {
        userId,
        OR: last && [{ createdAt: { gt: last.createdAt } }, { createdAt: last.createdAt, id: { gt: last.id } }],
      },
      select: { id: true, provider: true, ip: true, userAgent: true, createdAt: true, lastSeenAt: true },
      orderBy: [{ createdAt: "asc" }, { id: "asc" }],
      take,
    });
  for await (const page of inPages<Awaited<ReturnType<typeof read>>[number]>(read))
    yield page.map(({ id, ...session }) => session);
}

async function allOf<Row>(pages: AsyncIterable<Row[]>): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const page of pages) rows.push(...page);
  return rows;
}
