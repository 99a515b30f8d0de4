import { ask, confirm } from "../lib/dialogs.js";
import { $ } from "../lib/dom.js";
import { date, lastUse } from "../lib/format.js";
import { button, onClick } from "../lib/forms.js";
import { badge, row, showList } from "../lib/lists.js";
import { call } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { showSecret } from "../lib/secrets.js";

const day = 24 * 60 * 60 * 1000;

export default function () {
  onClick($("#add-key"), create);
  return show();
}

const show = () => showList($("#keys"), { path: "api-keys", key: "api_keys" }, (key) => {
  const expired = key.expires_at && new Date(key.expires_at) < Date.now();
  return row({
    title: key.name,
    badges: [expired && badge("Expired", "warn")],
    details: [key.expires_at ? `${expired ? "Expired" : "Expires"} ${date(key.expires_at)}` : "Never expires", lastUse(key.last_used_at)],
    actions: [button("Revoke", () => revoke(key), { about: key.name, style: "danger" })],
  });
});

async function create() {
  const { key } = await ask($("#key-dialog"), {}, ({ name, days }) =>
    call("POST", "api-keys", { name, expires_at: days ? new Date(Date.now() + days * day) : null }),
  );
  await showSecret({ title: "Save your API key", text: "Send it as a bearer token. It is not shown again.", secret: key, file: "api-key.txt" });
  await show();
}

async function revoke({ id, name }) {
  const question = { title: `Revoke ${name}?`, text: "Whatever uses this key stops working at once.", verb: "Revoke" };
  notify((await confirm(question, () => call("DELETE", `api-keys/${id}`))).message);
  await show();
}
