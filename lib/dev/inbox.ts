import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MailDev } from "maildev";
import { loopback } from "./ports";
import { quietly } from "./quietly";

export type Inbox = { smtpUrl: string; url: string; stop(): Promise<void> };

/** An SMTP server that delivers nothing, and a page that shows what it got. Mail outlives it only in `directory`. */
export async function startInbox(options: { port?: number; directory?: string } = {}): Promise<Inbox> {
  const mailDirectory = options.directory ?? (await mkdtemp(join(tmpdir(), "lanyard-inbox-")));
  const maildev = new MailDev({
    ip: loopback,
    smtp: 0,
    webIp: loopback,
    web: options.port ?? 0,
    mailDirectory,
    hideExtensions: ["STARTTLS"], // No client would accept its certificate.
    silent: true,
  });
  const { smtp, api } = await quietly(/^MailDev API running/, () => maildev.start());
  return {
    smtpUrl: `smtp://${loopback}:${smtp.getPort()}`,
    url: `http://${loopback}:${api?.getPort()}`,
    async stop() {
      api?.server.server.closeAllConnections();
      await maildev.stop();
      if (!options.directory) await rm(mailDirectory, { recursive: true, force: true });
    },
  };
}
