// The engine is imported only inside a fixture: see index.ts.
import { test as base } from "@playwright/test";
import type { User } from "#prisma-client";
import type { Inbox } from "@/lib/dev/inbox";
import type { LocalProvider } from "@/lib/dev/local-provider";
import { localServices, requirePackages } from "@/lib/dev/packages";
import { freePort } from "@/lib/dev/ports";
import type { MadeUpUser } from "./made-up-user";
import type { App, Settings, Stack } from "./stack";

export { expect } from "@playwright/test";

type Fixtures = {
  /** The app that `page` and `request` talk to. */
  app: App;
  databaseUrl: string;
  inbox: Inbox;
  local: LocalProvider;
  second: LocalProvider;
  /** Signs `page` in as a made-up user with these roles and claims. */
  signInAs(user?: MadeUpUser): Promise<User>;
  /** Starts one more process of the same build, at its own URL and with these changes, until the test ends. */
  startApp(changes?: Settings, port?: number): Promise<App>;
};

let lastFile: string | undefined;

/** Each worker has a stack of its own. Each file starts on an empty database, and each test with no switch thrown. */
export const test = base.extend<Fixtures, { stack: Stack; appFolder: string }>({
  appFolder: [".", { scope: "worker", option: true }],

  stack: [
    async ({ appFolder }, use) => {
      requirePackages(localServices);
      const { startStack } = await import("./stack");
      const { forgetSettings } = await import("./settings");
      const { pool } = await import("@/lib/platform/db/client");
      const stack = await startStack(appFolder);
      // So that a test can call `db()` and the rest of lib/.
      forgetSettings();
      Object.assign(process.env, stack.settings);
      await use(stack);
      await pool().end();
      await stack.stop();
    },
    { scope: "worker", timeout: 180_000 },
  ],

  app: [
    async ({ stack }, use, testInfo) => {
      const { emptyDatabase } = await import("./database");
      const { defaultSwitches } = await import("@/lib/dev/local-provider");
      if (lastFile !== testInfo.file) await emptyDatabase(stack.database.url);
      lastFile = testInfo.file;
      for (const provider of [stack.local, stack.second]) Object.assign(provider.switches, defaultSwitches);

      const printedBefore = stack.app.output().length;
      await use(stack.app);
      if (testInfo.status !== testInfo.expectedStatus) {
        await testInfo.attach("app output", { body: stack.app.output().slice(printedBefore) });
      }
    },
    { auto: true },
  ],

  baseURL: ({ stack }, use) => use(stack.app.url),
  databaseUrl: ({ stack }, use) => use(stack.database.url),
  inbox: ({ stack }, use) => use(stack.inbox),
  local: ({ stack }, use) => use(stack.local),
  second: ({ stack }, use) => use(stack.second),

  signInAs: ({ app, context }, use) =>
    use(async (wanted) => {
      const { user, cookie } = await (await import("./made-up-user")).makeUpSession(wanted);
      await context.addCookies([{ ...cookie, url: new URL(app.url).origin, httpOnly: true }]);
      return user;
    }),

  async startApp({ stack }, use, testInfo) {
    const { startApp, urlAt } = await import("./stack");
    const apps: App[] = [];
    await use(async (changes, wanted) => {
      const port = wanted ?? (await freePort());
      const app = await startApp({ ...stack.settings, AUTH_URL: urlAt(port), ...changes }, port);
      apps.push(app);
      return app;
    });
    await Promise.all(apps.map((app) => app.stop()));
    if (testInfo.status === testInfo.expectedStatus) return;
    for (const { url, output } of apps) await testInfo.attach(`output of ${url}`, { body: output() });
  },
});
