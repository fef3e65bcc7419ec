import { domainToASCII } from "node:url";

/**
 * The key of a limit on mail: one for all the spellings that reach the same mailbox.
 * Never find a user by it, since at some hosts these spellings belong to different people.
 */
export function mailboxOf(email: string): string {
  const at = email.lastIndexOf("@");
  const host = email.slice(at + 1).replace(/\.$/, "");
  const domain = domainToASCII(host) || host.toLowerCase();
  const name = email.slice(0, at).normalize("NFKC").toLowerCase().replace(/\+.*/s, "");
  return ["gmail.com", "googlemail.com"].includes(domain)
    ? `${name.replaceAll(".", "")}@gmail.com`
    : `${name}@${domain}`;
}
