import { useT } from "#texts";
import type { HookUser } from "@/lib/platform/config/types";
import type { MergeResult } from "@/lib/users/merge/merge";
import type { Counts } from "@/lib/users/merge/part";
import { Button } from "./button";
import { Fact, Facts } from "./facts";
import { Checkbox } from "./field";
import { Form } from "./form";
import { Notice } from "./notice";
import { Outcome } from "./outcome";

type Props = {
  from: HookUser;
  into: HookUser;
  preview: MergeResult;
  form: { action: string; fields: Record<string, string> };
  /** Only an administrator sees the names of the app's tables. */
  namesTables?: boolean;
};

const nameOf = ({ id, name, email }: HookUser) => (name && email ? `${name} (${email})` : (name ?? email ?? id));

/** What a merge would do, and the form that confirms it. */
export function MergePreview({ from, into, preview, form, namesTables }: Props) {
  const t = useT();
  const { rows } = t.messages.merge;
  const isNamed = (name: string): name is keyof typeof rows => Object.hasOwn(rows, name);

  function list(counts: [string, number][]) {
    const byLabel: Counts = {};
    for (const [name, count] of counts) {
      const label = isNamed(name) ? t(`merge.rows.${name}`) : namesTables ? name : t("merge.otherRows");
      byLabel[label] = (byLabel[label] ?? 0) + count;
    }
    const items = Object.entries(byLabel).map(([label, count]) => <li key={label}>{`${label}: ${count}`}</li>);
    return items.length > 0 ? <ul>{items}</ul> : t("merge.nothing");
  }

  const { report } = preview;
  const ended = Object.entries(report?.ended ?? {}).filter(([name]) => isNamed(name));
  return (
    <>
      {!preview.ok && <Outcome query={{ error: preview.error }} />}
      <Facts>
        <Fact label={t("merge.from")}>{nameOf(from)}</Fact>
        <Fact label={t("merge.into")}>{nameOf(into)}</Fact>
        {report && <Fact label={t("merge.moves")}>{list(Object.entries(report.moved))}</Fact>}
        {report && <Fact label={t("merge.ends")}>{list(ended)}</Fact>}
        {namesTables &&
          report?.conflicts.map(({ table, reason }) => (
            <Fact key={table} label={table}>
              {t(`merge.conflicts.${reason}`)}
            </Fact>
          ))}
      </Facts>
      {preview.ok && (
        <Form {...form}>
          <Notice tone="warn">{t("merge.warning")}</Notice>
          <Checkbox label={t("merge.understood")} name="understood" required />
          <Button variant="danger">{t("merge.submit")}</Button>
        </Form>
      )}
    </>
  );
}
