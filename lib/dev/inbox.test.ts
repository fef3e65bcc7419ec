import { createTransport } from "nodemailer";
import { afterAll, expect, test } from "vitest";
import { listMails, nextCode, nextMail } from "@/lib/testing/mail";
import { startInbox } from "./inbox";

const inbox = await startInbox();
afterAll(() => inbox.stop());

const send = (to, subject) =>
  createTransport(inbox.smtpUrl).sendMail({ from: "app@example.com", to, subject, text: `About: ${subject}` });

test("each mail to an address is handed out once, in order", async () => {
  const waiting = nextMail(inbox, "ines@example.com");
  await send("omar@example.com", "Not hers");
  for (const subject of ["First", "Second", "Third"]) await send("Ines@Example.com", subject);

  expect(await waiting).toMatchObject({ subject: "First", text: expect.stringContaining("About: First") });
  expect((await nextMail(inbox, "ines@example.com")).subject).toBe("Second");
  expect((await nextMail(inbox, "ines@example.com")).subject).toBe("Third");
  await expect(nextMail(inbox, "ines@example.com", { timeout: 200 })).rejects.toThrow("No new mail");
  expect((await listMails(inbox, "ines@example.com")).map((mail) => mail.subject)).toEqual([
    "First",
    "Second",
    "Third",
  ]);
});

test("a code is found in its mail's subject, past other mail", async () => {
  await send("tova@example.com", "Welcome");
  await send("tova@example.com", "01234567 is your code");
  expect(await nextCode(inbox, "tova@example.com")).toBe("01234567");
});
