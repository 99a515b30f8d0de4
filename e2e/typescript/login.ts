// Signs in with a client whose types come from the OpenAPI document: node login.js URL EMAIL PASSWORD
import assert from "node:assert/strict";
import createClient from "openapi-fetch";
import type { paths } from "./gatebook.js";

const [baseUrl, email, password] = process.argv.slice(2);
const api = createClient<paths>({ baseUrl });

const refused = await api.POST("/api/v1/auth/login", { body: { email, password: `not ${password}` } });
assert.equal(refused.error?.code, "INVALID_CREDENTIALS");

const { data, error } = await api.POST("/api/v1/auth/login", {
  params: { header: { "Token-Delivery": "body" } },
  body: { email, password },
});
if (error) throw new Error(error.detail);
if ("mfa_required" in data) throw new Error("The account has MFA on.");

const refreshed = await api.POST("/api/v1/auth/refresh", { body: { refresh_token: data.refresh_token } });
const members = await api.GET("/api/v1/auth/members", {
  headers: { Authorization: `Bearer ${refreshed.data?.access_token}` },
  params: { query: { "page[limit]": 1 } },
});
assert(members.data && typeof members.data === "object");
console.log(`${members.data.members[0].email} is ${data.user.role} of ${data.org.name}`);

/** Is never called. It shows that the types are exact enough to refuse mistakes. */
export async function mistakes() {
  // @ts-expect-error The password is required.
  await api.POST("/api/v1/auth/login", { body: { email } });
  // @ts-expect-error There is no such role.
  await api.POST("/api/v1/auth/invitations", { body: { email, role: "owner" } });
  // @ts-expect-error That is another route's code.
  return refused.error?.code === "WRONG_PASSWORD";
}
