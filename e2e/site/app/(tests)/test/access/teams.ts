// For access-check.spec.ts. Some routes in this folder leave out a check on purpose. An account stands for a team.
import * as z from "zod";
import { db } from "@/lib/platform/db/client";
import { signedInForm } from "@/lib/sessions/signed-in-form";

export type TeamProps = { params: Promise<{ teamId: string }> };

export const findTeam = (id: string, userId?: string) => db().account.findFirst({ where: { id, userId } });

export const renameRoute = (checksOwner: boolean) =>
  signedInForm({ page: "/" }, z.object({ teamId: z.string(), label: z.string() }), async (form, { user }) => {
    const where = { id: form.teamId, userId: checksOwner ? user.id : undefined };
    await db().account.updateMany({ where, data: { label: form.label } });
    return "/";
  });
