import type { ZodType } from "zod";

/**
 * One more question on every form that creates a user. A text is one line of up to 200 characters, and a required
 * checkbox must be ticked. In the HTML form, the field is named `fields.<name>`.
 */
export type SignUpField = { label: string; required?: boolean } & (
  | {
      type: "text";
      hint?: string;
      /** Checks, and may rewrite, an answer that is not blank. The visitor reads its first message. Not async. */
      schema?: ZodType<string, string>;
    }
  /** `options` has the label for each value. */
  | { type: "choice"; options: Record<string, string> }
  | { type: "checkbox" }
);

/** A user's answers, by the field's name. A checkbox gives a boolean, and a field that was left blank is missing. */
export type SignUpValues = Record<string, string | boolean>;
