import { useT } from "#texts";
import { isAboutFields, isFault } from "@/lib/http/mistakes";
import type { Query } from "@/lib/http/page-visit";
import type { Refusal } from "@/lib/http/refusal";
import { supplierOf } from "@/lib/platform/features";
import { findProvider } from "@/lib/providers/registry";
import { isErrorCode, messages, type NoticeCode, type Translator } from "@/lib/texts";
import { Notice } from "./notice";
import { formatTime } from "./time";
import "./styles.css";

function isNoticeCode(code: unknown): code is NoticeCode {
  return typeof code === "string" && Object.hasOwn(messages.notices, code);
}

function valuesOf(query: Query, t: Translator) {
  // The text has no seconds, and must not name a time at which the visitor would still be refused.
  const end = new Date(Math.ceil(Date.parse(query.until ?? "") / 60_000) * 60_000);
  return {
    provider: (findProvider(query.provider ?? "") ?? supplierOf(query.provider ?? ""))?.name ?? t("common.theProvider"),
    until: Number.isNaN(end.getTime()) ? t("outcome.aWhile") : formatTime(end, t),
  };
}

const errorOf = ({ error }: Query) => (isErrorCode(error) ? error : "server_error");

export const errorText = (query: Query, t: Translator) => t(`errors.${errorOf(query)}`, valuesOf(query, t));

/** A failed result in the visitor's words, such as for a server action to return. */
export const refusalText = ({ error, provider, until }: Refusal, t: Translator) =>
  errorText({ error, provider, until: until?.toISOString() }, t);

/** Says how the last form went. Anyone can write a query, so no text of it reaches the page. */
export function Outcome({ query }: { query: Query }) {
  const t = useT();
  if (query.error) {
    const ref = isFault(errorOf(query)) && query.ref?.match(/^[\da-f]{8}$/)?.[0];
    return (
      <div data-unless-at-field={isAboutFields(query.error) || query.field ? "" : undefined}>
        <Notice tone="danger">
          <p>{errorText(query, t)}</p>
          {ref && <p className="ly:text-xs">{t("common.reference", { ref })}</p>}
        </Notice>
      </div>
    );
  }
  if (!isNoticeCode(query.notice)) return null;
  const tone = query.notice === "send_again" ? "warn" : "good";
  return <Notice tone={tone}>{t(`notices.${query.notice}`, valuesOf(query, t))}</Notice>;
}
