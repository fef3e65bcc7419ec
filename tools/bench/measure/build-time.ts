import { buildSmallApp } from "../apps/peers";
import { noteRatio, printTable } from "../lab/report";

/** `next build` of the small app, with the cache of the build before it. */
export async function buildTime(): Promise<undefined> {
  const [ours = 0, theirs = 0] = ["lanyard", "better-auth"].map((name) => {
    const start = performance.now();
    buildSmallApp(name);
    return (performance.now() - start) / 1000;
  });
  printTable(
    ["app", "a warm build, s"],
    [
      ["Lanyard", ours.toFixed(1)],
      ["Better Auth", theirs.toFixed(1)],
    ],
  );
  noteRatio("A warm build, over Better Auth's", ours / theirs);
}
