import { Problem } from "../lib/api.js";
import { config } from "../lib/config.js";
import { ask, confirm } from "../lib/dialogs.js";
import { $, fill, leave } from "../lib/dom.js";
import { capitalised, date } from "../lib/format.js";
import { onClick } from "../lib/forms.js";
import { call, me } from "../lib/member.js";
import { carryNotice } from "../lib/notices.js";
import { currentUser, rememberOrgs } from "../lib/session.js";

export default function (orgs) {
  const { name, plan, trial_ends_at } = me.org;
  const others = orgs.filter((org) => org.is_active && org.id !== me.org_id);
  const warning = others.length > 0 ? "" : " It is your only organisation, so you cannot sign in until you have another.";
  fill(document, { plan: `${capitalised(plan)} plan${trial_ends_at ? `, until ${date(trial_ends_at)}` : ""}` });

  onClick($("#rename"), rename);
  onClick($("#transfer"), transfer);
  onClick($("#leave"), async () => {
    const question = { title: `Leave ${name}?`, text: `You lose access at once.${warning}`, verb: "Leave" };
    return moveOn(others, await confirm(question, () => call("POST", "org/leave")));
  });
  onClick($("#delete-org"), async () => {
    const question = { title: `Delete ${name}?`, text: `This cannot be undone.${warning}`, verb: "Delete", type: name };
    return moveOn(others, await confirm(question, () => call("DELETE", "org")));
  });
}

function reload(notice) {
  carryNotice(notice);
  return leave("team");
}

async function rename() {
  const { name } = await ask($("#rename-dialog"), { values: { name: me.org.name } }, (values) => call("PATCH", "org", values));
  return reload(`The organisation is now called ${name}.`);
}

async function transfer() {
  const dialog = $("#transfer-dialog");
  const heirs = (await call("GET", "members")).members.filter(({ id }) => id !== me.id);
  if (heirs.length === 0) throw new Problem({ detail: "Invite someone first: the new owner must be a member." });
  $("select", dialog).replaceChildren(new Option("Choose a member", ""));
  for (const { id, name, email } of heirs) $("select", dialog).add(new Option(`${name} (${email})`, id));
  const owner = await ask(dialog, {}, (values) => call("POST", "org/transfer-ownership", values));
  return reload(`${owner.name} is now the owner.`);
}

async function moveOn(others, { message }) {
  rememberOrgs(others);
  const user = await currentUser();
  if (user) return reload(`${message} You are now in ${user.org.name}.`);
  carryNotice(message);
  return leave(others.length > 0 || config.registration === "invite" ? "login" : "signup");
}
