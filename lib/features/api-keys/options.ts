import * as z from "zod";
import { featureOptions } from "@/lib/platform/features";

export const options = z.strictObject({
  /** How many keys a user may have, and how many an organization. */
  most: z.int().positive().default(25),
});

export const keyOptions = () => featureOptions("apiKeys", options);
