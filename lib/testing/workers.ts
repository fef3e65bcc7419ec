import { inject } from "vitest";

type Services = { databaseUrl: string; inbox: { url: string; smtpUrl: string } };

declare module "vitest" {
  interface ProvidedContext {
    workers: Services[];
  }
}

/** What global-setup.ts has started for this one of Vitest's workers, which runs one file at a time. */
export function ofThisWorker(): Services {
  const services = inject("workers")[Number(process.env.VITEST_POOL_ID) - 1];
  if (!services) throw new Error(`Vitest's worker ${process.env.VITEST_POOL_ID} has no database.`);
  return services;
}
