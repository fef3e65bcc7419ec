import { text } from "node:stream/consumers";
import type { KoaContextWithOIDC as Context, Provider } from "oidc-provider";
import * as z from "zod";
import { revoke, signOut } from "./controls";
import { syncDirectory } from "./directory";
import { type EventLabel, eventTypes, sendEvent } from "./events";
import { editorPage, messagePage, switchesPage } from "./pages";
import { labelOf, personSchema } from "./people";
import { savePerson, showPicker, submitPicker } from "./picker";
import { drawPicture } from "./picture";
import type { Site } from "./site";

const switchesSchema = z.object({
  tokenLifetime: z.coerce.number().int().min(1).max(86_400),
  outage: z.stringbool().default(false),
});

const eventLabel = z.enum(Object.keys(eventTypes) as EventLabel[]);

/** The pages and the small API around oidc-provider's own endpoints. */
export function routes(site: Site, provider: Provider) {
  async function route(context: Context, next: () => Promise<unknown>) {
    const { method, path } = context;
    const query = context.URL.searchParams;

    if (path === "/picture.svg") {
      context.type = "svg";
      context.body = drawPicture(query);
    } else if (path === "/" && method === "POST") {
      const notice = await throwSwitch(context, await readForm(context));
      context.status = 303;
      context.redirect(`/?${new URLSearchParams({ notice })}`);
    } else if (path === "/") {
      context.body = query.has("edit")
        ? editorPage(site, site.store.findPerson(query.get("edit")) ?? personSchema.parse({}))
        : switchesPage(site, query.get("notice") ?? "");
    } else if (site.switches.outage) {
      context.status = 503;
      context.body = messagePage(site, `${site.name} is down`, "Its outage switch is on.");
    } else if (path.startsWith("/interaction/")) {
      if (method === "POST") await submitPicker(site, provider, context, await readForm(context));
      else await showPicker(site, provider, context);
    } else if (path === "/calendar") {
      await showCalendar(context);
    } else {
      await next();
      if (path === "/me" && context.status === 200) addExtraClaims(context.body as { sub: string });
    }
  }

  /** Does what a form of the switches page asks, and says what came of it. */
  async function throwSwitch(context: Context, form: URLSearchParams) {
    if (form.has("sub")) return `${labelOf(savePerson(site, form))} is saved.`;
    if (form.has("tokenLifetime")) {
      Object.assign(site.switches, switchesSchema.parse(Object.fromEntries(form)));
      return "The switches are set.";
    }
    if (form.has("directoryToken")) {
      return syncDirectory(site, String(form.get("directoryToken")).trim(), form.getAll("active")).then(
        () => "The app has the people and their groups.",
        (error) => `The app did not take the directory: ${error.message}`,
      );
    }
    const person = site.store.findPerson(form.get("revoke") ?? form.get("signOut") ?? form.get("about"));
    if (!person) return context.throw(400, "This provider has no such person.");
    if (form.has("event")) {
      const label = eventLabel.parse(form.get("event"));
      return sendEvent(site, label, person.sub).then(
        () => `The app has accepted "${label}" for ${labelOf(person)}.`,
        (error) => `The app did not take the event: ${error.message}`,
      );
    }
    if (form.has("revoke")) {
      revoke(site, person.sub);
      return `The tokens of ${labelOf(person)} no longer work.`;
    }
    return signOut(site, provider, person.sub).then(
      (count) => `${labelOf(person)} ${count > 0 ? "is signed out, and the app knows" : "was not signed in here"}.`,
      (error) => `The app did not take the logout token: ${error.message}`,
    );
  }

  /** An API to try a token on. It refuses as RFC 6750 §3.1 says. */
  async function showCalendar(context: Context) {
    const token = await provider.AccessToken.find(context.get("authorization").replace(/^Bearer /i, ""));
    if (token?.scopes.has("calendar")) {
      context.body = { sub: token.accountId, events: [{ title: "Lunch", at: "12:30" }] };
      return;
    }
    const error = token ? "insufficient_scope" : "invalid_token";
    context.status = token ? 403 : 401;
    context.set("www-authenticate", `Bearer error="${error}"`);
    context.body = { error };
  }

  function addExtraClaims(userinfo: { sub: string }) {
    Object.assign(userinfo, site.store.findPerson(userinfo.sub)?.extra);
  }

  async function readForm(context: Context) {
    const origin = context.get("origin");
    if (origin && origin !== context.URL.origin) context.throw(403, "This form was sent from another site.");
    return new URLSearchParams(await text(context.req));
  }

  return (context: Context, next: () => Promise<unknown>) =>
    route(context, next).catch((error) => {
      const invalid = error instanceof z.ZodError;
      if (!invalid && !error.expose) throw error;
      const expired = error.name === "SessionNotFound" && "This sign-in is over. Start another from the app.";
      context.status = error.status ?? 400;
      context.body = messagePage(
        site,
        "That did not work",
        invalid ? z.prettifyError(error) : expired || error.message,
      );
    });
}
