import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { type Inbox, startInbox } from "@/lib/dev/inbox";
import { freePort } from "@/lib/dev/ports";
import { type GenericStandIn, startStandIn } from "@/lib/dev/stand-ins/generic";
import { APP_FOLDER } from "../apps/build";
import { lanyardSettings } from "../apps/lanyard";
import { send } from "../lab/browser";
import type { Lab, Settings } from "../lab/lab";
import { WatchedProvider } from "../lab/watched-provider";
import { type MailRelay, startMailRelay } from "./mail-relay";
import { type Receiver, startReceiver } from "./receiver";

export const TOKEN_SECONDS = 4;
const SERVICE_API_KEY = "a-service-key-for-the-fault-run-0123456789";

export type Role = "app-1" | "app-2" | "worker";

type Services = {
  /** Vouches for addresses, gives short-lived tokens, and ends a grant whose refresh token is used twice. */
  acme: WatchedProvider;
  /** Vouches for no address, so that its newcomers need mail. */
  beta: GenericStandIn;
  inbox: Inbox;
  relay: MailRelay;
  receiver: Receiver;
};

/** Two app processes behind one URL, and a worker. */
export class Site {
  /** When each process was killed, by the name that it has at the provider. */
  readonly killedAt = new Map<string, number>();
  /** The processes that were still running a minute after SIGTERM. */
  readonly lingered: string[] = [];
  private readonly running = new Map<Role, { name: string; program: ChildProcess }>();
  private readonly answering = new Set<number>();
  private requests = 0;
  private launches = 0;

  private constructor(
    readonly lab: Lab,
    readonly services: Services,
    readonly settings: Settings & { DATABASE_URL: string; AUTH_URL: string },
    private readonly ports: Record<"app-1" | "app-2", number>,
  ) {}

  static async start(lab: Lab, refreshGraceSeconds: number): Promise<Site> {
    const options = { refresh: "rotate-strict", accessTokenSeconds: TOKEN_SECONDS, refreshGraceSeconds } as const;
    const acme = lab.keep(await new WatchedProvider(options).start());
    const beta = lab.keep(await startStandIn());
    const inbox = lab.keep(await startInbox());
    const relay = lab.keep(await startMailRelay(inbox.smtpUrl));
    const receiver = lab.keep(await startReceiver());
    const ports = { "app-1": await freePort(), "app-2": await freePort() };
    const settings = {
      ...(await lanyardSettings(lab, acme)),
      ...beta.env("beta"),
      AUTH_URL: `http://localhost:${ports["app-1"]}`,
      SMTP_URL: relay.url,
      MAIL_FROM: "Lanyard <lanyard@example.com>",
      SERVICE_API_KEY,
      BENCH_FEATURES: "on",
      RECEIVER_URL: receiver.url,
    };
    const site = new Site(lab, { acme, beta, inbox, relay, receiver }, settings, ports);
    for (const role of ["app-1", "app-2", "worker"] as const) await site.launch(role);
    return site;
  }

  get url(): string {
    return this.settings.AUTH_URL;
  }

  /** As a load balancer would pick: each process that is up, in turn. */
  get port(): number {
    return [...this.answering][this.requests++ % this.answering.size] ?? this.ports["app-1"];
  }

  /** Asks for a user's token at Acme, as another service would. */
  async requestToken(userId: string): Promise<{ accessToken?: string; error?: string }> {
    const headers = { authorization: `Bearer ${SERVICE_API_KEY}` };
    return JSON.parse((await send(this.port, `/api/v1/users/${userId}/tokens/acme`, { method: "POST", headers })).body);
  }

  /** SIGKILL, and a new process in its place. */
  async replace(role: Role): Promise<void> {
    const old = this.running.get(role);
    if (!old?.program.kill("SIGKILL")) throw new Error(`${role} had stopped by itself.`);
    await once(old.program, "exit");
    this.killedAt.set(old.name, Date.now());
    if (role !== "worker") this.answering.delete(this.ports[role]);
    await this.launch(role);
  }

  /** SIGTERM, while callers go on using their open connections, and a new process in its place. */
  async restart(role: "app-1" | "app-2"): Promise<void> {
    const old = this.running.get(role);
    if (!old?.program.kill("SIGTERM")) throw new Error(`${role} had stopped by itself.`);
    const hasEnded = await once(old.program, "exit", { signal: AbortSignal.timeout(60_000) }).catch(() => false);
    if (!hasEnded) {
      this.lingered.push(old.name);
      return this.replace(role);
    }
    this.answering.delete(this.ports[role]);
    await this.launch(role);
  }

  /** The processes that have ended though nobody killed them. */
  crashed(): string[] {
    const ended = [...this.running.values()].filter(({ program }) => (program.exitCode ?? program.signalCode) !== null);
    return ended.map(({ name }) => name);
  }

  private async launch(role: Role): Promise<void> {
    const name = `${role}.${this.launches++}`;
    const settings = { ...this.settings, AUTH_ACME_SECRET: this.services.acme.secretOf(name) };
    if (role === "worker")
      return void this.running.set(role, { name, program: this.lab.startWorker(role, settings, APP_FOLDER) });
    const { program, port } = await this.lab.startServer(role, APP_FOLDER, settings, this.ports[role]);
    this.running.set(role, { name, program });
    this.answering.add(port);
  }
}
