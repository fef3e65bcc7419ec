// auth.ts exports these. Each loads its code on first use, so nothing of it is loaded while the feature is off.

import type { z } from "zod";
import { featureRoute, isFeatureOn } from "@/lib/platform/features";
import type { Needs } from "@/lib/sessions/access";
import type { Member } from "./check-member";
import type { FormHandler, FormNeeds, RouteHandler } from "./guard-route";
import type { Permission } from "./options";

export type { OrganizationRole } from "./options";
export type { Member, Permission };

/** Guards a page or a server action. A stranger is sent to sign in, a non-member gets 404, and too low a role 403. */
export async function requireMember(slug: string, permission?: Permission, needs?: Needs): Promise<Member> {
  if (!isFeatureOn("organizations")) (await import("next/navigation")).notFound();
  return (await import("./guard-page")).guardPage(slug, permission, needs);
}

/** `signedInForm` for a route below a `[slug]` folder. */
export function memberForm<Form>(needs: FormNeeds<Form>, schema: z.ZodType<Form>, handle: FormHandler<Form>) {
  return featureRoute("organizations", async (request, context: { params: Promise<{ slug: string }> }) => {
    const { guardForm } = await import("./guard-route");
    return guardForm(await context.params, needs, schema, handle)(request, context);
  });
}

/** Guards any other route below a `[slug]` folder, by the session's cookie. A stranger gets 401. */
export function memberRoute<Params extends { slug: string } = { slug: string }>(
  { permission }: { permission?: Permission },
  handle: RouteHandler<Params>,
) {
  return featureRoute("organizations", async (request, context: { params: Promise<Params> }) =>
    (await import("./guard-route")).guardRoute(permission, handle)(request, context),
  );
}
