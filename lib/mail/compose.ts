import { createElement } from "react";
import { MailLayout } from "#owner/mail-layout";
import { type MailContent, mailContent } from "./content";

/** A mail's subject and its two parts. */
export async function composeMail(...what: Parameters<typeof mailContent>) {
  const content = mailContent(...what);
  return { subject: content.subject, text: textPart(content), html: await htmlPart(content) };
}

async function htmlPart(content: MailContent): Promise<string> {
  // Next.js refuses this module in an import statement.
  const { renderToReadableStream } = await import("react-dom/server");
  const stream = await renderToReadableStream(createElement(MailLayout, content));
  await stream.allReady;
  return new Response(stream).text();
}

function textPart({ paragraphs, facts, link }: MailContent): string {
  return [...paragraphs, facts.join("\n"), link && `${link.label}\n${link.url}`].filter(Boolean).join("\n\n");
}
