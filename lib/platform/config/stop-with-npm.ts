/**
 * npm passes SIGTERM to the shell that runs its script. Where that is dash, the shell dies and the script runs on. So a
 * process that this script began takes the loss of its parent for the signal.
 */
export function stopWithNpm(script: string): void {
  if (process.env.npm_lifecycle_event !== script) return;
  const parent = process.ppid;
  const timer = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(timer);
    process.kill(process.pid, "SIGTERM");
  }, 250).unref();
}
