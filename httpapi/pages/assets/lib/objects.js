// The API's objects, as far as the pages read them.

/**
 * @typedef {"admin" | "manager" | "member"} Role
 * @typedef {{ id: string, name: string, slug: string, plan: string, trial_ends_at: string | null, is_active: boolean, seat_limit: number | null }} Org
 * @typedef {Org & { role: Role, is_org_owner: boolean, blocks_erasure: boolean }} OwnOrg
 * @typedef {{ id: string, email: string, name: string, role: Role, roles: string[], org_id: string, is_org_owner: boolean, department: string | null, is_active: boolean, is_guest: boolean }} Member
 * @typedef {Member & { org: Org, confined: boolean, sso_url: string | null, permissions: string[], locale: string | null, email_verified: boolean, pending_email: string | null, has_password: boolean,
 *   mfa_enabled: boolean, recovery_codes_left: number, default_org_id: string | null, impersonator: string | null, operator?: Operator }} User
 * @typedef {{ name: string, scope: string, impersonation: boolean, plans: Record<string, number> }} Operator Only the console has one.
 * @typedef {{ id: string, email: string, name: string | null, role: Role, roles: string[], department: string | null, status: string, expires_at: string,
 *   mail_status: "queued" | "sent" | "failed" | null }} Invitation
 * @typedef {{ id: string, current: boolean, ip: string | null, user_agent: string | null, last_used_at: string }} Session
 * @typedef {{ id: string, name: string, permissions: string[] | null, expires_at: string | null, last_used_at: string | null }} APIKey
 * @typedef {{ id: string, name: string, created_at: string, last_used_at: string | null }} Passkey
 * @typedef {{ position: number, type: string, time: string, ip: string | null, summary: string, actor_email: string | null, subject_email: string | null,
 *   actor_type: string, via_name: string | null, data: { reason?: string, occurred_at?: string, target?: unknown, metadata?: object } }} AuditEntry
 * @typedef {{ slug: string, name: string, permissions: string[], source: "installation" | "org" }} CustomRole
 * @typedef {{ name: string, description: string | null, built_in: boolean }} Permission
 * @typedef {{ id: string, name: string, permissions: string[], last_used_at: string | null }} ServiceAccount
 * @typedef {{ id: string, domain: string, status: "pending" | "verified", txt_name: string, txt_value: string }} Domain
 * @typedef {{ id: string, type: "oidc" | "saml", name: string, status: "incomplete" | "ready", jit: boolean, default_role: Role,
 *   attributes: Record<string, string> | null, sso_url: string, redirect_uri: string, issuer: string | null, client_id: string | null, acs_url: string,
 *   entity_id: string, sp_metadata_url: string, metadata_url: string | null, idp_entity_id: string | null, certificate_expires_at: string | null }} Connection
 * @typedef {{ time: string, success: boolean, test: boolean, message: string, detail: string | null, email: string | null, received: Record<string, string[]> | null }} Attempt
 * @typedef {{ time: string, method: string, path: string, status: number, message: string | null }} DirectoryRequest
 * @typedef {{ scim_url: string, users: number, groups: number, requests: DirectoryRequest[] }} Directory
 * @typedef {{ require_mfa: boolean, require_sso: boolean, allow_api_keys: boolean, allow_impersonation: boolean,
 *   session_max_age: number | null, session_idle_timeout: number | null }} Policy
 * @typedef {{ token: string, email: string, usable: boolean, account: "none" | "active" | "no_org" | "suspended", email_verified: boolean,
 *   removes_credentials: boolean, has_invitation: boolean }} MailedLink
 * @typedef {{ id: string, client_name: string, verified: boolean, org_name: string, scopes: string[], resources: string[], offline: boolean,
 *   api_access: boolean, created_at: string, last_used_at: string | null }} Grant
 * @typedef {{ code: string, org_id?: string, org_name?: string, sso_url?: string | null }} OrgRefusal
 * @typedef {{ client: { name: string, verified: boolean, host: string }, redirect_host: string, loopback: boolean, user: { id: string, name: string, email: string },
 *   org_id: string, orgs: { id: string, name: string }[], resource: { name: string, uri: string } | null, scopes: { name: string, description: string | null }[],
 *   api_access: boolean, expires_at: string, needs_consent: boolean, refusal: OrgRefusal | null }} ConsentPreview
 * @typedef {{ time: string, position: number | null, status_code: number | null, error: string | null, duration_ms: number }} WebhookAttempt
 * @typedef {{ id: string, url: string, types: string[] | null, status: "active" | "failing" | "paused", position: number, lag: number,
 *   oldest_waiting: string | null, next_attempt_at: string | null, paused_reason: string | null, attempts: WebhookAttempt[] }} Webhook
 * @typedef {{ user: User, org: Org, mfa_required?: boolean, mfa_token?: string }} SignIn
 */

export {};
