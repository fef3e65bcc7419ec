export type DateOrder = "dmy" | "mdy";

/** .NET's last moment, which apps use for a ban. */
export const LAST = Date.UTC(9999, 11, 31, 23, 59, 59, 999);
const FIRST = Date.parse("0001-01-01T00:00:00Z");
const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

const dateSpellings = [
  /^(?<year>\d{4,5})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)$/,
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)$/,
  /^(?<day>\d\d?)\.(?<month>\d\d?)\.(?<year>\d{4})$/,
  /^(?<day>\d\d?)[- ](?<month>[a-z]{3,9})[- ](?<year>\d{4})$/,
  /^(?<month>[a-z]{3,9}) (?<day>\d\d?),? (?<year>\d{4})$/,
  /^(?<first>\d\d?)[-/](?<second>\d\d?)[-/](?<year>\d{4})$/,
];
const clock =
  /(?:t|,? )(?<hour>\d\d?):(?<minute>[0-5]\d)(?::(?<second>[0-5]\d)(?:[.,](?<fraction>\d+))?)? ?(?<half>am|pm)? ?(?:z|utc|gmt)?(?:(?<sign>[+-])(?<zoneHour>[01]\d)(?::?(?<zoneMinute>[0-5]\d))?)?$/;

/** Reads a time as databases and spreadsheets write it. `Date.parse` would guess, and in this machine's zone. */
export function parseTime(written: string, order?: DateOrder): Date | "ambiguous" | "invalid" {
  if (written.length > 60) return "invalid";
  const text = written.toLowerCase().replace(/\s+/g, " ");
  if (text === "infinity") return new Date(LAST);
  if (text === "-infinity") return new Date(0);

  const time = clock.exec(text);
  const midnight = parseDate(text.slice(0, time?.index), order);
  if (typeof midnight === "string") return midnight;

  const {
    hour = 0,
    minute = 0,
    second = 0,
    fraction = "",
    half,
    sign,
    zoneHour = 0,
    zoneMinute = 0,
  } = time?.groups ?? {};
  if (Number(hour) > (half ? 12 : 23)) return "invalid";
  const hours = half ? (Number(hour) % 12) + (half === "pm" ? 12 : 0) : Number(hour);
  const zone = (sign === "-" ? -1 : 1) * (Number(zoneHour) * 60 + Number(zoneMinute));
  const seconds = (hours * 60 + Number(minute) - zone) * 60 + Number(second);
  const moment = midnight + seconds * 1000 + Number(fraction.padEnd(3, "0").slice(0, 3));
  return new Date(Math.max(FIRST, Math.min(moment, LAST)));
}

function parseDate(text: string, order?: DateOrder): number | "ambiguous" | "invalid" {
  const parts = dateSpellings.map((spelling) => spelling.exec(text)?.groups).find(Boolean);
  if (!parts) return "invalid";

  let day = Number(parts.day);
  let month = Number(parts.month) || MONTHS.indexOf(parts.month?.slice(0, 3) ?? "") + 1;
  if (parts.first) {
    const [first, second] = [Number(parts.first), Number(parts.second)];
    if (!order && first <= 12 && second <= 12 && first !== second) return "ambiguous";
    [day, month] = (order ? order === "dmy" : first > 12) ? [first, second] : [second, first];
  }

  const date = new Date(0);
  date.setUTCFullYear(Number(parts.year), month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : "invalid";
}
