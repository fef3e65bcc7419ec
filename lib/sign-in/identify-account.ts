import type { Account, User } from "#prisma-client";
import { refuse } from "@/lib/http/refusal";
import { domainOf } from "@/lib/mail/address";
import { canMail } from "@/lib/mail/send";
import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { anyOf, queryPrepared } from "@/lib/platform/db/prepared";
import { table } from "@/lib/platform/db/table";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { hasFixedEmail, type Identity } from "@/lib/providers/oauth/identity";
import { isLimited } from "@/lib/providers/oauth/limits";
import { isSupplied, loadProvider } from "@/lib/providers/supplied";
import type { ErrorCode } from "@/lib/texts";
import { mayJoin, maySomeoneJoin } from "@/lib/users/invitations/join";
import type { Attempt } from "./attempt";
import { identifyNewcomer } from "./identify-newcomer";
import { type KnownAccount, paused, refused, type SigningIn, type Stop, type Who } from "./stage";

/** An account is found by provider and subject, never by address. */
export async function identifyAccount(attempt: Attempt, identity: Identity): Promise<Who | Stop> {
  const { intent } = attempt;
  const no = (error: ErrorCode, userId?: string) => refused(refuse(error, { provider: identity.provider }), userId);
  const provider = await loadProvider(identity.provider);
  if (!provider) return no("unknown_provider");
  if (provider.connectOnly && isSupplied(provider.id)) return no("provider_off");
  if (provider.connectOnly && intent.kind !== "link" && intent.kind !== "connect") return no("connect_only");

  const known = await findKnownAccount(identity);
  if (known && known.account.issuer !== identity.issuer) return no("issuer_changed", known.user.id);

  if ("userId" in intent) {
    if (known?.user.id === intent.userId) return known;
    if (known && intent.kind === "merge") return known;
    if (intent.kind !== "link") return no("wrong_account", intent.userId);
    if (known && config().merging) return paused({ page: "merge", userId: known.user.id, accountId: known.account.id });
    if (known) return no("linked_elsewhere", intent.userId);
    return { kind: "link", user: await db().user.findUniqueOrThrow({ where: { id: intent.userId } }) };
  }
  if (known) return known;

  const owner = hasFixedEmail(identity) ? await db().user.findUnique({ where: { email: identity.email } }) : null;
  if (!owner) return identifyNewAccount(attempt, identity, provider);
  // The same person's sign-in in another tab may have made that user a moment ago.
  return (await findKnownAccount(identity)) ?? linkByAddress(attempt, identity, provider, owner);
}

type Row = Omit<Account, "expires_at"> &
  Pick<KnownAccount, "hasSecondFactor"> & {
    expires_at: string | null;
    user: Omit<SigningIn, "lockedUntil">;
    lockedUntil: Date | null;
  };

/** The account of this identity, with all that the later stages ask about its user, in one statement. */
async function findKnownAccount(identity: Identity): Promise<KnownAccount | undefined> {
  const { provider, subject, importedSubjects } = identity;
  const [row] = await queryPrepared<Row>(
    `SELECT a.*, u."lockedUntil",
       json_build_object(
         'id', u.id, 'name', u.name, 'email', u.email, 'image', u.image, 'roles', coalesce(u.roles, '{}'),
         'locale', u.locale, 'browserLocale', u."browserLocale", 'timeZone', u."timeZone",
         'signUpFields', u."signUpFields", 'secondFactorRequired', u."secondFactorRequired"
       ) AS "user",
       EXISTS (SELECT FROM ${table("AuthenticatorApp")} WHERE "userId" = u.id) AS "hasSecondFactor"
     FROM ${table("Account")} a JOIN ${table("User")} u ON u.id = a."userId"
     WHERE a.provider = $1 AND a."providerAccountId" = ${anyOf("$3")}
     ORDER BY a."providerAccountId" = $2 DESC LIMIT 1`,
    [provider, subject, [subject, ...importedSubjects]],
  );
  if (!row) return undefined;

  const { user, lockedUntil, hasSecondFactor, expires_at, ...columns } = row;
  const account = { ...columns, expires_at: expires_at === null ? null : BigInt(expires_at) };
  return { kind: "account", user: { ...user, lockedUntil }, account, hasSecondFactor };
}

/** The provider gives an address that a user has. That is not yet proof that the mailbox is theirs today. */
function linkByAddress(
  { intent, provenEmail }: Attempt,
  identity: Identity,
  provider: Provider,
  user: User,
): Who | Stop {
  const { email = "", label } = identity;
  const isAutomatic = intent.kind === "sign-in" && provider.autoLink.includes(domainOf(email));
  if (isAutomatic || provenEmail === email) return { kind: "link", user };
  const values = { provider: provider.name, account: label };
  return paused({ page: "code", email, mail: "link", values, userId: user.id });
}

async function identifyNewAccount(attempt: Attempt, identity: Identity, provider: Provider): Promise<Who | Stop> {
  const { name, givenName, familyName, email, vouched, undecidedSubject } = identity;
  // A second user would hide the imported one, with all that is theirs, for good.
  const where = { provider: provider.id, providerAccountId: undecidedSubject };
  if (undecidedSubject && (await db().account.findFirst({ where }))) {
    const cause = `An imported account may be that of ${identity.subject}. Set AUTH_${provider.id.toUpperCase()}_IMPORTED_TENANTS.`;
    return refused(refuse("import_undecided", { provider: provider.id, cause }));
  }

  // `admit` decides. This spares the form to those whom it is sure to refuse.
  const hasChance = isLimited(provider) || (await (vouched ? mayJoin(email) : maySomeoneJoin()));
  if (!hasChance) return refused(refuse("registration_closed", { provider: provider.id }));

  const isFixed = hasFixedEmail(identity);
  if (isFixed && !vouched && !canMail()) return refused(refuse("needs_mail"));

  const skipsForm = config().welcome.skipWhenComplete && isFixed && name;
  const profile = attempt.entered ?? (skipsForm ? { name, givenName, familyName } : undefined);
  if (!profile) return paused({ page: "welcome" });

  if (vouched) return { kind: "new", profile: { ...profile, email } };
  if (!canMail()) return { kind: "new", profile: { ...profile, email: undefined } };
  return identifyNewcomer(attempt, isFixed ? { ...profile, email } : profile);
}
