import { db } from "@/lib/platform/db/client";
import { organizationUrl } from "../membership";

/** Whether `returnTo` is a page of one of the user's organizations that requires a second factor. */
export async function needsSecondFactor(userId: string, returnTo: string): Promise<boolean> {
  const start = organizationUrl("");
  const [slug] = returnTo.startsWith(start) ? returnTo.slice(start.length).split(/[/?#]/) : [];
  if (!slug) return false;
  const organization = { slug, requiresSecondFactor: true };
  return (await db().member.count({ where: { userId, suspendedFor: null, organization } })) > 0;
}
