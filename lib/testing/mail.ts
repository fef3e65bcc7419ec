import { setTimeout as sleep } from "node:timers/promises";
import * as z from "zod";
import { parseEmailAddress } from "@/lib/mail/address";

const mailSchema = z.object({
  id: z.string(),
  read: z.boolean(),
  to: z.array(z.object({ address: z.string() })),
  subject: z.string().default(""),
  text: z.string().default(""),
  html: z.string().optional(),
});

export type Mail = z.infer<typeof mailSchema>;

const plain = (address: string) => parseEmailAddress(address) ?? address.toLowerCase();

/** Every mail to an address, in any spelling, oldest first. */
export async function listMails(inbox: { url: string }, address: string): Promise<Mail[]> {
  const response = await fetch(`${inbox.url}/api/email`);
  return z
    .array(mailSchema)
    .parse(await response.json())
    .filter((mail) => mail.to.some((to) => plain(to.address) === plain(address)));
}

/** Waits for the oldest mail to an address that no call has returned yet. With `subject`, it passes over other mail. */
export async function nextMail(
  inbox: { url: string },
  address: string,
  { subject = /^/, timeout = 20_000 } = {},
): Promise<Mail> {
  for (const deadline = Date.now() + timeout; Date.now() < deadline; await sleep(50)) {
    const mail = (await listMails(inbox, address)).find((mail) => !mail.read && subject.test(mail.subject));
    if (!mail) continue;
    await (await fetch(`${inbox.url}/api/email/${mail.id}`)).arrayBuffer(); // Opening a mail marks it as read.
    return mail;
  }
  throw new Error(`No new mail to ${address} came within ${timeout} ms.`);
}

/** Waits for the next mail to an address that has a code in its subject, and returns the code's eight digits. */
export async function nextCode(inbox: { url: string }, address: string): Promise<string> {
  const code = /\d{4} ?\d{4}/;
  const { subject } = await nextMail(inbox, address, { subject: code });
  return String(subject.match(code)).replace(" ", "");
}
