import { render } from "@react-email/render";
import { createElement } from "react";
import { MailLayout } from "#owner/mail-layout";
import { type MailContent, mailContent } from "./content";

/** A mail's subject and its two parts. Import this file with `import()`, since it loads React's renderer. */
export async function composeMail(...what: Parameters<typeof mailContent>) {
  const content = mailContent(...what);
  return { subject: content.subject, text: textPart(content), html: await render(createElement(MailLayout, content)) };
}

function textPart({ paragraphs, facts, link }: MailContent): string {
  return [...paragraphs, facts.join("\n"), link && `${link.label}\n${link.url}`].filter(Boolean).join("\n\n");
}
