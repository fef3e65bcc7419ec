// What an organization's plan allows. Ask before the transaction, and count inside it: the owner's function may be slow,
// and needs a connection of its own.

import * as z from "zod";
import { defineLimit } from "@/lib/http/limits/limit";
import { type Result, refuse } from "@/lib/http/refusal";
import { absoluteUrl } from "@/lib/http/urls";
import { notify } from "@/lib/jobs/events/notify";
import { userLocale } from "@/lib/mail/recipient-locale";
import { db, type Transaction } from "@/lib/platform/db/client";
import { translatorFor } from "@/lib/texts";
import { unexpired } from "@/lib/users/invitations/find";
import { targetOf } from "./audit";
import { type Organization, organizationUrl } from "./membership";
import { limitsSchema, ORGANIZATIONS_PER_USER, OWNER, offersSchema, organizationOptions } from "./options";

export type Limits = z.output<typeof limitsSchema>;
export type Offers = z.output<typeof offersSchema>;

export async function limitsOf({ id, slug, name }: Organization): Promise<Limits> {
  const { limits } = organizationOptions();
  if (typeof limits !== "function") return { members: limits.members, invitations: limits.invitations };
  return parseAnswer("limits", limitsSchema, await limits({ organization: { id, slug, name }, db: db() }));
}

export async function offersOf({ id, slug, name }: Organization): Promise<Offers> {
  const { offers } = organizationOptions();
  if (typeof offers !== "function") return offers;
  return parseAnswer("offers", offersSchema, await offers({ organization: { id, slug, name }, db: db() }));
}

function parseAnswer<Answer>(option: string, schema: z.ZodType<Answer>, answer: unknown = {}): Answer {
  const parsed = schema.safeParse(answer);
  if (parsed.success) return parsed.data;
  throw new Error(`features.organizations.${option} gave a wrong answer:\n${z.prettifyError(parsed.error)}`);
}

export async function checkOffered(organization: Organization, offer: keyof Offers): Promise<Result> {
  return (await offersOf(organization))[offer] ? { ok: true } : refuse("not_in_plan");
}

export function organizationsPerUser(): number {
  const { limits } = organizationOptions();
  return typeof limits === "function" ? ORGANIZATIONS_PER_USER : limits.organizationsPerUser;
}

/** What is taken, and whether `email` is among the open invitations. */
export async function countSeats(tx: Transaction, id: string, email?: string | null) {
  const open = { target: targetOf({ id }), ...unexpired() };
  return {
    members: await tx.member.count({ where: { organizationId: id } }),
    invitations: await tx.invitation.count({ where: open }),
    isInvited: email ? (await tx.invitation.count({ where: { ...open, email } })) > 0 : false,
  };
}

/** An invitation holds its seat. If the plan has shrunk since, those who come first get what is left. */
export async function checkSeat(tx: Transaction, id: string, limits: Limits, email?: string | null): Promise<Result> {
  const { members, invitations, isInvited } = await countSeats(tx, id, email);
  return members + (isInvited ? 0 : invitations) < limits.members ? { ok: true } : refuse("too_many_members");
}

const MAX_MAILS = 20;
const reports = defineLimit({ name: "organization-full", on: "guesses", max: 1, minutes: 24 * 60 });

/** Tells the owners, at most once a day, that somebody else has found no room. Call it outside any transaction. */
export async function reportFull(organization: Organization): Promise<void> {
  if (!(await reports.spend(organization.id)).ok) return;
  const owners = await db().member.findMany({
    where: { organizationId: organization.id, role: OWNER, suspendedFor: null },
    include: { user: true },
    take: MAX_MAILS,
  });
  for (const { user } of owners) {
    const t = await translatorFor(userLocale(user));
    const { text, href } = organizationOptions().upgrade?.({ organization, reason: "members", t }) ?? {
      text: t("organizations.makeRoom"),
      href: organizationUrl(organization.slug, "/members"),
    };
    await notify(user.email, "organization_full", { name: organization.name, advice: text, url: absoluteUrl(href) });
  }
}
