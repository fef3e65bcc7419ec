// The hidden fields that `<Form>` adds, which no schema sees. Client components import this too.

/** The user for whom the form was drawn. */
export const USER_FIELD = "_user";
/** A random token, by which a repeated request is known. It is empty on a static page with JavaScript off. */
export const ONCE_FIELD = "_once";
/** The button's text, and what was asked before it was pressed. They name the form when it is offered again. */
export const LABEL_FIELD = "_label";
export const QUESTION_FIELD = "_question";
/** Marks the form that is offered again after /confirm. */
export const RESUMED_FIELD = "_resumed";
/** The owner's page on which one of Lanyard's forms stands, in place of its own. */
export const PAGE_FIELD = "_page";
/** Before a field's name, this marks a secret whose name does not say that it is one. */
export const SECRET_PREFIX = "_secret.";

/** What a form has sent. A name that came more than once has a list. */
export type Fields = Record<string, string | File | (string | File)[]>;
/** The same without files, as it can be kept and put into a page again. */
export type Values = Record<string, string | string[]>;

/** The text of a field that has one value, such as the hidden ones. */
export const textOf = (fields: Fields, name: string) =>
  [fields[name]].flat().findLast((each) => typeof each === "string");

/** The names of the fields that hold a file. */
export const filesIn = (fields: Fields) =>
  Object.keys(fields).filter((name) => [fields[name]].flat().some((each) => each instanceof File));

const hidden = [USER_FIELD, ONCE_FIELD, LABEL_FIELD, QUESTION_FIELD, RESUMED_FIELD, PAGE_FIELD];

export const hasSecretName = (name: string) =>
  /passw|passphrase|pwd|(passkey|secret|token)$|^(current|pass|pin|t?otp|cv[cv]|(recovery|backup)?_?code)$/i.test(name);

export const isSecret = (name: string, fields: Fields) => hasSecretName(name) || SECRET_PREFIX + name in fields;

export function ownFields(fields: Fields): Fields {
  const isOwn = (name: string) => !hidden.includes(name) && !name.startsWith(SECRET_PREFIX);
  return Object.fromEntries(Object.entries(fields).filter(([name]) => isOwn(name)));
}

/** What may be kept of a form: never a password, a code or a file. */
export function keptFields(fields: Fields): Values {
  const files = new Set(filesIn(fields));
  const isKept = (name: string) => !isSecret(name, fields) && !files.has(name);
  return Object.fromEntries(Object.entries(ownFields(fields)).filter(([name]) => isKept(name))) as Values;
}

/** Changes with each download that a form starts. A browser has no event for that, so the page's script reads this. */
export const DOWNLOAD_COOKIE = "lanyard.download";
