import { Problem } from "../lib/api.js";
import { ask, confirm } from "../lib/dialogs.js";
import { input } from "../lib/fields.js";
import { checked } from "../lib/forms.js";
import { list } from "../lib/lists.js";
import { call, read } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { changeButton, permissionList, permissionsField, readRoles } from "../lib/roles.js";
import { badge, row } from "../lib/rows.js";
import { t } from "../lib/text.js";
import { actions, section, warning } from "../lib/views.js";

/** @import { CustomRole } from "../lib/objects.js" */

export default () => section("roles", list("roles", { path: "roles" }, draw), actions(changeButton("new_role.title", create)));

/** @param {CustomRole} role */
const draw = (role) => row({
  title: role.name,
  badges: [role.source !== "org" && badge(t("roles.shared"))],
  details: [role.slug, permissionList(role.permissions)],
  actions: role.source === "org" ? [changeButton("edit", () => edit(role), { about: role.name }), changeButton("delete", () => remove(role), { about: role.name, style: "danger" })] : [],
});

/** @type {(slug: string, name: string, element: HTMLFormElement) => Promise<unknown>} */
const save = (slug, name, element) => call("PUT", `roles/${encodeURIComponent(slug)}`, { name, permissions: checked(element, "permissions") });

/** @param {string} slug */
async function holders(slug) {
  const { total } = await read("members", { role: slug, "page[limit]": 1 });
  return total > 0 && warning(t("roles.holders", { Count: total }));
}

async function create() {
  const fields = [input("name"), input("slug", { hint: t("new_role.slug_hint") }), await permissionsField()];
  await ask("new_role", { fields }, async ({ name, slug }, element) => {
    // The API would replace that role, and so change what its holders may do.
    if ((await readRoles()).some((role) => role.slug === slug.trim())) throw new Problem("ROLE_EXISTS");
    await save(slug.trim(), name, element);
  });
  notify(t("roles.saved"));
}

/** @param {CustomRole} role */
async function edit({ slug, name, permissions }) {
  const fields = [input("name", { value: name }), ...(await Promise.all([permissionsField(permissions), holders(slug)]))];
  await ask("edit_role", { values: { Name: name }, fields }, (entries, element) => save(slug, entries.name, element));
  notify(t("roles.saved"));
}

/** @param {CustomRole} role */
async function remove({ slug, name }) {
  await confirm("delete_role", { values: { Name: name }, fields: [await holders(slug)] }, () => call("DELETE", `roles/${slug}`));
  notify(t("delete_role.done"));
}
