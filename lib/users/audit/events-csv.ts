import type { AuditEvent } from "#prisma-client";
import { textStream } from "@/lib/http/json-stream";
import { inPages } from "@/lib/platform/db/pages";
import type { Translator } from "@/lib/texts";
import { describeEvent, findPeople, nameOf } from "./describe-event";
import { type EventFilter, findEvents } from "./find-events";

const COLUMNS = [
  "id",
  "time",
  "type",
  "description",
  "details",
  "user_id",
  "user_email",
  "actor",
  "actor_email",
  "method",
  "ip",
];

/** The events as a CSV file (RFC 4180), newest first. However many they are, only one page is in memory. */
export function streamEvents(filter: EventFilter, t: Translator): ReadableStream<Uint8Array> {
  return textStream(pieces(filter, t));
}

async function* pieces(filter: EventFilter, t: Translator): AsyncGenerator<string> {
  // Without the byte order mark, Excel does not read the file as UTF-8.
  yield `\uFEFF${COLUMNS.join(",")}\r\n`;
  const read = async (limit: number, last?: AuditEvent) =>
    (await findEvents({ ...filter, limit, before: last?.id })).events;
  for await (const events of inPages(read)) {
    const people = await findPeople(events);
    const emailOf = (id: string | null) => people.get(id ?? "")?.email;
    const rows = events.map((event) => {
      const { id, at, type, userId, actor, method, ip } = event;
      const { sentence, details } = describeEvent(event, t, (who) => nameOf(who, people, t));
      const words = [[sentence].flat().join(""), details.join(" · ")];
      return [String(id), at.toISOString(), type, ...words, userId, emailOf(userId), actor, emailOf(actor), method, ip];
    });
    if (rows.length > 0) yield rows.map((row) => `${row.map((cell) => csvCell(cell ?? "")).join(",")}\r\n`).join("");
  }
}

/**
 * A spreadsheet runs a cell that starts with = + - or @, unless an apostrophe comes first. One that is set to another
 * separator also starts a cell after each semicolon, tab or line break, whatever the quotes say.
 */
export function csvCell(text: string): string {
  // One class, since U+FEFF is both a space and a format character: with two, a run of it takes exponential time.
  const harmless = text.replace(/(^|[,;\t\r\n])(["\v\f\p{Z}\p{Cf}]*[=+\-@＝＋－＠])/gu, "$1'$2");
  return `"${harmless.replace(/^[\t\r\n]/, "'$&").replaceAll('"', '""')}"`;
}
