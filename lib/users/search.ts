import { Prisma } from "#prisma-client";
import { storableText } from "@/lib/http/json";
import { config } from "@/lib/platform/config/config";
import type { Json } from "@/lib/platform/config/types";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { providerClaims } from "@/lib/sessions/claims/accounts";
import { claimValues, freshValues, rolesOf } from "@/lib/sessions/claims/claims";
import { lacksSecondFactor } from "@/lib/sessions/second-factor-rule";
import { lastSignIns } from "@/lib/users/audit/last-sign-in";
import { type Condition, filterConditions, type UserFilter } from "./search-filter";
import { closestStatement, parseSearch } from "./search-text";

const PAGE_SIZE = 25;
const NEWEST = 1_500;
const MAX_TEXT_LENGTH = 254;
/** Where stale claims keep many users off a role's page, the page ends early and the next one goes on from there. */
const MAX_ROUNDS = 20;

export type ListedUser = Awaited<ReturnType<typeof loadUsers>>[number];

/** A place in the list, which is ordered by these two. It stays valid when that user is deleted. */
type Place = { createdAt: Date; id: string };

const newestFirst = Prisma.sql`ORDER BY "createdAt" DESC, id DESC`;

/**
 * One page of the users who match the text and the filter: the closest matches, and then the newest first. `next` is
 * the `after` of the following page, if there is one.
 */
export async function searchUsers(typed: string, { after, ...filter }: UserFilter & { after?: string } = {}) {
  const text = storableText(typed.trim().slice(0, MAX_TEXT_LENGTH));
  const conditions = filterConditions(filter);
  const closest = text ? await findClosest(text, conditions) : [];
  if (text) conditions.push(await parseSearch(text), { matches: Prisma.sql`u.id <> ALL (${closest}::text[])` });
  const hasRole = ({ roles, mappedRoles }: ListedUser) =>
    filter.role === undefined || [...roles, ...mappedRoles].includes(filter.role);
  const lacksIfAsked = (user: ListedUser) => !filter.lacksSecondFactor || user.lacksSecondFactor;

  let place = parsePlace(after);
  let ids = place ? [] : closest;
  const users: ListedUser[] = [];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const found = await findFollowing(place, conditions);
    users.push(...(await loadUsers([...ids, ...found.map(({ id }) => id)])).filter(hasRole).filter(lacksIfAsked));
    ids = [];
    if (users.length > PAGE_SIZE) return page(users.slice(0, PAGE_SIZE), users[PAGE_SIZE - 1]);
    if (found.length <= PAGE_SIZE) return page(users);
    place = found.at(-1);
  }
  return page(users, place);
}

function page(users: ListedUser[], last?: Place) {
  return { users, hasMore: last !== undefined, next: last && `${last.createdAt.getTime()}_${last.id}` };
}

function parsePlace(text = ""): Place | undefined {
  const [, time, id] = /^(-?\d{1,14})_(.+)$/s.exec(text) ?? [];
  return id ? { createdAt: new Date(Number(time)), id: storableText(id) } : undefined;
}

async function findClosest(text: string, conditions: Condition[]): Promise<string[]> {
  const rows = await throughIndexes(Prisma.sql`
    SELECT u.id, u."createdAt" FROM (${closestStatement(text)}) closest JOIN ${table("User")} u USING (id)
    WHERE ${allOf(conditions, "matches")}
    ORDER BY (u.id = ${text} OR u."userName" = ${text.toLowerCase()}) IS TRUE DESC, 2 DESC`);
  return [...new Set(rows.map(({ id }) => id))];
}

/** A page and one more. An index lists all of its matches, so what is common is answered by the newest users alone. */
async function findFollowing(place: Place | undefined, conditions: Condition[]): Promise<Place[]> {
  const follows = place ? Prisma.sql`("createdAt", id) < (${place.createdAt}, ${place.id})` : Prisma.sql`true`;
  const firstOf = (users: Prisma.Sql) => Prisma.sql`
    SELECT id, "createdAt" FROM (${users}) u WHERE ${allOf(conditions, "matches")} ${newestFirst} LIMIT ${PAGE_SIZE + 1}`;
  const all = Prisma.sql`SELECT * FROM ${table("User")} WHERE ${follows}`;
  if (!conditions.some(({ mayMatch }) => mayMatch)) return db().$queryRaw<Place[]>(firstOf(all));

  const amongNewest = await throughIndexes(firstOf(Prisma.sql`${all} ${newestFirst} LIMIT ${NEWEST}`));
  if (amongNewest.length > PAGE_SIZE) return amongNewest;
  // OFFSET 0 makes PostgreSQL sort first, and then check only as many candidates as fill the page.
  return throughIndexes(
    firstOf(Prisma.sql`
      WITH candidates AS MATERIALIZED (
        SELECT id, "createdAt", name, email, "emailHint", roles, "lockedUntil", "secondFactorRequired"
        FROM ${table("User")} u WHERE ${allOf(conditions, "mayMatch")}
      )
      SELECT * FROM candidates WHERE ${follows} ${newestFirst} OFFSET 0`),
  );
}

function allOf(conditions: Condition[], part: keyof Condition): Prisma.Sql {
  return Prisma.join([Prisma.sql`true`, ...conditions.flatMap((condition) => condition[part] ?? [])], " AND ");
}

async function throughIndexes(statement: Prisma.Sql): Promise<Place[]> {
  const [, rows] = await db().$transaction([
    // Given a LIMIT, the planner bets on finding a name early in the table, and then reads all of it for a rare one.
    // Compiling a statement would take longer than running it.
    db().$executeRaw`SELECT set_config('enable_seqscan', 'off', true), set_config('jit', 'off', true)`,
    db().$queryRaw<Place[]>(statement),
  ]);
  return rows;
}

/** In the order of `ids`. Each field is named here, so that no token gets out. */
async function loadUsers(ids: string[]) {
  const claims = { where: { name: { in: config().roles.map(({ claim }) => claim) } } };
  const users = await db().user.findMany({
    where: { id: { in: ids } },
    include: { claims, accounts: { include: { claims } }, authenticatorApp: { select: { userId: true } } },
  });
  const signIns = await lastSignIns(users);
  return users
    .sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id))
    .map(({ id, name, email, emailHint, roles, lockedUntil, createdAt, accounts, claims, ...user }) => {
      const own = claimValues(claims.map(({ name, value }) => ({ name, value: value as Json })));
      const mapped = rolesOf([], { ...freshValues(providerClaims(accounts)), ...own });
      const mappedRoles = mapped.filter((role) => !roles.includes(role));
      return {
        id,
        name,
        email,
        emailHint,
        roles,
        mappedRoles,
        lockedUntil,
        lacksSecondFactor: lacksSecondFactor({ ...user, accounts, hasOwnFactor: user.authenticatorApp !== null }, [
          ...roles,
          ...mapped,
        ]),
        createdAt,
        lastSignInAt: signIns.get(id) ?? null,
      };
    });
}
