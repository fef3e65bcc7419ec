import { featureRoute, memberForm } from "@/lib/auth";
import { createKey } from "@/lib/features/api-keys/create";
import { createForm } from "@/lib/features/api-keys/form";
import { handOver, withTicket } from "@/lib/features/api-keys/show-once";

const create = memberForm(
  { page: "/api-keys", permission: "keys:manage", recent: true },
  createForm,
  async (form, { signedIn, organization, page }, visit) =>
    handOver(await createKey(signedIn, form, visit, organization), page, signedIn.id, visit),
);

export const POST = featureRoute("apiKeys", withTicket(create));
