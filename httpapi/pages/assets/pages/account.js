import { showView } from "../lib/dom.js";
import { openShell } from "../lib/shell.js";
import address from "../sections/address.js";
import orgs from "../sections/orgs.js";
import ownData from "../sections/own-data.js";
import profile from "../sections/profile.js";

export default async function () {
  orgs(await openShell());
  profile();
  address();
  ownData();
  showView("main");
}
