import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { useSettings } from "@/lib/testing/world";
import { startTunnel } from "@/tools/testing/tunnel";
import { sendMail } from "./send";
import { checkMailServer } from "./transport";

/** It offers no STARTTLS, and never closes its side. If it drips, its answer to EHLO has no end. */
async function startServer({ drips = false } = {}) {
  const seen = { text: "", closed: 0 };
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    socket.on("error", () => {}).on("close", () => seen.closed++);
    socket.write("220 ready\r\n");
    socket.on("data", (line) => {
      seen.text += line;
      if (drips) {
        const timer = setInterval(() => socket.write("250-wait\r\n"), 20);
        socket.on("close", () => clearInterval(timer));
      } else socket.write(String(line).startsWith("EHLO") ? "250-hello\r\n250 AUTH PLAIN\r\n" : "502 no\r\n");
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { seen, port: server.address().port };
}

const useSmtp = (SMTP_URL) => useSettings({ SMTP_URL, MAIL_FROM: "hello@example.com" });
const send = () => sendMail("jo@example.com", "password_changed");

test.each([
  ["mail.example", "", false],
  ["mail.example", "&requireTLS=false", true],
  ["mail.example", "&ignoreTLS=true", true],
  ["localhost", "", true],
])("without STARTTLS, is the password sent to %s%s? %s", async (host, query, isSent) => {
  const { seen, port } = await startServer();
  const tunnel = await startTunnel({ [`${host}:${port}`]: port });
  onTestFinished(tunnel.stop);
  useSmtp(`smtp://app:hush@${host}:${port}?proxy=http://${tunnel.host}${query}`);
  await send();
  expect(seen.text).toContain("EHLO");
  expect(seen.text.includes("AUTH")).toBe(isSent);
});

test("a server that drips lines is cut off at the deadline, by a mail and by the check", async () => {
  const { seen, port } = await startServer({ drips: true });
  useSmtp(`smtp://127.0.0.1:${port}?deadline=500`);
  expect(await send()).toMatchObject({ ok: false, error: "mail_failed" });
  await expect(checkMailServer()).rejects.toThrow(/timeout/);
  await expect.poll(() => seen.closed).toBe(2);
});
