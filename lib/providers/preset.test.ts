import Dropbox from "@auth/core/providers/dropbox";
import Keycloak from "@auth/core/providers/keycloak";
import Spotify from "@auth/core/providers/spotify";
import { expect, test } from "vitest";
import { StandIn } from "@/lib/dev/stand-ins/engine";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useStandIn } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { expireTokens, useRerouted } from "@/tools/testing/built-in";

class SpotifyStandIn extends StandIn {
  id = "spotify";
  label = "Spotify";
  urls = {
    issuer: "https://accounts.spotify.com",
    authorize: "https://accounts.spotify.com/authorize",
    token: "https://accounts.spotify.com/api/token",
    userinfo: "https://api.spotify.com/v1/me",
  };

  profile({ sub, name, email, picture }, { scopes }) {
    const address = scopes.includes("user-read-email") && { email };
    return { id: sub, display_name: name, images: [{ url: picture }], country: "SE", ...address };
  }
}

// Its preset fetches the profile itself, by POST, and must ask for a refresh token.
class DropboxStandIn extends StandIn {
  id = "dropbox";
  label = "Dropbox";
  urls = {
    issuer: "https://www.dropbox.com",
    authorize: "https://www.dropbox.com/oauth2/authorize",
    token: "https://api.dropboxapi.com/oauth2/token",
  };

  addRoutes() {
    this.route("userinfo", "POST", "https://api.dropboxapi.com/2/users/get_current_account", (call) => {
      const { sub, name, email, picture } = this.personOf(this.grantOf(call));
      return {
        body: { account_id: sub, name: { display_name: name }, email, profile_photo_url: picture, country: "SE" },
      };
    });
  }

  isOffline({ request }) {
    return request.token_access_type === "offline";
  }
}

const settings = { CLAIMS: "country" };
const plain = { kind: "oauth2", pkce: "required" };
const kinds = {
  spotify: () => useRerouted(new SpotifyStandIn(plain), settings),
  dropbox: () => useRerouted(new DropboxStandIn(plain), settings),
  keycloak: () => useStandIn("keycloak", { pkce: "required" }, settings),
};

test.each(Object.keys(kinds))("the preset for %s gets claims, tokens and refresh", async (id) => {
  useConfig({ presets: [Spotify, Dropbox, Keycloak] });
  const standIn = await kinds[id]();
  const person = makePerson({ country: "SE" });
  const { user, claims } = await (await signedInBrowser(standIn, person)).session();
  const { name, email, picture, country } = person;
  for (const [claim, value] of Object.entries({ name, email, picture, country })) {
    expect(claims[`urn:${id}:${claim}`]).toBe(value);
  }

  await expireTokens(standIn, user.id);
  expect(standIn.accepts((await getAccessToken(user.id, id)).accessToken)).toBe(true);
});

test("the owner's options to a preset win", async () => {
  const authorization = { params: { scope: "openid groups", kc_idp_hint: "staff" } };
  useConfig({ presets: [(options) => Keycloak({ ...options, id: "single-sign-on", authorization })] });
  const { id } = await useStandIn("single_sign_on");
  expect((await new TestBrowser().post("/sign-in/start", { provider: id })).query).toMatchObject(authorization.params);
});

test("an error that a preset takes for a profile signs nobody in", async () => {
  const profile = (answer) => ({ id: String(answer.account_id) });
  useConfig({ presets: [Spotify, (options) => Dropbox({ ...options, profile })] });
  for (const id of ["spotify", "dropbox"]) {
    const standIn = await kinds[id]();
    standIn.next("userinfo", { status: 200, body: { message: "slow down" } });
    expect((await new TestBrowser().signIn(standIn)).query.error).toBe("provider_error");
  }
});
