// A process that still runs the released code after today's migrations. It prints what it saw and what it wrote.
import { TestBrowser } from "@/dev/testing/browser-session";
import { fill, report } from "./fill.js";

// Today's code signed this user in.
const leaver = new TestBrowser({ cookie: process.env.LEAVER_COOKIES });
const session = await leaver.session();
const { query: outcome } = await leaver.post("/security/delete/submit", { understood: "on" });

await report({ leaver: { session, outcome }, ...(await fill()) });
