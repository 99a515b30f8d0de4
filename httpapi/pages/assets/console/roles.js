// The application's permissions, and the roles that every organisation is offered.
import { Problem } from "../lib/api.js";
import { ask, confirm } from "../lib/dialogs.js";
import { checkboxes, input } from "../lib/fields.js";
import { checked } from "../lib/forms.js";
import { list } from "../lib/lists.js";
import { changeButton, describePermission, permissionList, permissionsField, readPermissions, readRoles } from "../lib/roles.js";
import { badge, row } from "../lib/rows.js";
import { t } from "../lib/text.js";
import { actions, heading, section } from "../lib/views.js";
import { remedy } from "./obstacles.js";

/**
 * @import { CustomRole } from "../lib/objects.js"
 * @typedef {import("../lib/objects.js").Permission & { roles: string[] }} Permission
 */

export default () => [
  heading("catalogue"),
  section("offered_roles", list("roles", { path: "roles" }, drawRole), actions(changeButton("new_role.title", createRole))),
  section("all_permissions", list("all_permissions", { path: "permissions" }, drawPermission), actions(changeButton("new_permission.title", createPermission))),
];

/** @type {(kind: string, name: string, body: object) => Promise<void>} */
const save = (kind, name, body) => remedy("PUT", `${kind}/${encodeURIComponent(name.trim())}`, "console.saved", body)();

/** @param {CustomRole} role */
function drawRole({ slug, name, permissions }) {
  const [values, about] = [{ Name: name }, name];
  const edit = async () => ask("edit_role", { values, fields: [input("name", { value: name }), await permissionsField(permissions)] }, (entries, element) =>
    save("roles", slug, { name: entries.name, permissions: checked(element, "permissions") }));
  const remove = () => confirm("delete_offered_role", { values, type: slug }, remedy("DELETE", `roles/${slug}`, "delete_role.done"));
  return row({ title: name, details: [slug, permissionList(permissions)], actions: [changeButton("edit", edit, { about }), changeButton("delete", remove, { about, style: "danger" })] });
}

const createRole = async () => ask("new_role", { fields: [input("name"), input("slug", { hint: t("new_role.slug_hint") }), await permissionsField()] }, async ({ name, slug }, element) => {
  // The API would replace that role, and so change what its holders may do.
  if ((await readRoles()).some((role) => role.slug === slug.trim())) throw new Problem("ROLE_EXISTS");
  await save("roles", slug, { name, permissions: checked(element, "permissions") });
});

/** @param {Partial<Permission>} permission */
const permissionFields = ({ description, roles = [] }) => [
  input("description", { value: description, optional: true }),
  checkboxes("holders", ["manager", "member"].map((value) => ({ value, label: t(`role.${value}`), note: null })), roles),
];

/** @type {(name: string, description: string, element: HTMLFormElement) => Promise<void>} */
const savePermission = (name, description, element) => save("permissions", name, { description, roles: checked(element, "holders") });

/** @param {Permission} permission */
function drawPermission(permission) {
  const { name: about, roles, built_in } = permission;
  const values = { Name: about };
  const edit = () => ask("edit_role", { values, fields: permissionFields(permission) }, ({ description }, element) => savePermission(about, description, element));
  const remove = () => confirm("delete_permission", { values, type: about }, remedy("DELETE", `permissions/${encodeURIComponent(about)}`, "delete_permission.done"));
  return row({
    title: about,
    badges: [built_in && badge(t("all_permissions.built_in"))],
    details: [describePermission(permission), t("all_permissions.held", { Roles: roles.map((role) => t(`role.${role}`)).join(", ") })],
    actions: built_in ? [] : [changeButton("edit", edit, { about }), changeButton("delete", remove, { about, style: "danger" })],
  });
}

const createPermission = () => ask("new_permission", { fields: [input("name", { hint: t("new_permission.name_hint") }), ...permissionFields({})] }, async ({ name, description }, element) => {
  if ((await readPermissions()).some((known) => known.name === name.trim())) throw new Problem("VALIDATION_ERROR", { errors: [{ field: "name", code: "taken" }] });
  await savePermission(name, description, element);
});
