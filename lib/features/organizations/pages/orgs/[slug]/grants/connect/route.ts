import * as z from "zod";
import { startConnecting } from "@/lib/features/organizations/grants/connect";
import { memberForm } from "@/lib/features/organizations/guards";
import { field } from "@/lib/http/form-route";

export const POST = memberForm(
  { page: "/grants", permission: "grants:manage", recent: true },
  z.object({ provider: field.text }),
  (form, member, visit) => startConnecting(form.provider, member, visit),
);
