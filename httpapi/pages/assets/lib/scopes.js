// Says what an application may do.
import { el } from "./dom.js";
import { hasText, t } from "./text.js";

/** @type {(text: string, detail?: string | false | null) => HTMLElement} */
const item = (text, detail) => el("li", {}, text, detail && el("span", { class: "hint" }, detail));

/**
 * OpenID's scopes have messages. The others are permissions, which the operator has described.
 * @param {{ scopes: { name: string, description?: string | null }[], resources: { name: string, uri: string }[], api_access: boolean }} access
 */
export function powersOf({ scopes, resources, api_access }) {
  const isStandard = (/** @type {{ name: string }} */ { name }) => hasText(`consent.scope.${name}`);
  return [
    api_access && item(t("consent.api_access")),
    ...resources.map(({ name, uri }) => item(t("consent.resource", { Name: name }), uri !== name && uri)),
    ...scopes.filter((scope) => !isStandard(scope)).map(({ name, description }) => item(description || name, description && name)),
    ...scopes.filter(isStandard).map(({ name }) => item(t(`consent.scope.${name}`))),
  ].filter(Boolean);
}
