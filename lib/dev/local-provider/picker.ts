import type { KoaContextWithOIDC as Context, Provider } from "oidc-provider";
import { editorPage, pickerPage } from "./pages";
import { type Person, personSchema } from "./people";
import type { Site } from "./site";

/** The one scope that a person may untick. */
const optionalScope = "calendar";

/** Shows the people to pick from, or with `?edit=<sub>` one person's form (a blank `sub` for a new person). */
export async function showPicker(site: Site, provider: Provider, context: Context) {
  const { params } = await provider.interactionDetails(context.req, context.res);
  const optional = scopesOf(params).filter((scope) => scope === optionalScope);
  const edit = context.URL.searchParams.get("edit");
  context.body =
    edit === null
      ? pickerPage(site, optional)
      : editorPage(site, site.store.findPerson(edit) ?? personSchema.parse({}), optional);
}

/** Takes either form: `cancel`, `person=<sub>` or an edited person, and a `scope` for each one left ticked. */
export async function submitPicker(site: Site, provider: Provider, context: Context, form: URLSearchParams) {
  const interaction = await provider.interactionDetails(context.req, context.res);

  if (form.has("cancel")) {
    interaction.result = { error: "access_denied", error_description: "The person cancelled." };
  } else {
    const person = form.has("person") ? site.store.findPerson(form.get("person")) : savePerson(site, form);
    if (!person) return context.throw(400, "This provider has no such person.");

    const grant = new provider.Grant({ accountId: person.sub, clientId: String(interaction.params.client_id) });
    for (const scope of scopesOf(interaction.params)) {
      if (scope === optionalScope && !form.getAll("scope").includes(scope)) grant.rejectOIDCScope(scope);
      else grant.addOIDCScope(scope);
    }
    interaction.result = {
      login: { accountId: person.sub },
      select_account: {},
      consent: { grantId: await grant.save() },
    };

    // oidc-provider would first sign the earlier person out, of the app too, in the middle of linking this one.
    if (interaction.session && interaction.session.accountId !== person.sub) {
      interaction.session = undefined;
      context.cookies.set(provider.cookieName("session"), null, { signed: true });
    }
  }

  await interaction.persist();
  context.status = 303;
  context.redirect(interaction.returnTo);
}

export function savePerson({ store }: Site, form: URLSearchParams): Person {
  return store.savePerson({
    ...Object.fromEntries(form),
    emailVerified: form.has("emailVerified"),
    groups: (form.get("groups") ?? "")
      .split(",")
      .map((group) => group.trim())
      .filter(Boolean),
  });
}

function scopesOf(params: Record<string, unknown>) {
  return String(params.scope ?? "").split(" ");
}
