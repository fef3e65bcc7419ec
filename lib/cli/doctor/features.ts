import { activeFeatures } from "@/lib/platform/features";
import { describeError } from "@/lib/platform/log/log";
import { type Finding, fault, ok } from "./finding";

export async function checkFeatures(): Promise<Finding[]> {
  try {
    const names = (await activeFeatures()).map(({ name }) => name);
    return [ok(`Turned on: ${names.join(", ") || "none"}.`)];
  } catch (error) {
    return [fault(describeError(error))];
  }
}
