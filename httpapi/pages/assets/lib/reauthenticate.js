// Asks for a new sign-in without leaving the page, for the routes that need a recent one.
import { request, withQuery } from "./api.js";
import { passChallenge } from "./codes.js";
import { ask } from "./dialogs.js";
import { $ } from "./dom.js";
import { passkeysWork, signInWithPasskey } from "./webauthn.js";

export async function reauthenticate(me) {
  const dialog = $("#reauth-dialog");
  const [{ sessions }, passkeys] = await Promise.all([request("GET", "sessions?page[limit]=200"), request("GET", "passkeys")]);
  $("[name=way]", dialog).hidden = !passkeysWork || passkeys.total === 0;
  $("a", dialog).href = withQuery("login", { prompt: "login", return_to: document.body.dataset.page });

  const { user } = await ask(dialog, { values: { email: me.email } }, async ({ way, password }) =>
    way === "passkey" ? signInWithPasskey() : passChallenge(await request("POST", "login", { email: me.email, password, org_id: me.org_id })),
  );
  if (user.id !== me.id) return;
  if (user.org_id !== me.org_id) await request("POST", "org/switch", { org_id: me.org_id });

  // The new session has replaced the old one's cookies. If ending that fails, it merely stays in the list.
  const replaced = sessions.find((session) => session.current);
  if (replaced) await request("DELETE", `sessions/${replaced.id}`).catch(() => {});
}
