import type { ErrorCode } from "@/lib/texts";

/** Faults on our side, or a provider's. Only these are shown with a reference. */
const faults: ErrorCode[] = [
  "busy",
  "cross_origin",
  "import_undecided",
  "issuer_changed",
  "mail_failed",
  "provider_error",
  "provider_unavailable",
  "server_error",
  "service_unavailable",
];

export const isFault = (error: ErrorCode) => faults.includes(error);

/** By field, the refusals that are about it, unless the refusal names another. */
const refusalsByField: Record<string, ErrorCode[]> = {
  code: ["wrong_code", "wrong_second_factor", "wrong_setup_code"],
  current: ["wrong_current_password"],
  email: ["invalid_email", "same_email", "email_taken"],
  name: ["invalid_name", "name_too_long", "invalid_role", "invalid_claim"],
  password: ["wrong_password", "password_missing"],
  understood: ["deletion_unconfirmed"],
};

export function fieldOf(error: string): string | undefined {
  const [field] = Object.entries(refusalsByField).find(([, errors]) => errors.some((each) => each === error)) ?? [];
  // The rules for a new password.
  return field ?? (/^password_(?!needs_)/.test(error) ? "password" : undefined);
}

export const isAboutFields = (error: string) =>
  error === "invalid_fields" || error === "invalid_answer" || fieldOf(error) !== undefined;

export const MISTAKES = [
  "required",
  "tooShort",
  "tooLong",
  "tooSmall",
  "tooLarge",
  "tooFew",
  "tooMany",
  "fileTooLarge",
  "onlyOne",
  "invalid",
] as const;

/** What a schema found wrong with a field: one of MISTAKES, or the schema's own message. */
export type Mistake = { text: string; limit?: number };
