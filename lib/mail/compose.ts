import { createElement, type ReactNode } from "react";
import { MailLayout } from "#owner/mail-layout";
import type { Translator } from "@/lib/texts";
import { type MailContent, mailContent, sharedContent } from "./content";

export type ReactMail = { subject: string; body: ReactNode };

/** A mail's subject and its two parts. */
export const composeMail = (...what: Parameters<typeof mailContent>) => partsOf(mailContent(...what));

export async function composeReactMail(t: Translator, { subject, body }: ReactMail) {
  const { convert } = await import("html-to-text");
  const selectors = [{ selector: "a", options: { hideLinkHrefIfSameAsText: true } }];
  const paragraphs = convert(await render(body), { wordwrap: false, selectors }).split("\n\n");
  return partsOf({ kind: "react", ...sharedContent(t, subject), body, paragraphs, facts: [] });
}

async function partsOf(content: MailContent) {
  return { subject: content.subject, text: textPart(content), html: await render(createElement(MailLayout, content)) };
}

async function render(node: ReactNode): Promise<string> {
  // Next.js refuses this module in an import statement.
  const { renderToReadableStream } = await import("react-dom/server");
  const stream = await renderToReadableStream(node);
  await stream.allReady;
  return new Response(stream).text();
}

function textPart({ paragraphs, facts, link }: MailContent): string {
  return [...paragraphs, facts.join("\n"), link && `${link.label}\n${link.url}`].filter(Boolean).join("\n\n");
}
