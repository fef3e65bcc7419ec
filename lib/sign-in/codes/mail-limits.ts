import * as z from "zod";
import { config } from "@/lib/platform/config/config";

const count = z.int().positive();
const schema = z.object({ perHour: count.default(200), resetsWithoutUser: count.default(30) });

/** The owner's `mailLimits`, with their defaults. */
export function mailLimits() {
  const { data, error } = schema.safeParse(config().mailLimits ?? {});
  if (error) throw new Error(`mailLimits in lanyard.config.ts is wrong: ${z.prettifyError(error)}`);
  return data;
}
