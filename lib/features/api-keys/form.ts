import * as z from "zod";
import { field } from "@/lib/http/form-route";

export const EXPIRY_DAYS = ["7", "30", "90", "365"] as const;

/** A scope's checkbox is named by this and the scope. */
export const SCOPE_FIELD = "scope.";

export const createForm = z
  .looseObject({ name: field.text, days: z.enum(["", ...EXPIRY_DAYS]).default("") })
  .transform(({ name, days, ...rest }) => ({
    name,
    days: days ? Number(days) : null,
    scopes: Object.keys(rest).flatMap((key) => (key.startsWith(SCOPE_FIELD) ? key.slice(SCOPE_FIELD.length) : [])),
  }));

export type CreateForm = z.output<typeof createForm>;

export const revokeForm = z.object({ id: z.string().max(255) });
