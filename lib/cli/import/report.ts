/** How many places are listed under one message, unless all are asked for. */
const SHOWN_PLACES = 10;

/** Each message, with the places that it is about. */
export type Findings = Map<string, string[]>;

export class Report {
  /** Rows that kept a user out, or that belong to nobody. */
  readonly problems: Findings = new Map();
  /** What did not come along as it was. */
  readonly notes: Findings = new Map();
  readonly users = { new: 0, extended: 0, unchanged: 0, deleted: 0, refused: 0 };
  /** What was added, by its name in the printed report. */
  readonly added = new Map<string, number>();

  /** How many more places each list of them had. They are only counted, since a note may be about every user. */
  readonly #hidden = new Map<string[], number>();
  readonly #verbose: boolean;

  constructor(verbose = false) {
    this.#verbose = verbose;
  }

  problem(place: string, text: string): void {
    this.#add(this.problems, place, text);
  }

  note(place: string, text: string): void {
    this.#add(this.notes, place, text);
  }

  count(what: string, amount = 1): void {
    if (amount > 0) this.added.set(what, (this.added.get(what) ?? 0) + amount);
  }

  format({ dryRun = false } = {}): string {
    const figures = (title: string, rows: [string, number][]) =>
      rows.length > 0
        ? [[title, ...rows.map(([what, amount]) => `${amount.toLocaleString("en").padStart(11)}  ${what}`)]]
        : [];
    const findings = (title: string, found: Findings) =>
      found.size > 0 ? [[title, ...[...found].flatMap(([text, places]) => this.#describe(text, places))]] : [];

    const users: [string, number][] = [
      ["imported before, with something new", this.users.extended],
      ["imported before", this.users.unchanged],
      ["deleted here since, and not restored", this.users.deleted],
      ["not imported: see Problems", this.users.refused],
    ];
    return [
      ...findings("Notes", this.notes),
      ...findings("Problems", this.problems),
      ...figures("Users", [
        [dryRun ? "to import" : "imported", this.users.new],
        ...users.filter(([, amount]) => amount),
      ]),
      ...figures("With them", [...this.added].sort()),
      ...(dryRun ? [["This was a dry run: nothing was written."]] : []),
    ]
      .map((lines) => lines.map(printable).join("\n"))
      .join("\n\n");
  }

  #add(found: Findings, place: string, text: string): void {
    const places = found.get(text) ?? [];
    found.set(text, places);
    if (this.#verbose || places.length < SHOWN_PLACES) places.push(place);
    else this.#hidden.set(places, (this.#hidden.get(places) ?? 0) + 1);
  }

  #describe(text: string, places: string[]): string[] {
    if (places.length === 1) return [`  ${places[0]}: ${text}`];
    const hidden = this.#hidden.get(places);
    const more = hidden ? [`and ${hidden.toLocaleString("en")} more (--verbose lists them)`] : [];
    return [`  ${text}`, ...[...places, ...more].map((place) => `    ${place}`)];
  }
}

/** An export's text must not steer the terminal. */
function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, "\uFFFD");
}
