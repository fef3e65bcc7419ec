import { randomUUID } from "node:crypto";
import type { Prisma } from "#prisma-client";
import { config } from "@/lib/platform/config/config";
import type { Transaction } from "@/lib/platform/db/client";
import { endSessions } from "@/lib/sessions/end";
import { hashRecoveryCodes } from "@/lib/sign-in/second-factor/recovery-codes";
import { sealAuthenticatorSecret } from "@/lib/sign-in/second-factor/totp";
import { sealToken } from "@/lib/tokens/accounts/grant";
import { keepAliveTime } from "@/lib/tokens/save-grant";
import { insert } from "./insert";
import { writeMemberships } from "./memberships";
import type { Login, Person } from "./person";
import type { Step } from "./plan";

/** Carries out a batch's plan, with one statement for each table. */
export async function write(tx: Transaction, source: string, steps: Step[]): Promise<void> {
  const created = steps.flatMap((step) => (step.kind === "new" ? [step] : []));
  const extended = steps.flatMap((step) => (step.kind === "extended" ? [step] : []));

  await insert(
    tx,
    "User",
    created.map(({ person }) => userRow(person)),
  );
  await insert(
    tx,
    "ImportedUser",
    created.map(({ person, parts }) => ({ source, userId: person.id, parts })),
  );
  for (const { person, parts } of extended) {
    await tx.importedUser.update({ where: { source_userId: { source, userId: person.id } }, data: { parts } });
    await extendUser(tx, person);
    for (const login of person.gains ?? []) await extendAccount(tx, person.id, login);
  }

  const people = [...created, ...extended].map(({ person }) => person);
  await writeAccounts(tx, people);
  await writeFactors(tx, people);
  await writeMemberships(tx, source, people);
  // A claim that the app has set here meanwhile stays.
  await insert(
    tx,
    "UserClaim",
    people.flatMap(({ id, claims }) => claims.map(({ name, value }) => ({ userId: id, name, value }))),
    { skipDuplicates: true },
  );
}

function userRow({
  id,
  profile,
  userName,
  email,
  emailVerified,
  roles,
  lockedUntil,
  needsSecondFactor = false,
}: Person): Prisma.UserCreateManyInput {
  const address = email && emailVerified ? { email, emailVerified } : { emailHint: email };
  return {
    id,
    ...profile,
    ...address,
    createdAt: profile.createdAt ?? new Date(),
    userName,
    lockedUntil,
    secondFactorRequired: needsSecondFactor,
    mailsCodeBeforeSetUp: needsSecondFactor,
    roles: [...new Set([config().defaultRole, ...roles])],
  };
}

async function extendUser(tx: Transaction, { id, roles, lockedUntil, needsSecondFactor }: Person) {
  if (needsSecondFactor) {
    const data = { secondFactorRequired: true, mailsCodeBeforeSetUp: true };
    await tx.user.updateMany({ where: { id }, data });
  }
  for (const role of roles) {
    await tx.user.updateMany({ where: { id, NOT: { roles: { has: role } } }, data: { roles: { push: role } } });
  }
  if (lockedUntil) {
    const endsSooner = [{ lockedUntil: null }, { lockedUntil: { lt: lockedUntil } }];
    await tx.user.updateMany({ where: { id, OR: endsSooner }, data: { lockedUntil } });
    await endSessions(id, { tx });
  }
}

/** An account that was unlinked stays so, and one that has had a grant of its own here keeps that. */
async function extendAccount(tx: Transaction, userId: string, { provider, subject, tokens, claims }: Login) {
  const account = await tx.account.findFirst({ where: { userId, provider, providerAccountId: subject } });
  if (!account) return;
  const { id } = account;
  const hasNoGrant = { access_token: null, refresh_token: null, deadAt: null };
  if (tokens) await tx.account.updateMany({ where: { id, ...hasNoGrant }, data: grantColumns(id, tokens) });
  const data = claims.map((claim) => ({ accountId: id, ...claim }));
  await tx.accountClaim.createMany({ data, skipDuplicates: true });
}

async function writeAccounts(tx: Transaction, people: Person[]) {
  const logins = people.flatMap((person) =>
    person.logins.map((login) => ({ ...login, id: randomUUID(), userId: person.id })),
  );
  await insert(
    tx,
    "Account",
    logins.map((login) => {
      const { id, userId, provider, issuer, subject, tokens } = login;
      return { id, userId, type: "oauth", provider, issuer, providerAccountId: subject, ...grantColumns(id, tokens) };
    }),
  );
  await insert(
    tx,
    "AccountClaim",
    logins.flatMap(({ id, claims }) => claims.map((claim) => ({ accountId: id, ...claim }))),
    { skipDuplicates: true }, // Two spellings of a scheme can give one name.
  );
}

function grantColumns(accountId: string, { access, refresh, id, scope, expiresAt }: Login["tokens"] = {}) {
  if (!access && !refresh) return {};
  return {
    access_token: access && sealToken(accountId, "access_token", access),
    refresh_token: refresh && sealToken(accountId, "refresh_token", refresh),
    id_token: id && sealToken(accountId, "id_token", id),
    token_type: "bearer",
    scope,
    expires_at: expiresAt,
    keepAliveAt: refresh ? keepAliveTime({ issuedAt: Date.now() / 1000 }) : null,
  };
}

async function writeFactors(tx: Transaction, people: Person[]) {
  await insert(
    tx,
    "Password",
    people.flatMap(({ id, passwordHash }) => (passwordHash ? { userId: id, hash: passwordHash } : [])),
  );

  const apps = people.flatMap(({ id, authenticatorApp: app }) =>
    app
      ? { userId: id, secret: sealAuthenticatorSecret(id, app.secret), ...hashRecoveryCodes(id, app.recoveryCodes) }
      : [],
  );
  await insert(
    tx,
    "AuthenticatorApp",
    apps.map(({ userId, secret, recoveryKey }) => ({ userId, secret, recoveryKey })),
  );
  await insert(
    tx,
    "RecoveryCode",
    apps.flatMap(({ userId, hashes }) => hashes.map((hash) => ({ id: randomUUID(), userId, hash }))),
  );

  await insert(
    tx,
    "Authenticator",
    people.flatMap(({ id, passkeys }) =>
      passkeys.map((passkey) => ({
        userId: id,
        credentialID: passkey.id.toString("base64url"),
        credentialPublicKey: passkey.publicKey.toString("base64url"),
        providerAccountId: passkey.userHandle,
        counter: passkey.counter,
        credentialDeviceType: passkey.deviceType,
        credentialBackedUp: passkey.backedUp,
        transports: passkey.transports,
        name: passkey.name,
        createdAt: passkey.createdAt ?? new Date(),
      })),
    ),
  );
}
