import { observe, type Reading } from "@/lib/platform/metrics/metrics";
import type { ProviderHealth } from "./health";

const gauges = ["grants", "provider.client_refused", "provider.secret_expires", "provider.last_error"] as const;

/** Nothing is loaded or read unless metrics are sent. */
export function observeProviders(): void {
  void observe(gauges, async () => {
    const { findProviderHealth } = await import("./health");
    return (await findProviderHealth()).providers.flatMap(readingsOf);
  });
}

function readingsOf(health: ProviderHealth) {
  const { id: provider, refusal, secretExpires, lastError } = health;
  const readings: Reading<(typeof gauges)[number]>[] = [["provider.client_refused", refusal ? 1 : 0, { provider }]];
  for (const state of ["working", "failing", "dead"] as const) {
    readings.push(["grants", health[state], { provider, state }]);
  }
  if (secretExpires) readings.push(["provider.secret_expires", Number(secretExpires) / 1000, { provider }]);
  if (lastError) {
    // Only OAuth's error code, as describeAnswer writes it, has few enough values for an attribute.
    const error = /\["([a-z_]{1,40})"/.exec(lastError.error)?.[1] ?? "other";
    readings.push(["provider.last_error", Number(lastError.at) / 1000, { provider, error }]);
  }
  return readings;
}
