// Plain JavaScript, so that `node --import` can load it into any process without a TypeScript loader.
import { Agent, buildConnector, setGlobalDispatcher } from "undici";

const loopback = /^(localhost|127\.0\.0\.1|\[?::1\]?)$/;

/**
 * Swaps the connection and leaves the request as it was, so the stand-in sees the real `Host`.
 * @param {Record<string, string>} hosts The stand-in's loopback URL for each real host.
 */
export function standInDispatcher(hosts) {
  const connect = buildConnector({});
  return new Agent({
    connect(target, callback) {
      if (loopback.test(target.hostname)) return connect(target, callback);
      // Only a host on a private network, which has a port, is reached without TLS.
      const standIn = (target.protocol === "https:" || target.port) && hosts[target.host ?? ""];
      if (!standIn) return callback(new Error(`No stand-in serves ${target.protocol}//${target.host}.`), null);
      const { protocol, hostname, port } = new URL(standIn);
      connect({ protocol, hostname, port }, callback);
    },
  });
}

if (process.env.STAND_IN_HOSTS) setGlobalDispatcher(standInDispatcher(JSON.parse(process.env.STAND_IN_HOSTS)));
