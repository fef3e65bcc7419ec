import * as z from "zod";
import { memberForm } from "@/lib/auth";
import { createToken, directoryNeeds, newToken } from "@/lib/features/organizations/directory/manage";
import { refusalUrl } from "@/lib/http/refusal";

export const POST = newToken.withTicket(
  memberForm(directoryNeeds, z.object({}), async (_form, { organization, user, signedIn, page }, visit) => {
    const result = await createToken(organization, { actor: user.id, ip: visit.ip });
    if (!result.ok) return refusalUrl(page, result);
    newToken.hold(visit, signedIn.id, { organizationId: organization.id, token: result.token });
    return page;
  }),
);
