import { ask, confirm } from "../lib/dialogs.js";
import { input } from "../lib/fields.js";
import { lastUse } from "../lib/format.js";
import { checked, edited } from "../lib/forms.js";
import { list } from "../lib/lists.js";
import { call } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { changeButton, permissionList, permissionsField } from "../lib/roles.js";
import { row } from "../lib/rows.js";
import { reveal } from "../lib/secrets.js";
import { t } from "../lib/text.js";
import { actions, section } from "../lib/views.js";

/** @import { ServiceAccount } from "../lib/objects.js" */

const path = "org/service-accounts";

export default () => section("services", list("services", { path, key: "service_accounts" }, draw), actions(changeButton("new_service.title", create)));

/** @param {ServiceAccount} account */
function draw(account) {
  const about = account.name;
  return row({
    title: account.name,
    details: [permissionList(account.permissions), lastUse(account.last_used_at)],
    actions: [changeButton("edit", () => edit(account), { about }), changeButton("services.rotate", () => rotate(account), { about }), changeButton("delete", () => remove(account), { about, style: "danger" })],
  });
}

/** @param {Promise<Record<string, string>>} answer */
const showCredentials = (answer) => reveal("service_account", answer.then((given) => ["key", "client_id", "client_secret"].map((name) => `${name}=${given[name]}`).join("\n")));

/** @param {Partial<ServiceAccount>} account */
const fieldsOf = async ({ name, permissions }) => [input("name", { value: name }), await permissionsField(permissions)];

const create = async () => showCredentials(ask("new_service", { fields: await fieldsOf({}) }, ({ name }, element) =>
  call("POST", path, { name, permissions: checked(element, "permissions") })));

/** @param {ServiceAccount} account */
async function edit(account) {
  await ask("edit_service", { values: { Name: account.name }, fields: await fieldsOf(account) }, ({ name }, element) =>
    call("PATCH", `${path}/${account.id}`, edited(account, { name, permissions: checked(element, "permissions") })));
  notify(t("edit_service.done"));
}

/** @param {ServiceAccount} account */
const rotate = ({ id, name }) => showCredentials(confirm("rotate_service", { values: { Name: name } }, () => call("POST", `${path}/${id}/rotate`)));

/** @param {ServiceAccount} account */
async function remove({ id, name }) {
  await confirm("delete_service", { values: { Name: name } }, () => call("DELETE", `${path}/${id}`));
  notify(t("delete_service.done"));
}
