/** Runs a library's start-up without the notice that it prints and has no option to turn off. */
export async function quietly<T>(notice: RegExp, run: () => Promise<T>): Promise<T> {
  const { info, warn } = console;
  const filtered =
    (print: typeof info) =>
    (...parts: unknown[]) =>
      notice.test(String(parts[0])) || print(...parts);
  Object.assign(console, { info: filtered(info), warn: filtered(warn) });
  try {
    return await run();
  } finally {
    Object.assign(console, { info, warn });
  }
}
