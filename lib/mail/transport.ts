import { Socket } from "node:net";
import { createTransport } from "nodemailer";
import { settings } from "@/lib/platform/config/settings";
import { isLoopback } from "@/lib/platform/config/values";
import { beforeDeadline } from "./service";

const STEP_TIMEOUT_MS = 8_000;
const DEADLINE_MS = 15_000;

const smtpUrl = () => new URL(settings().SMTP_URL ?? "");

/** The options in the query of SMTP_URL win over these. */
export function mailTransport(socket?: Socket) {
  const url = smtpUrl();
  return createTransport({
    url: url.href,
    socket,
    requireTLS: needsStartTls(url),
    dnsTimeout: STEP_TIMEOUT_MS,
    connectionTimeout: STEP_TIMEOUT_MS,
    greetingTimeout: STEP_TIMEOUT_MS,
    socketTimeout: STEP_TIMEOUT_MS,
    socketCloseTimeout: 0, // Else closing waits for the server to close its side.
  });
}

/** Left to itself, nodemailer sends the password in clear to a server that offers no STARTTLS. */
function needsStartTls(url: URL): boolean {
  const hasCredentials = Boolean(url.username || url.password);
  const isWaived = ["ignoreTLS", "opportunisticTLS"].some((option) => url.searchParams.get(option) === "true");
  return url.protocol === "smtp:" && hasCredentials && !isLoopback(url) && !isWaived;
}

/** For a whole conversation. The timeout of each step starts again with every line that the server sends. */
export function mailDeadline(): AbortSignal {
  const ms = Number(smtpUrl().searchParams.get("deadline"));
  return AbortSignal.timeout(Number.isInteger(ms) && ms > 0 && ms < 2 ** 31 ? ms : DEADLINE_MS);
}

/** Connects and signs in, and sends nothing. It throws if that fails. */
export async function checkMailServer(): Promise<void> {
  // `verify` takes no signal, so it gets a socket that we can close.
  const socket = new Socket();
  try {
    await beforeDeadline(mailDeadline(), () => mailTransport(socket).verify());
  } finally {
    socket.destroy();
  }
}
