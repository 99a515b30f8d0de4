// The frame around the members' pages: navigation, organisation switcher and sign-out.
import { $, $$, el, fill, leave } from "./dom.js";
import { button, onClick } from "./forms.js";
import { badge } from "./lists.js";
import { listAll, me, switchOrg, syncMember } from "./member.js";
import { rememberOrgs, signOut } from "./session.js";

const tests = {
  manager: () => me.role !== "member",
  admin: () => me.role === "admin",
  owner: () => me.is_org_owner,
  "non-owner": () => !me.is_org_owner,
};

export const iAm = (need) => tests[need]();

/** Sends a stranger to sign in. Returns the member's organisations. */
export async function openShell() {
  await syncMember();
  const orgs = await listAll("orgs", "orgs");
  rememberOrgs(orgs.filter((org) => org.is_active));

  fill(document, { org: me.org.name, "own-email": me.email });
  for (const element of $$("[data-needs]")) {
    element.hidden = !iAm(element.dataset.needs);
    if (element.matches("option")) element.disabled = element.hidden; // Safari shows hidden options.
  }
  $(`nav [href="${document.body.dataset.page}"]`).setAttribute("aria-current", "page");
  drawOrgMenu(orgs);
  onClick($("#sign-out"), () => signOut().then(() => leave("login")));
  // If this fails the page stays as it is, and the next action reports the cause.
  document.addEventListener("visibilitychange", () => document.hidden || syncMember().catch(() => {}));
  return orgs;
}

function drawOrgMenu(orgs) {
  const menu = $("#org-menu");
  const close = () => (menu.open = false);
  $("ul", menu).replaceChildren(...orgs.filter((org) => org.is_active).map((org) => {
    const current = org.id === me.org_id;
    const choice = button(org.name, current ? close : () => switchOrg(org));
    if (current) choice.append(badge("Current", "accent"));
    return el("li", {}, choice);
  }));
  menu.hidden = false;
  document.addEventListener("click", ({ target }) => menu.contains(target) || close());
  menu.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    close();
    $("summary", menu).focus();
  });
}
