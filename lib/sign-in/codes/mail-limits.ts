import * as z from "zod";
import { config } from "@/lib/platform/config/config";

const count = z.int().positive();
const schema = z
  .object({ perHour: count.default(200), withCheckPerHour: count.optional(), resetsWithoutUser: count.default(30) })
  .refine(
    ({ perHour, withCheckPerHour = perHour }) => withCheckPerHour >= perHour,
    "withCheckPerHour is below perHour.",
  );

/** The owner's `mailLimits`, with their defaults. From `checkFrom` unanswered mails on, a form asks for a check. */
export function mailLimits() {
  const { data, error } = schema.safeParse(config().mailLimits ?? {});
  if (error) throw new Error(`mailLimits in lanyard.config.ts is wrong: ${z.prettifyError(error)}`);
  const { perHour, withCheckPerHour = perHour * 10 } = data;
  return { ...data, withCheckPerHour, checkFrom: Math.ceil(perHour * 0.75) };
}
