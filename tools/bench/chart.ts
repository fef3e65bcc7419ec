import { whole } from "./lab/report";

/** The first bar is Lanyard's. */
export type Bars = { title: string; bars: { name: string; value: number }[] };

const [WIDTH, LABEL_WIDTH, LONGEST_BAR, ROW] = [680, 190, 420, 28];

/** Bar charts, one below the other, for a light or a dark page. */
export function drawChart(charts: Bars[]): string {
  const parts: string[] = [];
  let y = 0;
  for (const { title, bars } of charts) {
    y += ROW;
    parts.push(`<text x="16" y="${y}" font-weight="600">${title}</text>`);
    const highest = Math.max(...bars.map(({ value }) => value));
    for (const [index, { name, value }] of bars.entries()) {
      y += ROW;
      const length = Math.round((value / highest) * LONGEST_BAR);
      parts.push(
        `<text x="16" y="${y}">${name}</text>`,
        `<rect x="${LABEL_WIDTH}" y="${y - 14}" width="${length}" height="18" rx="3" fill="${index ? "#94a3b8" : "#4f6ef7"}"/>`,
        `<text x="${LABEL_WIDTH + length + 8}" y="${y}">${whole(value)}</text>`,
      );
    }
    y += ROW / 2;
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y + 8}" width="${WIDTH}" font-family="system-ui, sans-serif" font-size="13">
<title>${charts.map(({ title }) => title).join(", and ")}</title>
<style>.page { fill: #fff } text { fill: #1e293b } @media (prefers-color-scheme: dark) { .page { fill: #0f172a } text { fill: #e2e8f0 } }</style>
<rect class="page" width="100%" height="100%" rx="8"/>
${parts.join("\n")}
</svg>
`;
}
