import type { ReactNode } from "react";
import type { AuditEvent } from "#prisma-client";
import { isJsonObject } from "@/lib/http/json";
import { FOREVER } from "@/lib/http/limits/streak";
import type { Json, JsonObject } from "@/lib/platform/config/types";
import { db } from "@/lib/platform/db/client";
import { isServerOnly } from "@/lib/sessions/claims/claims";
import { methodName } from "@/lib/sign-in/method";
import { isErrorCode, messages, type Translator } from "@/lib/texts";
import { eventText, isProgram } from "./find-events";

// The audit log in words, for administrators.

export type Person = { id: string; name: string | null; email: string | null };
export type People = Map<string, Person>;

/** The users whom the events name, and who still exist. */
export async function findPeople(events: AuditEvent[]): Promise<People> {
  const ids = events.flatMap(({ userId, actor }) => [userId, actor]).filter((id) => id !== null);
  const users = await db().user.findMany({ where: { id: { in: ids } }, select: { id: true, name: true, email: true } });
  return new Map(users.map((user) => [user.id, user]));
}

export function nameOf(id: string | null, people: People, t: Translator): string {
  if (id === null) return t("auditLog.people.unknown");
  if (isProgram(id)) return t(`auditLog.people.${id}`);
  const person = people.get(id);
  return person ? (person.name ?? person.email ?? t("user.nameless")) : t("admin.deletedUser");
}

/** A sentence, with `show` of the user and the actor in it, and a line for each detail that the sentence leaves out. */
export function describeEvent(event: AuditEvent, t: Translator, show: (id: string | null) => ReactNode) {
  const facts = factsOf(event, t);
  const { key, uses } = pickSentence(event, facts);
  const sentence = t.rich(key as "auditLog.other", {
    ...Object.fromEntries(uses.map((name) => [name, wordsFor(facts[name] ?? null, t)])),
    event: eventText(event.type, t),
    user: () => show(event.userId),
    actor: () => show(event.actor),
  });
  const rest = Object.entries(facts).filter(([name, value]) => !uses.includes(name) && value !== null);
  return { sentence, details: detailLines(Object.fromEntries(rest), t) };
}

function factsOf({ type, method, details }: AuditEvent, t: Translator): JsonObject {
  const json = details as Json;
  const facts = isJsonObject(json) ? { ...json } : {};
  if (method) facts.method = methodName(method, t);
  if (typeof facts.error === "string") facts.error = reasonText(facts.error, String(facts.method ?? ""), t);
  // A lock's reason is what the administrator typed.
  if (typeof facts.reason === "string" && type !== "locked_by_admin" && isReason(facts.reason)) {
    facts.reason = t(`auditLog.reasons.${facts.reason}`);
  }
  // A lock's old value is its end.
  for (const name of type.endsWith("locked_by_admin") ? ["until", "from"] : ["until"]) {
    const time = facts[name];
    if (typeof time === "string") facts[name] = timeText(time, t);
  }
  if (typeof facts.name === "string" && isServerOnly(facts.name)) {
    return { name: facts.name, ...(facts.to != null && { to: t("admin.serverOnly") }) };
  }
  return facts;
}

type Reason = keyof typeof messages.auditLog.reasons;
const isReason = (code: string): code is Reason => Object.hasOwn(messages.auditLog.reasons, code);

/** A rare refusal, or one of the owner's, has no short text. The sentence that the user was shown stands in. */
function reasonText(code: string, provider: string, t: Translator): string {
  if (isReason(code)) return t(`auditLog.reasons.${code}`);
  return isErrorCode(code) ? t(`errors.${code}`, { provider, until: "…" }) : code;
}

/** A type may have no sentence, and a deleted user's events lack most details. The type's own text then stands in. */
function pickSentence({ type, userId, actor }: AuditEvent, facts: JsonObject) {
  const byOther = actor !== null && actor !== userId;
  for (const group of byOther ? (["sentencesByActor"] as const) : (["sentences", "sentencesByActor"] as const)) {
    const sentences: Record<string, string> = messages.auditLog[group];
    if (!Object.hasOwn(sentences, type)) continue;
    const uses: string[] = sentences[type]?.match(/(?<=\{)\w+(?=[,}])/g) ?? [];
    if (uses.every((name) => facts[name] != null)) return { key: `auditLog.${group}.${type}`, uses };
  }
  return { key: `auditLog.${byOther ? (userId ? "otherByActor" : "otherWithoutUser") : "other"}`, uses: [] };
}

function detailLines(facts: JsonObject, t: Translator): string[] {
  const { from, to, ...others } = facts;
  const isChange = from !== undefined && to !== undefined;
  const lines = Object.entries(isChange ? others : facts).map(([name, value]) => {
    const label = Object.hasOwn(messages.auditLog.labels, name) ? t(`auditLog.labels.${name as "name"}`) : name;
    return t("auditLog.detail", { label, value: wordsFor(value, t) });
  });
  return isChange ? [t("auditLog.changed", { from: wordsFor(from, t), to: wordsFor(to, t) }), ...lines] : lines;
}

function timeText(text: string, t: Translator): string {
  if (text === FOREVER.toISOString()) return t("auditLog.noEnd");
  const [, day, time] = /^(\d{4}-\d\d-\d\d)T(\d\d:\d\d)[:.\d]*Z$/.exec(text) ?? [];
  if (!day) return text;
  const { locale, timeZone } = t;
  if (!timeZone) return `${day} ${time} UTC`;
  const date = { year: "numeric", month: "short", day: "numeric" } as const;
  const clock = { hour: "numeric", minute: "2-digit", timeZoneName: "short", timeZone } as const;
  return new Date(text).toLocaleString(locale, { ...date, ...clock });
}

function wordsFor(value: Json, t: Translator): string {
  if (value === null || (typeof value === "object" && Object.keys(value).length === 0)) return t("admin.none");
  if (typeof value === "boolean") return t(value ? "auditLog.yes" : "auditLog.no");
  if (typeof value !== "object") return String(value);
  if (Array.isArray(value)) return value.map((item) => wordsFor(item, t)).join(", ");
  const parts = Object.entries(value).map(([label, item]) => t("auditLog.detail", { label, value: wordsFor(item, t) }));
  return `(${parts.join("; ")})`;
}
