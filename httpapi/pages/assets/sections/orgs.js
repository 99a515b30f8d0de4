import { ask } from "../lib/dialogs.js";
import { $ } from "../lib/dom.js";
import { button, onClick } from "../lib/forms.js";
import { badge, roleBadge, row } from "../lib/lists.js";
import { call, me, switchOrg } from "../lib/member.js";
import { notify } from "../lib/notices.js";

export default function (orgs) {
  draw(orgs);
  if (!$("#new-org")) return;
  onClick($("#new-org"), async () => switchOrg(await ask($("#org-dialog"), {}, (values) => call("POST", "orgs", values))));
}

function draw(orgs) {
  const makeDefault = async (org) => {
    Object.assign(me, await call("PUT", "me", { default_org_id: org.id }));
    draw(orgs);
    notify(`${org.name} now opens when you sign in.`);
  };
  $("#orgs").replaceChildren(...orgs.map((org) => {
    const [current, isDefault] = [org.id === me.org_id, org.id === me.default_org_id];
    return row({
      title: org.name,
      avatar: true,
      badges: [roleBadge(org), !org.is_active && badge("Deactivated", "warn")],
      details: [current && "Current", isDefault && "Default"],
      actions: [
        org.is_active && !isDefault && orgs.length > 1 && button("Make default", () => makeDefault(org), { about: org.name }),
        org.is_active && !current && button("Switch", () => switchOrg(org), { about: org.name }),
      ],
    });
  }));
}
