import { onTestFinished } from "vitest";
import type { z } from "zod";
import { config } from "#owner/lanyard.config";
import { features } from "@/lib/features/list";
import type { Feature } from "@/lib/platform/features";
import { useConfig } from "@/lib/testing/world";

/** Lists a feature until the test ends, and turns it on, or sets it to `choice`. `loads` counts its imports. */
export function useFeature(feature: Feature, choice: unknown = true, options?: z.ZodType) {
  const listed = { loads: 0 };
  async function load() {
    listed.loads += 1;
    return { feature, options };
  }
  Object.assign(features, { [feature.name]: { load } });
  onTestFinished(() => void Reflect.deleteProperty(features, feature.name));
  useConfig({ features: { ...config.features, [feature.name]: choice } });
  return listed;
}
