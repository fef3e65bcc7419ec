// One function of Vercel's. Its launcher exports a request handler, and expects `waitUntil` from the platform.
const { createServer } = require("node:http");
const { resolve } = require("node:path");

globalThis[Symbol.for("@vercel/request-context")] = { get: () => ({ waitUntil() {} }) };

process.on("disconnect", () => process.exit());

const server = createServer(require(resolve(process.argv[2])));
server.listen(0, "127.0.0.1", () => process.send(server.address().port));
