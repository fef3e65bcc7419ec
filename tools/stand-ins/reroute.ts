import { getGlobalDispatcher, setGlobalDispatcher } from "undici";
import type { ScriptedServer } from "@/lib/dev/stand-ins/server";
import { standInDispatcher } from "./dispatcher.js";

/** The stand-in's loopback URL for each real host. */
export function hostMap(standIns: ScriptedServer[]): Record<string, string> {
  return Object.fromEntries(standIns.flatMap(({ hosts, url }) => hosts.map((host) => [host, url])));
}

/**
 * Sends this process's `fetch` for the providers' real hosts to their stand-ins, until the returned function is called.
 * Loopback works as ever, and any other host fails without a connection.
 */
export function reroute(...standIns: ScriptedServer[]) {
  const previous = getGlobalDispatcher();
  const dispatcher = standInDispatcher(hostMap(standIns));
  setGlobalDispatcher(dispatcher);
  return async () => {
    setGlobalDispatcher(previous);
    await dispatcher.destroy();
  };
}

/** The variables that do the same in a child process. */
export function rerouteEnv(...standIns: ScriptedServer[]) {
  const preload = new URL("./dispatcher.js", import.meta.url);
  return {
    NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ""} --import=${preload}`.trim(),
    STAND_IN_HOSTS: JSON.stringify(hostMap(standIns)),
  };
}
