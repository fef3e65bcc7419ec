import { readFileSync } from "node:fs";
import { eventTypes } from "./events";
import { type Html, html, trusted } from "./html";
import { labelOf, type Person } from "./people";
import { colours, picturePath } from "./picture";
import type { Site } from "./site";

const style = trusted(readFileSync(new URL("style.css", import.meta.url), "utf8"));

export function pickerPage(site: Site, optionalScopes: string[]) {
  const rows = site.store.state.people.map(
    (person) => html`<li>
      <button class="person" name="person" value="${person.sub}">
        <span class="hidden">Continue as</span> ${summary(person)}
      </button>
      ${editLink(person)}
    </li>`,
  );
  return page(
    site,
    `Sign in with ${site.name}`,
    html`<p>Pick a made-up person. Nothing here leaves your machine.</p>
    <form method="post">
      ${scopeBoxes(optionalScopes)}
      <ul>${rows}</ul>
      <div class="actions">
        <a class="button" href="?edit=">Add a person</a>
        <button name="cancel">Cancel</button>
      </div>
    </form>`,
  );
}

/** With `optionalScopes` the form is part of a sign-in, and without them of the switches page. */
export function editorPage(site: Site, person: Person, optionalScopes?: string[]) {
  const field = (name: string, label: string, value: string, hint?: string) =>
    html`<label>${label} ${hint && html`<small>${hint}</small>`}<input name="${name}" value="${value}"></label>`;
  const pictures = [...colours, "none"].map(
    (colour) => html`<option ${colour === person.picture && "selected"}>${colour}</option>`,
  );
  return page(
    site,
    site.store.findPerson(person.sub) ? `Edit ${labelOf(person)}` : "Add a person",
    html`<p>What you leave blank, the provider does not send.</p>
    <form method="post" autocomplete="off">
      <input type="hidden" name="sub" value="${person.sub}">
      <div class="fields">
        ${field("name", "Name", person.name)}
        ${field("username", "User name", person.username)}
        ${field("email", "Address", person.email)}
        ${checkbox("emailVerified", "on", "Verified", person.emailVerified)}
        <label>Picture <select name="picture">${pictures}</select></label>
        ${field("locale", "Locale", person.locale)}
        ${field("department", "Department", person.department)}
        ${field("groups", "Groups", person.groups.join(", "), "with commas between")}
        ${field("hometown", "Hometown", person.hometown)}
        ${field("mood", "Mood", person.mood)}
      </div>
      ${optionalScopes && scopeBoxes(optionalScopes)}
      <div class="actions">
        <button class="primary">${optionalScopes ? "Save and continue" : "Save"}</button>
        <a class="button" href="?">Back</a>
      </div>
    </form>`,
  );
}

export function switchesPage(site: Site, notice: string) {
  const grants = site.store.list("Grant");
  const rows = site.store.state.people.map((person) => {
    const name = html`<span class="hidden">${labelOf(person)}</span>`;
    const count = grants.filter((grant) => grant.accountId === person.sub).length;
    return html`<li class="wraps">
      <span class="person">${summary(person)}</span>
      <span class="actions">
        <button name="revoke" value="${person.sub}" ${count === 0 && "disabled"}>Revoke grants (${count}) ${name}</button>
        <button name="signOut" value="${person.sub}">Sign out ${name}</button>
        ${editLink(person)}
      </span>
    </li>`;
  });
  const people = site.store.state.people.map(
    (person) => html`<option value="${person.sub}">${labelOf(person)}</option>`,
  );
  const inDirectory = site.store.state.people
    .filter(({ email }) => email)
    .map(({ sub, email }) =>
      checkbox("active", sub, `${email} is active`, !site.store.state.deactivated.includes(sub)),
    );
  const events = Object.keys(eventTypes).map((label) => html`<button name="event" value="${label}">${label}</button>`);
  return page(
    site,
    `Switches of ${site.name}`,
    html`<p>Make this provider misbehave, and watch what the app does.</p>
    ${notice && html`<p class="notice" role="status">${notice}</p>`}
    <form method="post" action="/">
      <label>Token lifetime <small>in seconds, for new access tokens</small>
        <input name="tokenLifetime" type="number" min="1" max="86400" required value="${site.switches.tokenLifetime}">
      </label>
      ${checkbox("outage", "on", "Outage: answer 503 to everything", site.switches.outage)}
      <div class="actions"><button class="primary">Set switches</button></div>
    </form>
    <h2>People</h2>
    <form method="post" action="/">
      <ul>${rows}</ul>
      <a class="button" href="?edit=">Add a person</a>
    </form>
    <h2>Security events</h2>
    <p>Tell the app at once, then reload it. Before "Claims changed", edit the person's department or groups.</p>
    <form method="post" action="/">
      <label>About <select name="about">${people}</select></label>
      <div class="actions">${events}</div>
    </form>
    <h2>Directory</h2>
    <p>Send the people and their groups to an organization by SCIM. Untick a person to deactivate them.</p>
    <form method="post" action="/" autocomplete="off">
      <label>Directory token <small>from the organization's Directory tab</small>
        <input name="directoryToken" required value="${site.store.state.directoryToken}">
      </label>
      ${inDirectory}
      <div class="actions"><button class="primary">Sync directory</button></div>
    </form>`,
  );
}

/** `form` is oidc-provider's, with the id `op.logoutForm`. The buttons go inside it. */
export function signOutPage(site: Site, form: string) {
  return page(
    site,
    `Sign out of ${site.name} too?`,
    html`${trusted(form.replace("</form>", ""))}
      <div class="actions">
        <button class="primary" name="logout" value="yes">Sign out</button>
        <button>Stay signed in</button>
      </div>
    </form>`,
  );
}

export function messagePage(site: Site, title: string, message: string) {
  return page(site, title, html`<p>${message}</p>`);
}

function summary(person: Person) {
  const picture = picturePath(person);
  const address = person.email ? person.email + (person.emailVerified ? "" : " (not verified)") : "No address";
  return html`${picture ? html`<img src="${picture}" alt="">` : html`<span class="no-picture"></span>`}
    <span><strong>${labelOf(person)}</strong> <small>${address}</small></span>`;
}

function editLink(person: Person) {
  return html`<a class="edit" href="?edit=${encodeURIComponent(person.sub)}"
    >Edit <span class="hidden">${labelOf(person)}</span></a>`;
}

function scopeBoxes(scopes: string[]) {
  return scopes.map((scope) => checkbox("scope", scope, `Let the app see the ${scope}`, true));
}

function checkbox(name: string, value: string, label: string, checked: boolean) {
  return html`<label class="check">
    <input type="checkbox" name="${name}" value="${value}" ${checked && "checked"}> ${label}
  </label>`;
}

export function page(site: Pick<Site, "name" | "appUrl">, title: string, content: Html) {
  return html`<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <link rel="icon" href="${picturePath({ name: site.name, picture: "slate" })}">
  <title>${title}</title>
  <style>${style}</style>
</head>
<body>
  <header><strong>${site.name}</strong> <small>a provider for development</small></header>
  <main><h1>${title}</h1>${content}</main>
  <footer><a href="${site.appUrl}">The app</a> ${"switches" in site && html`<a href="/">Switches</a>`}</footer>
</body>
</html>`.text;
}
