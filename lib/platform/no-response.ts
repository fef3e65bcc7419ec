// "#outlast" in the worker and in commands, which load no Next.js and call `finishBackgroundWork` before they end.
export function outlastResponse(_work: Promise<void>): void {}
