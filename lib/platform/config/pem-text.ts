/** Where a setting must fit on one line, `\n` stands for a line break. */
export const asPem = (text: string) => text.replaceAll("\\n", "\n");
