import { featureRoute, signedInForm } from "@/lib/auth";
import { createKey } from "@/lib/features/api-keys/create";
import { createForm } from "@/lib/features/api-keys/form";
import { handOver, withTicket } from "@/lib/features/api-keys/show-once";
import { lanyardPath } from "@/lib/http/lanyard-path";

const page = lanyardPath("/security/api-keys");

const create = signedInForm({ page, recent: true }, createForm, async (form, signedIn, visit) =>
  handOver(await createKey(signedIn, form, visit), page, signedIn.id, visit),
);

export const POST = featureRoute("apiKeys", withTicket(create));
