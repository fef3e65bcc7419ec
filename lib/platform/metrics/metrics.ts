import { setTimeout as sleep } from "node:timers/promises";
import { type Attributes, type BatchObservableResult, metrics } from "@opentelemetry/api";
import type { MeterProvider } from "@opentelemetry/sdk-metrics";
import { inBackground } from "@/lib/platform/background";
import { perProcess } from "@/lib/platform/config/per-process";
import { log } from "@/lib/platform/log/log";

const READING_MS = 30_000;

const state = perProcess("metrics", (): { sender?: Promise<MeterProvider | undefined>; due: boolean } => ({
  due: false,
}));

/** Adds one to `lanyard.<name>`. Attributes must have few values, so never an id or an address. */
export function count(name: string, attributes: Attributes): void {
  void findMeter().then((meter) => meter.createCounter(`lanyard.${name}`).add(1, attributes));
  if (!state.sender || state.due) return;

  // A serverless function, or a server that is stopping, will not live to see the next periodic export.
  state.due = true;
  const sent = sleep(2_000).then(async () => {
    state.due = false;
    await (await state.sender)?.forceFlush();
  });
  inBackground("Sending metrics", sent);
}

export type Reading<Name extends string> = [name: Name, value: number, attributes: Attributes];

/** Reports the gauges `lanyard.<name>`. Counts can be sent every few seconds, so readings are reused for a while. */
export async function observe<Name extends string>(names: readonly Name[], read: () => Promise<Reading<Name>[]>) {
  const meter = await findMeter();
  const gauges = new Map(names.map((name) => [name, meter.createObservableGauge(`lanyard.${name}`)]));
  let latest: { at: number; readings: Promise<Reading<Name>[]> } | undefined;

  async function report(result: BatchObservableResult) {
    if (!latest || Date.now() - latest.at >= READING_MS) {
      const readings = read().catch((cause) => {
        log.warn({ cause }, "Gauges could not be read");
        return [];
      });
      latest = { at: Date.now(), readings };
    }
    for (const [name, value, attributes] of await latest.readings) {
      const gauge = gauges.get(name);
      if (gauge) result.observe(gauge, value, attributes);
    }
  }
  meter.addBatchObservableCallback(report, [...gauges.values()]);
}

/** With an endpoint set, Lanyard sends its metrics itself. The global provider stays the app's, and gets them otherwise. */
async function findMeter() {
  const { OTEL_EXPORTER_OTLP_ENDPOINT, OTEL_EXPORTER_OTLP_METRICS_ENDPOINT } = process.env;
  if (OTEL_EXPORTER_OTLP_ENDPOINT?.trim() || OTEL_EXPORTER_OTLP_METRICS_ENDPOINT?.trim()) {
    state.sender ??= startSender().catch((cause) => void log.error({ cause }, "Metrics cannot be sent"));
  }
  return ((await state.sender) ?? metrics).getMeter("lanyard");
}

/** Over OTLP/HTTP. The exporter reads the `OTEL_` variables itself. */
async function startSender(): Promise<MeterProvider | undefined> {
  const sdk = await importSdk();
  if (!sdk) return;
  const { MeterProvider, PeriodicExportingMetricReader, OTLPMetricExporter } = sdk;
  const { detectResources, envDetector, resourceFromAttributes } = sdk;

  // Without an id of its own, each process's totals would overwrite the others'.
  const defaults = resourceFromAttributes({ "service.name": "lanyard", "service.instance.id": crypto.randomUUID() });
  return new MeterProvider({
    resource: defaults.merge(detectResources({ detectors: [envDetector] })),
    readers: [new PeriodicExportingMetricReader({ exporter: new OTLPMetricExporter() })],
  });
}

/** An app may have set the endpoint for its own traces, so it starts without these optional peers. */
async function importSdk() {
  try {
    return {
      ...(await import(/* turbopackOptional: true */ "@opentelemetry/sdk-metrics")),
      ...(await import(/* turbopackOptional: true */ "@opentelemetry/exporter-metrics-otlp-http")),
      ...(await import(/* turbopackOptional: true */ "@opentelemetry/resources")),
    };
  } catch (cause) {
    const packages = "@opentelemetry/sdk-metrics @opentelemetry/exporter-metrics-otlp-http @opentelemetry/resources";
    log.warn({ cause }, `Lanyard sends no metrics without OpenTelemetry's SDK. Run: npm install ${packages}`);
  }
}
