import { useT } from "#texts";
import { Table } from "@/lib/ui/table";
import { formatDay } from "@/lib/ui/time";
import type { Day, Measure } from "@/lib/users/audit/activity";

const series: { measure: Measure; colour: string }[] = [
  { measure: "signIns", colour: "ly:text-primary" },
  { measure: "failures", colour: "ly:text-destructive" },
  { measure: "deadGrants", colour: "ly:text-muted-foreground" },
];

const BAR = 6;
const SLOT = 24;
const HEIGHT = 90;

/** Totals, a bar for each day and measure, and the same figures as a table. */
export function Chart({ name, days }: { name: string; days: Day[] }) {
  const t = useT();
  const max = Math.max(1, ...days.flatMap((day) => series.map(({ measure }) => day[measure])));
  const labels = series.map(({ measure }) => t(`admin.${measure}`));
  const ends = [...days.slice(0, 1), ...days.slice(-1)].map(({ day }) => formatDay(day, t.locale));

  return (
    <>
      <dl className="ly:grid ly:grid-cols-3 ly:gap-2">
        {series.map(({ measure, colour }) => (
          <div key={measure} className={colour}>
            <dt className="ly:text-xs ly:font-medium">{t(`admin.${measure}`)}</dt>
            <dd className="ly:text-2xl ly:font-semibold ly:tabular-nums">
              {days.reduce((total, day) => total + day[measure], 0).toLocaleString(t.locale)}
            </dd>
          </div>
        ))}
      </dl>
      <div>
        <svg
          role="img"
          aria-label={t("admin.chart", { method: name, max })}
          viewBox={`0 0 ${days.length * SLOT} ${HEIGHT}`}
          className="ly:border-b ly:border-input/50"
        >
          {days.flatMap((day, slot) =>
            series.map(({ measure, colour }, place) => {
              const height = Math.ceil((day[measure] / max) * HEIGHT);
              const bar = { x: slot * SLOT + place * BAR + BAR / 2, y: HEIGHT - height, width: BAR - 1, height };
              return <rect key={bar.x} {...bar} rx={1} className={`ly:fill-current ${colour}`} />;
            }),
          )}
        </svg>
        <p className="ly:mt-1 ly:flex ly:justify-between ly:text-xs ly:text-muted-foreground">
          {ends.map((end) => (
            <span key={end}>{end}</span>
          ))}
        </p>
      </div>
      <details>
        <summary className="ly:py-1">{t("admin.figures")}</summary>
        <Table label={name} columns={[t("admin.day"), ...labels]}>
          {days.map((day) => (
            <tr key={day.day.getTime()}>
              <td>{formatDay(day.day, t.locale)}</td>
              {series.map(({ measure }) => (
                <td key={measure}>{day[measure]}</td>
              ))}
            </tr>
          ))}
        </Table>
      </details>
    </>
  );
}
