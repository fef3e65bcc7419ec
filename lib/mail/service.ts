const DEADLINE_MS = 15_000;

export type OutgoingMail = {
  from: string;
  to: string;
  subject: string;
  text: string;
  html: string;
  /** The same on every try of one mail. */
  idempotencyKey: string;
};

/** What `mailService` in lanyard.config.ts holds. Each function throws if it fails, and should pass `signal` to `fetch`. */
export type MailService = {
  name: string;
  /** What it throws is logged, so leave out the subject, which may hold a code. */
  send(mail: OutgoingMail, signal: AbortSignal): Promise<unknown>;
  /** For `lanyard doctor`. It tries the credentials, and sends nothing. */
  check?(signal: AbortSignal): Promise<unknown>;
  /** How long a call may take. The default is 15 seconds. */
  deadlineMs?: number;
};

/** Makes one call to the service. It throws at the deadline, even if the call ignores its signal. */
export async function callService(service: MailService, call: (signal: AbortSignal) => unknown): Promise<void> {
  await beforeDeadline(AbortSignal.timeout(service.deadlineMs ?? DEADLINE_MS), call);
}

export async function beforeDeadline(deadline: AbortSignal, call: (signal: AbortSignal) => unknown): Promise<void> {
  const work = call(deadline);
  const late = new Promise((_, reject) => deadline.addEventListener("abort", () => reject(deadline.reason)));
  await Promise.race([work, late]);
}
