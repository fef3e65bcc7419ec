import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { createNoopMeter, metrics } from "@opentelemetry/api";
import { expect, onTestFinished, test } from "vitest";
import { listen, loopback } from "@/lib/dev/ports";
import { finishBackgroundWork } from "@/lib/platform/background";
import { audit } from "@/lib/users/audit/audit";

test("events reach the collector as counts, with nothing about the user, before the process may end", async () => {
  const received: string[] = [];
  const collector = createServer(async (request, response) => {
    received.push(await text(request));
    response.end();
  });
  onTestFinished(() => void collector.close());
  process.env.OTEL_EXPORTER_OTLP_ENDPOINT = `http://${loopback}:${await listen(collector)}`;

  for (const userId of ["user-1", "user-2"]) await audit({ type: "password_changed", method: "password", userId });
  await finishBackgroundWork();

  expect(metrics.getMeter("app"), "the app's own meter").toBe(createNoopMeter());
  expect(received).toHaveLength(1);
  expect(received[0]).toContain('"stringValue":"password_changed"');
  expect(received[0]).not.toContain("user-1");
  const [metric] = JSON.parse(String(received[0])).resourceMetrics[0].scopeMetrics[0].metrics;
  expect(metric).toMatchObject({ name: "lanyard.events", sum: { dataPoints: [{ asDouble: 2 }] } });
});
