import { ask, confirm } from "../lib/dialogs.js";
import { $ } from "../lib/dom.js";
import { date, device, lastUse } from "../lib/format.js";
import { button, onClick } from "../lib/forms.js";
import { row, showList } from "../lib/lists.js";
import { call } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { createPasskey, passkeysWork } from "../lib/webauthn.js";

export default function () {
  onClick($("#add-passkey"), add).parentElement.hidden = !passkeysWork;
  $("#no-passkeys").hidden = passkeysWork;
  return show();
}

const show = () => showList($("#passkeys"), { path: "passkeys" }, (passkey) => row({
  title: passkey.name,
  details: [`Added ${date(passkey.created_at)}`, lastUse(passkey.last_used_at)],
  actions: [
    button("Rename", () => rename(passkey), { about: passkey.name }),
    button("Remove", () => remove(passkey), { about: passkey.name, style: "danger" }),
  ],
}));

const askForName = (title, name, action) => ask($("#passkey-dialog"), { texts: { title }, values: { name } }, action);

async function add() {
  await askForName("Add a passkey", device(navigator.userAgent), async ({ name }) => {
    const { publicKey, ceremony_token } = await call("POST", "passkeys/register/begin");
    await call("POST", "passkeys/register/finish", { ceremony_token, name, credential: await createPasskey(publicKey) });
  });
  notify("The passkey is added.");
  await show();
}

async function rename({ id, name }) {
  await askForName("Rename the passkey", name, (values) => call("PATCH", `passkeys/${id}`, values));
  await show();
}

async function remove({ id, name }) {
  const question = { title: `Remove ${name}?`, text: "It will no longer sign you in.", verb: "Remove" };
  notify((await confirm(question, () => call("DELETE", `passkeys/${id}`))).message);
  await show();
}
