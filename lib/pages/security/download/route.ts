import * as z from "zod";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { defineLimit } from "@/lib/http/limits/limit";
import { refusalUrl } from "@/lib/http/refusal";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { audit } from "@/lib/users/audit/audit";
import { streamUser } from "@/lib/users/export";

const page = lanyardPath("/security");
const downloadsByUser = defineLimit({ name: "downloads-user", on: "requests", max: 10, minutes: 60 });

export const POST = signedInForm({ page, recent: true }, z.object({}), async (_form, { user }, { ip }) => {
  const allowed = await downloadsByUser.spend(user.id);
  if (!allowed.ok) return refusalUrl(page, allowed);
  await audit({ type: "data_downloaded", userId: user.id, ip });
  return new Response(await streamUser(user.id), {
    headers: { "content-type": "application/json", "content-disposition": 'attachment; filename="my-data.json"' },
  });
});
