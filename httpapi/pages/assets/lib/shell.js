// The frame around the members' pages, and when they are drawn and read again.
import { run } from "./actions.js";
import { withQuery } from "./api.js";
import { $, $$, el } from "./dom.js";
import { readAll } from "./lists.js";
import { live } from "./live.js";
import { access, me, onReload, reload, switchOrg, syncMember } from "./member.js";
import { iMay } from "./roles.js";
import { badge } from "./rows.js";
import { rememberOrgs } from "./session.js";
import { t } from "./text.js";
import { here, onStepThroughHistory } from "./url.js";
import { actions, buttonLink, muted, section, show } from "./views.js";

/** @import { OwnOrg } from "./objects.js" */

/**
 * Sends a stranger to sign in. `draw` runs again whenever the member may do other things than before.
 * @param {() => import("./dom.js").Child[]} draw
 */
export async function memberPage(draw) {
  $("#sign-out").onkeyup = ({ key }) => key === " " && $("#sign-out").click();
  await syncMember();
  const drawAll = () => {
    for (const link of $$("nav [data-needs]")) link.hidden = !iMay(link.dataset.needs ?? "");
    $("#whereabouts").replaceChildren(me.confined ? ownText("org-name", () => me.org.name) : orgMenu(), ownText("muted who", () => me.email));
    show(...draw());
  };
  drawAll();
  access.addEventListener("change", drawAll);
  onStepThroughHistory(drawAll);
  // Two windows side by side are both visible, and a page that Back restores gets no focus.
  for (const event of ["focus", "online", "visibilitychange"]) window.addEventListener(event, () => document.hidden || reload());
}

/**
 * A text that follows the member's record. The header has no room for a failure, which the page below reports.
 * @type {(style: string, text: () => string) => HTMLElement}
 */
function ownText(style, text) {
  const element = el("span", { class: style }, text());
  onReload(element, (synced) => synced.then(() => (element.textContent = text())));
  return element;
}

/** What stands in for the account's own settings, which a session from an organisation's provider cannot reach. */
export const confinedNote = () => me.impersonator ? section("impersonated", muted(t("impersonated.limits"))) : section("confined",
  muted(t("confined.who", { Name: me.name, Email: me.email, Org: me.org.name })),
  actions(buttonLink("confined.sign_in", withQuery("magic-link", { return_to: here() }), "")),
);

function orgMenu() {
  const choices = live(() => readAll("orgs"), (/** @type {OwnOrg[]} */ orgs) => {
    const open = orgs.filter((org) => org.is_active);
    rememberOrgs(open);
    return [el("ul", {}, ...open.map((org) => el("li", {}, choice(org))))];
  });
  const name = ownText("name", () => me.org.name);
  const menu = el("details", { class: "menu", id: "org-menu" }, el("summary", {}, el("span", { class: "unseen" }, t("shell.org"), " "), name), choices);

  /** @param {OwnOrg} org */
  function choice(org) {
    const current = org.id === me.org_id;
    const element = el("button", { type: "button" }, org.name, current && badge(t("orgs.current"), "accent"));
    element.onclick = () => (current ? (menu.open = false) : run(element, () => switchOrg(org)));
    return element;
  }

  document.onclick = ({ target }) => void (menu.open &&= target instanceof Node && menu.contains(target));
  menu.onkeydown = ({ key }) => {
    if (key !== "Escape") return;
    menu.open = false;
    $("summary", menu).focus();
  };
  return menu;
}
