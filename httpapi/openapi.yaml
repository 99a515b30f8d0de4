openapi: 3.0.3
info:
  title: Gatebook
  version: "1"
  license: {name: Apache-2.0}
  description: |
    Accounts, organisations, sessions and their history.

    - Bodies are UTF-8 JSON of at most 64 KiB. Unknown fields are ignored, names and addresses are trimmed, and an
      optional field that is left empty counts as null. A trailing slash changes nothing.
    - Answers may gain fields. Ids are UUIDs, and times are RFC 3339 in UTC.
    - Errors are `application/problem+json` with a stable `code`. Each route lists its own.
    - A request that changes something is refused if its `Origin` is not an allowed one.

    To try a route here, call `/login` or `/register` and paste the `access_token` under **Authorize**.
servers:
  - url: /
tags:
  - {name: Signing in, description: Ways to get a session.}
  - {name: Sessions, description: "Keeping, checking and ending it."}
  - {name: Account, description: One's own record.}
  - {name: MFA, description: One-time codes.}
  - {name: Passkeys, description: WebAuthn with discoverable credentials.}
  - {name: API keys, description: Bearer tokens for programs.}
  - {name: Members, description: The people in the token's organisation.}
  - {name: Invitations, description: Bringing people in.}
  - {name: Organisations, description: Tenants and their history.}
  - {name: Operator, description: "For whoever runs Gatebook. Without GATEBOOK_ADMIN_TOKENS these routes answer 404."}
  - {name: Node, description: Probes and keys.}
security:
  - bearer: []
  - accessCookie: []

paths:
  /api/v1/auth/register:
    post:
      operationId: register
      tags: [Signing in]
      summary: Make an account and its organisation
      description: >-
        The caller becomes owner and admin. A link to verify the address is mailed, and nothing waits for it.
      security: []
      parameters:
        - {$ref: "#/components/parameters/TokenDelivery"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/RegisterRequest"}}
      responses:
        "201": {$ref: "#/components/responses/SignIn"}
        "403":
          description: "CROSS_SITE_REQUEST, REGISTRATION_DISABLED"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [CROSS_SITE_REQUEST, REGISTRATION_DISABLED]}}
        "409":
          description: "REGISTRATION_FAILED"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [REGISTRATION_FAILED]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/login:
    post:
      operationId: login
      tags: [Signing in]
      summary: Sign in with a password
      description: "A wrong password, an unknown address and an account that cannot sign in all get the same answer."
      security: []
      parameters:
        - {$ref: "#/components/parameters/TokenDelivery"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/LoginRequest"}}
          application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/LoginRequest"}}
      responses:
        "200": {$ref: "#/components/responses/SignInOrChallenge"}
        "401":
          description: "INVALID_CREDENTIALS"
          headers: {WWW-Authenticate: {$ref: "#/components/headers/WWW-Authenticate"}}
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVALID_CREDENTIALS]}}
        "403": {$ref: "#/components/responses/CrossSite"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/google:
    post:
      operationId: loginWithGoogle
      tags: [Signing in]
      summary: Sign in with a Google ID token
      description: >-
        Finds the account by Google's subject, else links it by address, else makes an account and an organisation.
      security: []
      parameters:
        - {$ref: "#/components/parameters/TokenDelivery"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/GoogleRequest"}}
      responses:
        "200": {$ref: "#/components/responses/SignInOrChallenge"}
        "400":
          description: "GOOGLE_OAUTH_DISABLED, ORG_NAME_REQUIRED, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [GOOGLE_OAUTH_DISABLED, ORG_NAME_REQUIRED, BAD_REQUEST]}}
        "401":
          description: "INVALID_GOOGLE_TOKEN, EMAIL_NOT_VERIFIED, ACCOUNT_DEACTIVATED, GOOGLE_ACCOUNT_CONFLICT"
          headers: {WWW-Authenticate: {$ref: "#/components/headers/WWW-Authenticate"}}
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVALID_GOOGLE_TOKEN, EMAIL_NOT_VERIFIED, ACCOUNT_DEACTIVATED, GOOGLE_ACCOUNT_CONFLICT]}}
        "403":
          description: "CROSS_SITE_REQUEST, REGISTRATION_DISABLED"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [CROSS_SITE_REQUEST, REGISTRATION_DISABLED]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/email-verification:
    post:
      operationId: requestVerification
      tags: [Signing in]
      summary: Mail a link that proves an address
      description: "A new address gets a link to sign up, and an unverified account one to verify. Both last 24 hours."
      security: []
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/EmailRequest"}}
      responses:
        "200": {$ref: "#/components/responses/Mailed"}
        "403": {$ref: "#/components/responses/CrossSite"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/signup:
    post:
      operationId: signup
      tags: [Signing in]
      summary: Make a verified account from a mailed link
      description: >-
        Names that are left out come from the address. Someone with no organisation left gets their account back, after
        its MFA challenge if it has one.
      security: []
      parameters:
        - {$ref: "#/components/parameters/TokenDelivery"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/SignupRequest"}}
      responses:
        "200": {$ref: "#/components/responses/Challenge"}
        "201": {$ref: "#/components/responses/SignIn"}
        "400":
          description: "INVALID_EMAIL_TOKEN, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVALID_EMAIL_TOKEN, BAD_REQUEST]}}
        "403":
          description: "CROSS_SITE_REQUEST, REGISTRATION_DISABLED"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [CROSS_SITE_REQUEST, REGISTRATION_DISABLED]}}
        "409":
          description: "REGISTRATION_FAILED"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [REGISTRATION_FAILED]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/magic-link:
    post:
      operationId: requestMagicLink
      tags: [Signing in]
      summary: Mail a sign-in link
      description: The link lasts 15 minutes. Every address gets the same answer.
      security: []
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/EmailRequest"}}
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "403": {$ref: "#/components/responses/CrossSite"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/magic-link/verify:
    post:
      operationId: loginWithMagicLink
      tags: [Signing in]
      summary: Sign in with a mailed link
      security: []
      parameters:
        - {$ref: "#/components/parameters/TokenDelivery"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/TokenRequest"}}
      responses:
        "200": {$ref: "#/components/responses/SignInOrChallenge"}
        "400":
          description: "INVALID_EMAIL_TOKEN, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVALID_EMAIL_TOKEN, BAD_REQUEST]}}
        "403": {$ref: "#/components/responses/CrossSite"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/forgot-password:
    post:
      operationId: forgotPassword
      tags: [Signing in]
      summary: Mail a link to reset the password
      security: []
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/EmailRequest"}}
          application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/EmailRequest"}}
      responses:
        "200": {$ref: "#/components/responses/ResetMailed"}
        "403": {$ref: "#/components/responses/CrossSite"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/reset-password:
    post:
      operationId: resetPassword
      tags: [Signing in]
      summary: Set a password with a mailed link
      description: Ends every session and API key. MFA stays on.
      security: []
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/ResetPasswordRequest"}}
          application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/ResetPasswordRequest"}}
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "400":
          description: "INVALID_RESET_TOKEN, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVALID_RESET_TOKEN, BAD_REQUEST]}}
        "403": {$ref: "#/components/responses/CrossSite"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/refresh:
    post:
      operationId: refresh
      tags: [Sessions]
      summary: Trade the refresh token for new tokens
      description: >-
        Each use replaces the refresh token. A replaced one that comes back after the grace period ends the session.
      security: [{}, {refreshCookie: []}]
      parameters:
        - {name: org_id, in: query, schema: {type: string, format: uuid}, description: As in the body.}
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/RefreshRequest"}}
          application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/RefreshRequest"}}
      responses:
        "200": {$ref: "#/components/responses/SignIn"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/CrossSite"}
        "404":
          description: "ORG_NOT_FOUND"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [ORG_NOT_FOUND]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/logout:
    post:
      operationId: logout
      tags: [Sessions]
      summary: End this session
      description: "Takes the access token, else the refresh token. Clears the cookies, on a 401 too."
      security: [{}, {bearer: []}, {accessCookie: []}, {refreshCookie: []}]
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/LogoutRequest"}}
          application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/LogoutRequest"}}
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "401":
          description: "AUTHENTICATION_FAILED"
          headers: {WWW-Authenticate: {$ref: "#/components/headers/WWW-Authenticate"}}
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [AUTHENTICATION_FAILED]}}
        "403": {$ref: "#/components/responses/ChangeNeedsSession"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/sessions:
    get:
      operationId: listSessions
      tags: [Sessions]
      summary: List the caller's sessions
      description: Not for API keys.
      parameters:
        - {$ref: "#/components/parameters/Offset"}
        - {$ref: "#/components/parameters/Limit"}
      responses:
        "200": {$ref: "#/components/responses/SessionList"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/NeedsSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
    delete:
      operationId: endOtherSessions
      tags: [Sessions]
      summary: End every session but this one
      description: Not for API keys.
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/sessions/{id}:
    delete:
      operationId: endSession
      tags: [Sessions]
      summary: End one session
      description: Not for API keys.
      parameters:
        - {$ref: "#/components/parameters/ID"}
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsSession"}
        "404":
          description: "USER_NOT_FOUND, SESSION_NOT_FOUND"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [USER_NOT_FOUND, SESSION_NOT_FOUND]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/verify:
    get:
      operationId: verify
      tags: [Sessions]
      summary: Tell a proxy who is calling
      description: "Forward-auth. Takes any method, ignores the body and the Origin, and sees a revocation at once."
      parameters:
        - {name: org, in: query, required: true, schema: {type: string, pattern: "^(any|[0-9a-fA-F-]{36})$"}, description: "An organisation's id, or any. Anyone can be admin of an organisation of their own."}
        - {name: role, in: query, schema: {$ref: "#/components/schemas/Role"}, description: The lowest role that passes.}
      responses:
        "200": {$ref: "#/components/responses/Verified"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/NeedsRole"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/me:
    get:
      operationId: getMe
      tags: [Account]
      summary: Read one's own record
      responses:
        "200": {$ref: "#/components/responses/User"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
    put:
      operationId: updateMe
      tags: [Account]
      summary: Change one's profile
      description: "Absent fields stay, and null clears."
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/ProfileRequest"}}
      responses:
        "200": {$ref: "#/components/responses/User"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsSession"}
        "404":
          description: "USER_NOT_FOUND, ORG_NOT_FOUND"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [USER_NOT_FOUND, ORG_NOT_FOUND]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
    delete:
      operationId: eraseMe
      tags: [Account]
      summary: Erase one's account
      description: >-
        Needs a sign-in within the last 15 minutes. Also deletes the organisations that have no other member.
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsFreshSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "409":
          description: "OWNS_ORGANIZATION"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [OWNS_ORGANIZATION]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/me/activity:
    get:
      operationId: listActivity
      tags: [Account]
      summary: Read one's own security events
      description: Not for API keys.
      parameters:
        - {$ref: "#/components/parameters/EventType"}
        - {$ref: "#/components/parameters/Actor"}
        - {$ref: "#/components/parameters/Subject"}
        - {$ref: "#/components/parameters/Since"}
        - {$ref: "#/components/parameters/Until"}
        - {$ref: "#/components/parameters/Cursor"}
        - {$ref: "#/components/parameters/AuditLimit"}
        - {$ref: "#/components/parameters/AuditFormat"}
      responses:
        "200": {$ref: "#/components/responses/AuditPage"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/NeedsSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/me/export:
    get:
      operationId: exportMe
      tags: [Account]
      summary: Download everything stored about oneself
      description: Needs a sign-in within the last 15 minutes.
      responses:
        "200": {$ref: "#/components/responses/Export"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403":
          description: "API_KEY_NOT_ALLOWED, REAUTHENTICATION_REQUIRED"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [API_KEY_NOT_ALLOWED, REAUTHENTICATION_REQUIRED]}}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/verify-email:
    post:
      operationId: verifyEmail
      tags: [Account]
      summary: "Prove an address, or finish changing it"
      description: Not for API keys.
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/TokenRequest"}}
      responses:
        "200": {$ref: "#/components/responses/User"}
        "400":
          description: "INVALID_EMAIL_TOKEN, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVALID_EMAIL_TOKEN, BAD_REQUEST]}}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "409":
          description: "EMAIL_ALREADY_EXISTS"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [EMAIL_ALREADY_EXISTS]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/change-email:
    post:
      operationId: changeEmail
      tags: [Account]
      summary: Ask to change the address
      description: >-
        Needs a sign-in within the last 15 minutes. Mails a link to the new address and a notice to the old one.
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/EmailRequest"}}
      responses:
        "200": {$ref: "#/components/responses/Mailed"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsFreshSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/change-password:
    post:
      operationId: changePassword
      tags: [Account]
      summary: Change the password
      description: Not for API keys. Ends the other sessions.
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/ChangePasswordRequest"}}
      responses:
        "200": {$ref: "#/components/responses/User"}
        "400":
          description: "WRONG_PASSWORD, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [WRONG_PASSWORD, BAD_REQUEST]}}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/mfa/setup:
    post:
      operationId: setUpMFA
      tags: [MFA]
      summary: Get a TOTP secret
      description: Needs a sign-in within the last 15 minutes.
      responses:
        "200": {$ref: "#/components/responses/MFAEnrolment"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsFreshSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "409":
          description: "MFA_ALREADY_ENABLED"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [MFA_ALREADY_ENABLED]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/mfa/verify:
    post:
      operationId: enableMFA
      tags: [MFA]
      summary: Turn MFA on with a first code
      description: Not for API keys. Ends the other sessions.
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/EnableMFARequest"}}
      responses:
        "200": {$ref: "#/components/responses/RecoveryCodes"}
        "400":
          description: "INVALID_MFA_CODE, MFA_NOT_SET_UP, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVALID_MFA_CODE, MFA_NOT_SET_UP, BAD_REQUEST]}}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "409":
          description: "MFA_ALREADY_ENABLED"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [MFA_ALREADY_ENABLED]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/mfa/authenticate:
    post:
      operationId: passChallenge
      tags: [MFA]
      summary: Finish a sign-in with a code
      description: >-
        Five wrong codes void the challenge. What the first request would change happens now, so its errors can too.
      security: []
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/ChallengeRequest"}}
      responses:
        "200": {$ref: "#/components/responses/SignIn"}
        "400":
          description: "INVALID_EMAIL_TOKEN, INVALID_INVITE_TOKEN, INVITE_ALREADY_ACCEPTED, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVALID_EMAIL_TOKEN, INVALID_INVITE_TOKEN, INVITE_ALREADY_ACCEPTED, BAD_REQUEST]}}
        "401":
          description: >-
            INVALID_MFA_CODE, INVALID_MFA_TOKEN, INVALID_CREDENTIALS, ACCOUNT_DEACTIVATED, GOOGLE_ACCOUNT_CONFLICT
          headers: {WWW-Authenticate: {$ref: "#/components/headers/WWW-Authenticate"}}
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVALID_MFA_CODE, INVALID_MFA_TOKEN, INVALID_CREDENTIALS, ACCOUNT_DEACTIVATED, GOOGLE_ACCOUNT_CONFLICT]}}
        "403":
          description: "CROSS_SITE_REQUEST, REGISTRATION_DISABLED"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [CROSS_SITE_REQUEST, REGISTRATION_DISABLED]}}
        "409":
          description: "REGISTRATION_FAILED"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [REGISTRATION_FAILED]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/mfa/disable:
    post:
      operationId: disableMFA
      tags: [MFA]
      summary: Turn MFA off
      description: Not for API keys.
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/CodeRequest"}}
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "400":
          description: "INVALID_MFA_CODE, MFA_NOT_ENABLED, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVALID_MFA_CODE, MFA_NOT_ENABLED, BAD_REQUEST]}}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/mfa/recovery-codes:
    post:
      operationId: replaceRecoveryCodes
      tags: [MFA]
      summary: Replace the recovery codes
      description: Not for API keys.
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/CodeRequest"}}
      responses:
        "200": {$ref: "#/components/responses/RecoveryCodes"}
        "400":
          description: "INVALID_MFA_CODE, MFA_NOT_ENABLED, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVALID_MFA_CODE, MFA_NOT_ENABLED, BAD_REQUEST]}}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/passkeys/register/begin:
    post:
      operationId: beginPasskeyRegistration
      tags: [Passkeys]
      summary: Begin to add a passkey
      description: Needs a sign-in within the last 15 minutes.
      responses:
        "200": {$ref: "#/components/responses/Ceremony"}
        "400":
          description: "PASSKEYS_DISABLED, CREDENTIAL_LIMIT_EXCEEDED, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [PASSKEYS_DISABLED, CREDENTIAL_LIMIT_EXCEEDED, BAD_REQUEST]}}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsFreshSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/passkeys/register/finish:
    post:
      operationId: finishPasskeyRegistration
      tags: [Passkeys]
      summary: Add a passkey
      description: Needs a sign-in within the last 15 minutes.
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/AddPasskeyRequest"}}
      responses:
        "201": {$ref: "#/components/responses/Passkey"}
        "400":
          description: "INVALID_CEREMONY_TOKEN, INVALID_PASSKEY, CREDENTIAL_LIMIT_EXCEEDED, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVALID_CEREMONY_TOKEN, INVALID_PASSKEY, CREDENTIAL_LIMIT_EXCEEDED, BAD_REQUEST]}}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsFreshSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/passkeys/login/begin:
    post:
      operationId: beginPasskeyLogin
      tags: [Passkeys]
      summary: Begin to sign in with a passkey
      security: []
      responses:
        "200": {$ref: "#/components/responses/Ceremony"}
        "400":
          description: "PASSKEYS_DISABLED, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [PASSKEYS_DISABLED, BAD_REQUEST]}}
        "403": {$ref: "#/components/responses/CrossSite"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/passkeys/login/finish:
    post:
      operationId: loginWithPasskey
      tags: [Passkeys]
      summary: Sign in with a passkey
      description: "A passkey verifies its user, so no MFA challenge follows."
      security: []
      parameters:
        - {$ref: "#/components/parameters/TokenDelivery"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/PasskeyLoginRequest"}}
      responses:
        "200": {$ref: "#/components/responses/SignIn"}
        "400":
          description: "INVALID_CEREMONY_TOKEN, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVALID_CEREMONY_TOKEN, BAD_REQUEST]}}
        "401":
          description: "INVALID_PASSKEY"
          headers: {WWW-Authenticate: {$ref: "#/components/headers/WWW-Authenticate"}}
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVALID_PASSKEY]}}
        "403": {$ref: "#/components/responses/CrossSite"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/passkeys:
    get:
      operationId: listPasskeys
      tags: [Passkeys]
      summary: List passkeys
      description: Not for API keys.
      parameters:
        - {$ref: "#/components/parameters/Offset"}
        - {$ref: "#/components/parameters/Limit"}
      responses:
        "200": {$ref: "#/components/responses/PasskeyList"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/NeedsSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/passkeys/{id}:
    patch:
      operationId: renamePasskey
      tags: [Passkeys]
      summary: Rename a passkey
      description: Not for API keys.
      parameters:
        - {$ref: "#/components/parameters/ID"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/NameRequest"}}
      responses:
        "200": {$ref: "#/components/responses/Passkey"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsSession"}
        "404":
          description: "USER_NOT_FOUND, PASSKEY_NOT_FOUND"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [USER_NOT_FOUND, PASSKEY_NOT_FOUND]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
    delete:
      operationId: removePasskey
      tags: [Passkeys]
      summary: Remove a passkey
      description: Needs a sign-in within the last 15 minutes.
      parameters:
        - {$ref: "#/components/parameters/ID"}
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsFreshSession"}
        "404":
          description: "USER_NOT_FOUND, PASSKEY_NOT_FOUND"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [USER_NOT_FOUND, PASSKEY_NOT_FOUND]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/api-keys:
    post:
      operationId: createAPIKey
      tags: [API keys]
      summary: Make an API key
      description: >-
        Needs a sign-in within the last 15 minutes. The key is a bearer token for this member in this organisation, with
        their current role.
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/APIKeyRequest"}}
      responses:
        "201": {$ref: "#/components/responses/NewAPIKey"}
        "400":
          description: "CREDENTIAL_LIMIT_EXCEEDED, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [CREDENTIAL_LIMIT_EXCEEDED, BAD_REQUEST]}}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsFreshSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
    get:
      operationId: listAPIKeys
      tags: [API keys]
      summary: List API keys
      description: Not for API keys.
      parameters:
        - {$ref: "#/components/parameters/Offset"}
        - {$ref: "#/components/parameters/Limit"}
      responses:
        "200": {$ref: "#/components/responses/APIKeyList"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/NeedsSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/api-keys/{id}:
    delete:
      operationId: revokeAPIKey
      tags: [API keys]
      summary: Revoke an API key
      description: Not for API keys.
      parameters:
        - {$ref: "#/components/parameters/ID"}
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsSession"}
        "404":
          description: "USER_NOT_FOUND, API_KEY_NOT_FOUND"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [USER_NOT_FOUND, API_KEY_NOT_FOUND]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/members:
    get:
      operationId: listMembers
      tags: [Members]
      summary: "List members, now or in the past"
      description: "Lists all of them unless a page is asked for. Only an admin may use as_of."
      parameters:
        - {$ref: "#/components/parameters/Offset"}
        - {$ref: "#/components/parameters/Limit"}
        - {$ref: "#/components/parameters/AsOf"}
      responses:
        "200": {$ref: "#/components/responses/MemberList"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/NeedsRole"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/members/{user_id}:
    patch:
      operationId: updateMember
      tags: [Members]
      summary: Change a member's role or linked id
      description: For admins. Give at least one field.
      parameters:
        - {$ref: "#/components/parameters/UserID"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/MemberRequest"}}
      responses:
        "200": {$ref: "#/components/responses/Member"}
        "400":
          description: "CANNOT_CHANGE_OWN_ROLE, CANNOT_CHANGE_OWNER_ROLE, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [CANNOT_CHANGE_OWN_ROLE, CANNOT_CHANGE_OWNER_ROLE, BAD_REQUEST]}}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsRole"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
    delete:
      operationId: removeMember
      tags: [Members]
      summary: Remove a member
      description: For admins.
      parameters:
        - {$ref: "#/components/parameters/UserID"}
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "400":
          description: "CANNOT_REMOVE_SELF, CANNOT_REMOVE_OWNER, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [CANNOT_REMOVE_SELF, CANNOT_REMOVE_OWNER, BAD_REQUEST]}}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsRole"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/invite:
    post:
      operationId: invite
      tags: [Invitations]
      summary: Invite someone who has no account
      description: >-
        For admins and managers. The answer is a member who is not active yet. A manager cannot invite an admin.
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/InviteRequest"}}
      responses:
        "201": {$ref: "#/components/responses/Member"}
        "400":
          description: "USER_LIMIT_EXCEEDED, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [USER_LIMIT_EXCEEDED, BAD_REQUEST]}}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsRole"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "409":
          description: "EMAIL_ALREADY_EXISTS"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [EMAIL_ALREADY_EXISTS]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/accept-invite:
    post:
      operationId: acceptInvite
      tags: [Invitations]
      summary: Accept an invitation and sign in
      description: Never changes an existing account's password.
      security: [{}, {bearer: []}, {accessCookie: []}]
      parameters:
        - {$ref: "#/components/parameters/TokenDelivery"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/AcceptInviteRequest"}}
      responses:
        "200": {$ref: "#/components/responses/SignInOrChallenge"}
        "400":
          description: "INVALID_INVITE_TOKEN, INVITE_ALREADY_ACCEPTED, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVALID_INVITE_TOKEN, INVITE_ALREADY_ACCEPTED, BAD_REQUEST]}}
        "401":
          description: "INVALID_CREDENTIALS"
          headers: {WWW-Authenticate: {$ref: "#/components/headers/WWW-Authenticate"}}
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVALID_CREDENTIALS]}}
        "403": {$ref: "#/components/responses/CrossSite"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/invitations:
    post:
      operationId: createInvitation
      tags: [Invitations]
      summary: Invite anyone
      description: >-
        For admins and managers. Does not reveal whether the address has an account. A manager cannot invite an admin.
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/InvitationRequest"}}
      responses:
        "201": {$ref: "#/components/responses/Invitation"}
        "400":
          description: "USER_LIMIT_EXCEEDED, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [USER_LIMIT_EXCEEDED, BAD_REQUEST]}}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsRole"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "409":
          description: "ALREADY_A_MEMBER, INVITATION_PENDING"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [ALREADY_A_MEMBER, INVITATION_PENDING]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
    get:
      operationId: listInvitations
      tags: [Invitations]
      summary: List invitations
      description: For admins and managers.
      parameters:
        - {$ref: "#/components/parameters/Offset"}
        - {$ref: "#/components/parameters/Limit"}
        - {name: status, in: query, schema: {type: string, enum: [pending, accepted, revoked, expired]}}
      responses:
        "200": {$ref: "#/components/responses/InvitationList"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/NeedsRole"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/invitations/preview:
    post:
      operationId: previewInvitation
      tags: [Invitations]
      summary: Read an invitation without spending it
      security: []
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/TokenRequest"}}
      responses:
        "200": {$ref: "#/components/responses/InvitationPreview"}
        "400":
          description: "INVALID_INVITE_TOKEN, INVITE_ALREADY_ACCEPTED, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVALID_INVITE_TOKEN, INVITE_ALREADY_ACCEPTED, BAD_REQUEST]}}
        "403": {$ref: "#/components/responses/CrossSite"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/invitations/{id}:
    get:
      operationId: getInvitation
      tags: [Invitations]
      summary: Read an invitation
      description: For admins and managers.
      parameters:
        - {$ref: "#/components/parameters/ID"}
      responses:
        "200": {$ref: "#/components/responses/Invitation"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/NeedsRole"}
        "404":
          description: "USER_NOT_FOUND, INVITATION_NOT_FOUND"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [USER_NOT_FOUND, INVITATION_NOT_FOUND]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
    delete:
      operationId: revokeInvitation
      tags: [Invitations]
      summary: Revoke an invitation and free its seat
      description: For admins and managers.
      parameters:
        - {$ref: "#/components/parameters/ID"}
      responses:
        "200": {$ref: "#/components/responses/Invitation"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsRole"}
        "404":
          description: "USER_NOT_FOUND, INVITATION_NOT_FOUND"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [USER_NOT_FOUND, INVITATION_NOT_FOUND]}}
        "409":
          description: "INVITATION_NOT_PENDING"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVITATION_NOT_PENDING]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/invitations/{id}/resend:
    post:
      operationId: resendInvitation
      tags: [Invitations]
      summary: Mail a new link and void the old one
      description: For admins and managers.
      parameters:
        - {$ref: "#/components/parameters/ID"}
      responses:
        "200": {$ref: "#/components/responses/Invitation"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsRole"}
        "404":
          description: "USER_NOT_FOUND, INVITATION_NOT_FOUND"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [USER_NOT_FOUND, INVITATION_NOT_FOUND]}}
        "409":
          description: "INVITATION_NOT_PENDING"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [INVITATION_NOT_PENDING]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/orgs:
    get:
      operationId: listOrgs
      tags: [Organisations]
      summary: List the caller's organisations
      description: Not for API keys.
      parameters:
        - {$ref: "#/components/parameters/Offset"}
        - {$ref: "#/components/parameters/Limit"}
      responses:
        "200": {$ref: "#/components/responses/OwnOrgList"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/NeedsSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
    post:
      operationId: createOrg
      tags: [Organisations]
      summary: Make an organisation
      description: Not for API keys.
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/OrgNameRequest"}}
      responses:
        "201": {$ref: "#/components/responses/OwnOrg"}
        "400":
          description: "ORG_LIMIT_EXCEEDED, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - $ref: "#/components/schemas/Problem"
                  - properties: {code: {type: string, enum: [ORG_LIMIT_EXCEEDED, BAD_REQUEST]}}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403":
          description: "CROSS_SITE_REQUEST, API_KEY_NOT_ALLOWED, REGISTRATION_DISABLED"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [CROSS_SITE_REQUEST, API_KEY_NOT_ALLOWED, REGISTRATION_DISABLED]}}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/org/switch:
    post:
      operationId: switchOrg
      tags: [Organisations]
      summary: Get an access token for another organisation
      description: Not for API keys. The new token expires when the given one does. The refresh token stays.
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/SwitchOrgRequest"}}
      responses:
        "200": {$ref: "#/components/responses/SignIn"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsSession"}
        "404":
          description: "USER_NOT_FOUND, ORG_NOT_FOUND"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [USER_NOT_FOUND, ORG_NOT_FOUND]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/org:
    patch:
      operationId: renameOrg
      tags: [Organisations]
      summary: Rename the organisation
      description: For admins. The slug stays.
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/OrgNameRequest"}}
      responses:
        "200": {$ref: "#/components/responses/Org"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsRole"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
    delete:
      operationId: deleteOrg
      tags: [Organisations]
      summary: Delete the organisation
      description: "For the owner, within 15 minutes of a sign-in."
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsFreshOwner"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/org/transfer-ownership:
    post:
      operationId: transferOwnership
      tags: [Organisations]
      summary: Make another member the owner
      description: "For the owner, within 15 minutes of a sign-in."
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/TransferRequest"}}
      responses:
        "200": {$ref: "#/components/responses/Member"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsFreshOwner"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/org/leave:
    post:
      operationId: leaveOrg
      tags: [Organisations]
      summary: Leave the organisation
      description: Not for API keys.
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "400":
          description: "OWNER_CANNOT_LEAVE, BAD_REQUEST"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [OWNER_CANNOT_LEAVE, BAD_REQUEST]}}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/ChangeNeedsSession"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/auth/audit:
    get:
      operationId: listAudit
      tags: [Organisations]
      summary: Read the organisation's history
      description: For admins.
      parameters:
        - {$ref: "#/components/parameters/EventType"}
        - {$ref: "#/components/parameters/Actor"}
        - {$ref: "#/components/parameters/Subject"}
        - {$ref: "#/components/parameters/Since"}
        - {$ref: "#/components/parameters/Until"}
        - {$ref: "#/components/parameters/Cursor"}
        - {$ref: "#/components/parameters/AuditLimit"}
        - {$ref: "#/components/parameters/AuditFormat"}
      responses:
        "200": {$ref: "#/components/responses/AuditPage"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/NeedsRole"}
        "404": {$ref: "#/components/responses/UserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/admin/users:
    get:
      operationId: operatorListUsers
      tags: [Operator]
      summary: List accounts
      description: For any scope.
      security: [{operator: []}]
      parameters:
        - {$ref: "#/components/parameters/Offset"}
        - {$ref: "#/components/parameters/Limit"}
        - {name: email, in: query, schema: {type: string}, description: Only the account with this address.}
      responses:
        "200": {$ref: "#/components/responses/AccountList"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "404": {$ref: "#/components/responses/NoOperatorAPI"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/admin/users/{id}:
    get:
      operationId: operatorGetUser
      tags: [Operator]
      summary: Read an account
      description: For any scope.
      security: [{operator: []}]
      parameters:
        - {$ref: "#/components/parameters/ID"}
      responses:
        "200": {$ref: "#/components/responses/AccountDetail"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "404": {$ref: "#/components/responses/OperatorUserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
    patch:
      operationId: operatorUpdateUser
      tags: [Operator]
      summary: Deactivate or reactivate an account
      description: For the scopes support and all.
      security: [{operator: []}]
      parameters:
        - {$ref: "#/components/parameters/ID"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/ActivationRequest"}}
      responses:
        "200": {$ref: "#/components/responses/AccountDetail"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "403": {$ref: "#/components/responses/ChangeNeedsScope"}
        "404": {$ref: "#/components/responses/OperatorUserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
    delete:
      operationId: operatorEraseUser
      tags: [Operator]
      summary: Erase an account
      description: For the scope all.
      security: [{operator: []}]
      parameters:
        - {$ref: "#/components/parameters/ID"}
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "403": {$ref: "#/components/responses/ChangeNeedsScope"}
        "404": {$ref: "#/components/responses/OperatorUserNotFound"}
        "409":
          description: "OWNS_ORGANIZATION"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [OWNS_ORGANIZATION]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/admin/users/{id}/export:
    get:
      operationId: operatorExportUser
      tags: [Operator]
      summary: Download everything stored about a person
      description: For any scope.
      security: [{operator: []}]
      parameters:
        - {$ref: "#/components/parameters/ID"}
      responses:
        "200": {$ref: "#/components/responses/Export"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "404": {$ref: "#/components/responses/OperatorUserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/admin/users/{id}/mfa:
    delete:
      operationId: operatorClearMFA
      tags: [Operator]
      summary: Turn an account's MFA off
      description: For the scopes support and all.
      security: [{operator: []}]
      parameters:
        - {$ref: "#/components/parameters/ID"}
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "403": {$ref: "#/components/responses/ChangeNeedsScope"}
        "404": {$ref: "#/components/responses/OperatorUserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/admin/users/{id}/sessions:
    delete:
      operationId: operatorEndSessions
      tags: [Operator]
      summary: End an account's sessions
      description: For the scopes support and all.
      security: [{operator: []}]
      parameters:
        - {$ref: "#/components/parameters/ID"}
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "403": {$ref: "#/components/responses/ChangeNeedsScope"}
        "404": {$ref: "#/components/responses/OperatorUserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/admin/users/{id}/throttle:
    delete:
      operationId: operatorClearThrottle
      tags: [Operator]
      summary: Forget an account's wrong guesses
      description: For the scopes support and all.
      security: [{operator: []}]
      parameters:
        - {$ref: "#/components/parameters/ID"}
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "403": {$ref: "#/components/responses/ChangeNeedsScope"}
        "404": {$ref: "#/components/responses/OperatorUserNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/admin/orgs:
    get:
      operationId: operatorListOrgs
      tags: [Operator]
      summary: List organisations
      description: For any scope.
      security: [{operator: []}]
      parameters:
        - {$ref: "#/components/parameters/Offset"}
        - {$ref: "#/components/parameters/Limit"}
      responses:
        "200": {$ref: "#/components/responses/OrgDetailList"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "404": {$ref: "#/components/responses/NoOperatorAPI"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
    post:
      operationId: operatorCreateOrg
      tags: [Operator]
      summary: Make an organisation and invite its owner
      description: For the scope all.
      security: [{operator: []}]
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/ProvisionOrgRequest"}}
      responses:
        "201": {$ref: "#/components/responses/OrgDetail"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "403": {$ref: "#/components/responses/ChangeNeedsScope"}
        "404": {$ref: "#/components/responses/NoOperatorAPI"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/admin/orgs/{id}:
    get:
      operationId: operatorGetOrg
      tags: [Operator]
      summary: Read an organisation
      description: For any scope.
      security: [{operator: []}]
      parameters:
        - {$ref: "#/components/parameters/ID"}
      responses:
        "200": {$ref: "#/components/responses/OrgDetail"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "404": {$ref: "#/components/responses/OperatorOrgNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
    patch:
      operationId: operatorUpdateOrg
      tags: [Operator]
      summary: "Change a plan, trial, state or owner"
      description: For the scopes billing and all. Give at least one field.
      security: [{operator: []}]
      parameters:
        - {$ref: "#/components/parameters/ID"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/UpdateOrgRequest"}}
      responses:
        "200": {$ref: "#/components/responses/OrgDetail"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "403": {$ref: "#/components/responses/ChangeNeedsScope"}
        "404":
          description: "NOT_FOUND, ORG_NOT_FOUND, USER_NOT_FOUND"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [NOT_FOUND, ORG_NOT_FOUND, USER_NOT_FOUND]}}
        "409":
          description: "ORG_HAS_OWNER"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [ORG_HAS_OWNER]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
    delete:
      operationId: operatorDeleteOrg
      tags: [Operator]
      summary: Delete an organisation
      description: For the scope all.
      security: [{operator: []}]
      parameters:
        - {$ref: "#/components/parameters/ID"}
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "403": {$ref: "#/components/responses/ChangeNeedsScope"}
        "404": {$ref: "#/components/responses/OperatorOrgNotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/admin/members:
    get:
      operationId: operatorReviewAccess
      tags: [Operator]
      summary: "Review access, now or in the past"
      description: For any scope.
      security: [{operator: []}]
      parameters:
        - {$ref: "#/components/parameters/Offset"}
        - {$ref: "#/components/parameters/Limit"}
        - {$ref: "#/components/parameters/OrgFilter"}
        - {$ref: "#/components/parameters/AsOf"}
        - {name: format, in: query, schema: {type: string, enum: [json, csv]}, description: csv streams every row.}
      responses:
        "200": {$ref: "#/components/responses/AccessReview"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "404": {$ref: "#/components/responses/NoOperatorAPI"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/admin/audit:
    get:
      operationId: operatorListAudit
      tags: [Operator]
      summary: Read the history of all organisations
      description: For any scope.
      security: [{operator: []}]
      parameters:
        - {$ref: "#/components/parameters/OrgFilter"}
        - {$ref: "#/components/parameters/EventType"}
        - {$ref: "#/components/parameters/Actor"}
        - {$ref: "#/components/parameters/Subject"}
        - {$ref: "#/components/parameters/Since"}
        - {$ref: "#/components/parameters/Until"}
        - {$ref: "#/components/parameters/Cursor"}
        - {$ref: "#/components/parameters/AuditLimit"}
        - {$ref: "#/components/parameters/AuditFormat"}
      responses:
        "200": {$ref: "#/components/responses/OperatorAuditPage"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "404": {$ref: "#/components/responses/NoOperatorAPI"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/admin/events:
    get:
      operationId: operatorListEvents
      tags: [Operator]
      summary: Read the published events in order
      description: For any scope. For consumers without NATS.
      security: [{operator: []}]
      parameters:
        - {name: after, in: query, schema: {type: integer, format: int64, minimum: 0}, description: The last position that the consumer has.}
        - {name: after_hash, in: query, schema: {type: string, pattern: "^[0-9a-fA-F]{64}$"}, description: The hash that the consumer saw there.}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
      responses:
        "200": {$ref: "#/components/responses/EventList"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "404": {$ref: "#/components/responses/NoOperatorAPI"}
        "409":
          description: "HISTORY_DIVERGED"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [HISTORY_DIVERGED]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/admin/mail:
    get:
      operationId: operatorListMail
      tags: [Operator]
      summary: List mail deliveries
      description: For any scope.
      security: [{operator: []}]
      parameters:
        - {$ref: "#/components/parameters/Offset"}
        - {$ref: "#/components/parameters/Limit"}
        - {name: status, in: query, schema: {type: string, enum: [pending, sent, failed]}}
      responses:
        "200": {$ref: "#/components/responses/DeliveryList"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "404": {$ref: "#/components/responses/NoOperatorAPI"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /api/v1/admin/mail/{id}/retry:
    post:
      operationId: operatorRetryMail
      tags: [Operator]
      summary: Send a mail again
      description: For the scopes support and all.
      security: [{operator: []}]
      parameters:
        - {$ref: "#/components/parameters/ID"}
      responses:
        "200": {$ref: "#/components/responses/Message"}
        "401": {$ref: "#/components/responses/NotOperator"}
        "403": {$ref: "#/components/responses/ChangeNeedsScope"}
        "404":
          description: "NOT_FOUND, MAIL_NOT_FOUND"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [NOT_FOUND, MAIL_NOT_FOUND]}}
        "409":
          description: "MAIL_NOT_RETRYABLE"
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [MAIL_NOT_RETRYABLE]}}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /healthz:
    get:
      operationId: health
      tags: [Node]
      summary: Ask whether the process is alive
      security: []
      responses:
        "200": {$ref: "#/components/responses/Health"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /readyz:
    get:
      operationId: ready
      tags: [Node]
      summary: Ask whether the node can serve
      description: "Fails without the database, and during a shutdown."
      security: []
      responses:
        "200": {$ref: "#/components/responses/Health"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /.well-known/jwks.json:
    get:
      operationId: getKeys
      tags: [Node]
      summary: Get the keys that verify access tokens
      description: "The next key is listed before it signs, except after a revocation: fetch again when a token names an unknown kid."
      security: []
      responses:
        "200": {$ref: "#/components/responses/KeySet"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

  /.well-known/webauthn:
    get:
      operationId: getRelatedOrigins
      tags: [Node]
      summary: List the sites on other domains that may use this site's passkeys
      description: "Browsers fetch it. It exists only if GATEBOOK_PASSKEY_ORIGINS names such a site."
      security: []
      responses:
        "200":
          description: The related origins.
          content:
            application/json:
              schema:
                type: object
                required: [origins]
                additionalProperties: false
                properties:
                  origins: {type: array, minItems: 1, items: {type: string}}
        "404":
          description: NOT_FOUND
          content:
            application/problem+json:
              schema:
                allOf:
                  - {$ref: "#/components/schemas/Problem"}
                  - properties: {code: {type: string, enum: [NOT_FOUND]}}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: An access token or an API key.}
    accessCookie: {type: apiKey, in: cookie, name: gatebook_access_token, description: GATEBOOK_COOKIE_PREFIX changes the name.}
    refreshCookie: {type: apiKey, in: cookie, name: gatebook_refresh_token, description: GATEBOOK_COOKIE_PREFIX changes the name.}
    operator: {type: http, scheme: bearer, description: A secret from GATEBOOK_ADMIN_TOKENS.}

  parameters:
    ID: {name: id, in: path, required: true, schema: {type: string, format: uuid}}
    UserID: {name: user_id, in: path, required: true, schema: {type: string, format: uuid}, description: "A member's id, or that of a pending invitation."}
    Offset: {name: "page[offset]", in: query, schema: {type: integer, minimum: 0, default: 0}}
    Limit: {name: "page[limit]", in: query, schema: {type: integer, minimum: 1, maximum: 200, default: 50}}
    TokenDelivery: {name: Token-Delivery, in: header, schema: {type: string, enum: [body, cookie]}, description: "Fixes how the session's tokens travel. Absent: the access token in the body and the refresh token in a cookie. `body`: both in the body. `cookie`, the default for a form: both in cookies."}
    AsOf: {name: as_of, in: query, schema: {type: string}, description: An RFC 3339 time or a position in the log.}
    OrgFilter: {name: org_id, in: query, schema: {type: string, format: uuid}, description: Only this organisation.}
    EventType: {name: type, in: query, schema: {type: string}, description: "Only events of this type, such as org.member_added."}
    Actor: {name: actor_id, in: query, schema: {type: string}, description: A user's id or an operator's name.}
    Subject: {name: subject_id, in: query, schema: {type: string, format: uuid}}
    Since: {name: since, in: query, schema: {type: string, format: date-time}}
    Until: {name: until, in: query, schema: {type: string, format: date-time}}
    Cursor: {name: cursor, in: query, schema: {type: string}, description: "The next_cursor of the page before."}
    AuditLimit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 200, default: 50}}
    AuditFormat: {name: format, in: query, schema: {type: string, enum: [json, csv, ndjson]}, description: csv and ndjson stream every matching event.}

  headers:
    Cache-Control: {required: true, schema: {type: string, enum: [no-store]}}
    X-Request-Id: {required: true, schema: {type: string}, description: "Also in the server's log."}
    Retry-After: {required: true, schema: {type: integer, minimum: 1}, description: Seconds to wait.}
    WWW-Authenticate: {required: true, schema: {type: string, pattern: "^Bearer"}}
    Set-Cookie: {schema: {type: string, pattern: "; HttpOnly"}, description: The tokens that are not in the body.}

  responses:
    SignIn:
      description: "A session. `Token-Delivery` decides which tokens are here and which are in cookies."
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
        Set-Cookie: {$ref: "#/components/headers/Set-Cookie"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/SignIn"}}
    SignInOrChallenge:
      description: "A session, or an MFA challenge."
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
        Set-Cookie: {$ref: "#/components/headers/Set-Cookie"}
      content:
        application/json: {schema: {oneOf: [{$ref: "#/components/schemas/SignIn"}, {$ref: "#/components/schemas/Challenge"}]}}
    Mailed:
      description: The same whether or not a mail goes out.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/Mailed"}}
    Challenge:
      description: The account has MFA on. Send the token and a code to /mfa/authenticate.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/Challenge"}}
    Message:
      description: "A confirmation, for people to read."
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/Message"}}
    ResetMailed:
      description: The same whether or not the address has an account.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/ResetMailed"}}
    SessionList:
      description: Live sessions.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/SessionList"}}
    Verified:
      description: The caller may pass. The body is empty.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
        X-Auth-User-Id: {required: true, schema: {type: string, format: uuid}}
        X-Auth-Org-Id: {required: true, schema: {type: string, format: uuid}}
        X-Auth-Role: {required: true, schema: {$ref: "#/components/schemas/Role"}}
        X-Auth-Email: {schema: {type: string}, description: Only if the address is verified.}
    User:
      description: "One's own record, in the token's organisation."
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/User"}}
    AuditPage:
      description: "Events, newest first."
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/AuditPage"}}
        text/csv: {schema: {type: string}}
        application/x-ndjson: {schema: {type: array, items: {$ref: "#/components/schemas/AuditEvent"}, description: One event a line.}}
    Export:
      description: "Everything stored about a person, without secrets."
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/Export"}}
    MFAEnrolment:
      description: "A TOTP secret: SHA-1, 6 digits, 30 seconds."
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/MFAEnrolment"}}
    RecoveryCodes:
      description: "Ten codes, shown once. Each works once."
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/RecoveryCodes"}}
    Ceremony:
      description: The start of a WebAuthn ceremony.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/Ceremony"}}
    Passkey:
      description: A WebAuthn credential.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/Passkey"}}
    PasskeyList:
      description: The caller's passkeys.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/PasskeyList"}}
    NewAPIKey:
      description: "An API key with its secret, which is shown once."
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/NewAPIKey"}}
    APIKeyList:
      description: The caller's API keys in this organisation.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/APIKeyList"}}
    MemberList:
      description: "Members, oldest first."
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/MemberList"}}
    Member:
      description: A person as one organisation sees them.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/Member"}}
    Invitation:
      description: An invitation to an organisation.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/Invitation"}}
    InvitationList:
      description: "Invitations, newest first."
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/InvitationList"}}
    InvitationPreview:
      description: What an invitation offers.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/InvitationPreview"}}
    OwnOrgList:
      description: The caller's organisations.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/OwnOrgList"}}
    OwnOrg:
      description: "An organisation, with the caller's place in it."
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/OwnOrg"}}
    Org:
      description: An organisation.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/Org"}}
    AccountList:
      description: Accounts.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/AccountList"}}
    AccountDetail:
      description: "A person, with their memberships."
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/AccountDetail"}}
    OrgDetailList:
      description: Organisations.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/OrgDetailList"}}
    OrgDetail:
      description: "An organisation, as the operator sees it."
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/OrgDetail"}}
    AccessReview:
      description: "Who has, or had, which role."
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/AccessReview"}}
        text/csv: {schema: {type: string}}
    OperatorAuditPage:
      description: "Events, newest first."
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/OperatorAuditPage"}}
        text/csv: {schema: {type: string}}
        application/x-ndjson: {schema: {type: array, items: {$ref: "#/components/schemas/AuditEvent"}, description: One event a line.}}
    EventList:
      description: "Published events, in order."
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/EventList"}}
    DeliveryList:
      description: Mail deliveries.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/DeliveryList"}}
    Health:
      description: The node is well.
      headers:
        Cache-Control: {$ref: "#/components/headers/Cache-Control"}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/Health"}}
    KeySet:
      description: The public keys of access tokens. Empty in HS256 mode.
      headers:
        Cache-Control: {required: true, schema: {type: string, enum: [no-cache]}}
        X-Request-Id: {$ref: "#/components/headers/X-Request-Id"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/KeySet"}}
    NotSignedIn:
      description: "AUTHENTICATION_FAILED, ORG_NOT_FOUND, ORG_DEACTIVATED, ACCOUNT_DEACTIVATED"
      headers: {WWW-Authenticate: {$ref: "#/components/headers/WWW-Authenticate"}}
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [AUTHENTICATION_FAILED, ORG_NOT_FOUND, ORG_DEACTIVATED, ACCOUNT_DEACTIVATED]}}
    NotOperator:
      description: "AUTHENTICATION_FAILED"
      headers: {WWW-Authenticate: {$ref: "#/components/headers/WWW-Authenticate"}}
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [AUTHENTICATION_FAILED]}}
    UserNotFound:
      description: "USER_NOT_FOUND"
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [USER_NOT_FOUND]}}
    NoOperatorAPI:
      description: "NOT_FOUND"
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [NOT_FOUND]}}
    OperatorUserNotFound:
      description: "NOT_FOUND, USER_NOT_FOUND"
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [NOT_FOUND, USER_NOT_FOUND]}}
    OperatorOrgNotFound:
      description: "NOT_FOUND, ORG_NOT_FOUND"
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [NOT_FOUND, ORG_NOT_FOUND]}}
    CrossSite:
      description: "CROSS_SITE_REQUEST"
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [CROSS_SITE_REQUEST]}}
    NeedsSession:
      description: "API_KEY_NOT_ALLOWED"
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [API_KEY_NOT_ALLOWED]}}
    ChangeNeedsSession:
      description: "CROSS_SITE_REQUEST, API_KEY_NOT_ALLOWED"
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [CROSS_SITE_REQUEST, API_KEY_NOT_ALLOWED]}}
    NeedsRole:
      description: "INSUFFICIENT_ROLE"
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [INSUFFICIENT_ROLE]}}
    ChangeNeedsRole:
      description: "CROSS_SITE_REQUEST, INSUFFICIENT_ROLE"
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [CROSS_SITE_REQUEST, INSUFFICIENT_ROLE]}}
    ChangeNeedsFreshSession:
      description: "CROSS_SITE_REQUEST, API_KEY_NOT_ALLOWED, REAUTHENTICATION_REQUIRED"
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [CROSS_SITE_REQUEST, API_KEY_NOT_ALLOWED, REAUTHENTICATION_REQUIRED]}}
    ChangeNeedsFreshOwner:
      description: "CROSS_SITE_REQUEST, API_KEY_NOT_ALLOWED, INSUFFICIENT_ROLE, REAUTHENTICATION_REQUIRED"
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [CROSS_SITE_REQUEST, API_KEY_NOT_ALLOWED, INSUFFICIENT_ROLE, REAUTHENTICATION_REQUIRED]}}
    ChangeNeedsScope:
      description: "CROSS_SITE_REQUEST, INSUFFICIENT_SCOPE"
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [CROSS_SITE_REQUEST, INSUFFICIENT_SCOPE]}}
    Invalid:
      description: "VALIDATION_ERROR"
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [VALIDATION_ERROR]}, errors: {type: array, minItems: 1, items: {$ref: "#/components/schemas/FieldError"}}}
                required: [errors]
    RateLimited:
      description: "RATE_LIMITED"
      headers: {Retry-After: {$ref: "#/components/headers/Retry-After"}}
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [RATE_LIMITED]}}
    Unavailable:
      description: UNAVAILABLE
      headers: {Retry-After: {$ref: "#/components/headers/Retry-After"}}
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [UNAVAILABLE]}}
    Other:
      description: >-
        400 BAD_REQUEST, 408 REQUEST_TIMEOUT, 413 BODY_TOO_LARGE, 415 UNSUPPORTED_MEDIA_TYPE, 431 HEADERS_TOO_LARGE, 500
        INTERNAL_ERROR
      content:
        application/problem+json:
          schema:
            allOf:
              - {$ref: "#/components/schemas/Problem"}
              - properties: {code: {type: string, enum: [BAD_REQUEST, REQUEST_TIMEOUT, BODY_TOO_LARGE, UNSUPPORTED_MEDIA_TYPE, HEADERS_TOO_LARGE, INTERNAL_ERROR]}}

  schemas:
    Role: {type: string, enum: [admin, manager, member]}
    Problem:
      type: object
      description: "An error, as in RFC 9457. Branch on `code`."
      required: [type, title, status, detail, code, request_id]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer, format: int64, minimum: 0}
        detail: {type: string}
        code: {type: string, pattern: "^[A-Z_]+$"}
        request_id: {type: string}
        errors: {type: array, items: {$ref: "#/components/schemas/FieldError"}, description: "Every bad field, on a 422."}
    FieldError:
      type: object
      description: What is wrong with one field.
      required: [field, message]
      properties:
        field: {type: string}
        message: {type: string}
    Message:
      type: object
      description: "A confirmation, for people to read."
      required: [message]
      properties:
        message: {type: string}
    Mailed:
      type: object
      description: The same whether or not a mail goes out.
      required: [email_id]
      properties:
        email_id: {type: string, format: uuid, description: The id under which the operator finds the delivery.}
    ResetMailed:
      type: object
      description: The same whether or not the address has an account.
      required: [message, email_id]
      properties:
        message: {type: string}
        email_id: {type: string, format: uuid}
    Health:
      type: object
      description: The node is well.
      required: [status]
      properties:
        status: {type: string, enum: [ok]}
    KeySet:
      type: object
      description: The public keys of access tokens. Empty in HS256 mode.
      required: [keys]
      properties:
        keys: {type: array, items: {$ref: "#/components/schemas/Key"}}
    Key:
      type: object
      description: "A P-256 public key, as in RFC 7517."
      required: [kty, crv, use, alg, kid, x, "y"]
      properties:
        kty: {type: string, enum: [EC]}
        crv: {type: string, enum: [P-256]}
        use: {type: string, enum: [sig]}
        alg: {type: string, enum: [ES256]}
        kid: {type: string}
        x: {type: string, pattern: "^[A-Za-z0-9_-]{43}$"}
        "y": {type: string, pattern: "^[A-Za-z0-9_-]{43}$"}
    Org:
      type: object
      description: An organisation.
      required: [id, name, slug, plan, trial_ends_at, is_active]
      properties:
        id: {type: string, format: uuid}
        name: {type: string}
        slug: {type: string, pattern: "^[a-z0-9_-]+$"}
        plan: {type: string}
        trial_ends_at: {type: string, format: date-time, nullable: true, description: Null off trial.}
        is_active: {type: boolean}
    OwnOrg:
      type: object
      description: "An organisation, with the caller's place in it."
      required: [id, name, slug, plan, trial_ends_at, is_active, role, is_org_owner]
      properties:
        id: {type: string, format: uuid}
        name: {type: string}
        slug: {type: string, pattern: "^[a-z0-9_-]+$"}
        plan: {type: string}
        trial_ends_at: {type: string, format: date-time, nullable: true, description: Null off trial.}
        is_active: {type: boolean}
        role: {$ref: "#/components/schemas/Role"}
        is_org_owner: {type: boolean}
    OwnOrgList:
      type: object
      description: The caller's organisations.
      required: [orgs, total]
      properties:
        orgs: {type: array, items: {$ref: "#/components/schemas/OwnOrg"}}
        total: {type: integer, format: int64, minimum: 0}
    Member:
      type: object
      description: A person as one organisation sees them.
      required: [id, email, name, role, org_id, is_org_owner, department, linked_entity_id, is_active, created_at,
        updated_at, org]
      properties:
        id: {type: string, format: uuid}
        email: {type: string, description: Empty for an erased person in a list from the past.}
        name: {type: string}
        role: {$ref: "#/components/schemas/Role"}
        org_id: {type: string, format: uuid}
        is_org_owner: {type: boolean}
        department: {type: string, nullable: true}
        linked_entity_id: {type: string, nullable: true, description: Your application's own id for this member.}
        is_active: {type: boolean}
        created_at: {type: string, format: date-time}
        updated_at: {type: string, format: date-time}
        org: {allOf: [{$ref: "#/components/schemas/Org"}], nullable: true, description: Null here.}
    MemberList:
      type: object
      description: "Members, oldest first."
      required: [members, total]
      properties:
        members: {type: array, items: {$ref: "#/components/schemas/Member"}}
        total: {type: integer, format: int64, minimum: 0}
        position: {type: integer, format: int64, minimum: 0, description: "Set with as_of."}
    User:
      type: object
      description: "One's own record, in the token's organisation."
      required: [id, email, name, role, org_id, is_org_owner, department, linked_entity_id, is_active, created_at,
        updated_at, org, first_name, last_name, email_verified, mfa_enabled, idp_type, default_org_id, last_login]
      properties:
        id: {type: string, format: uuid}
        email: {type: string, description: Empty for an erased person in a list from the past.}
        name: {type: string}
        role: {$ref: "#/components/schemas/Role"}
        org_id: {type: string, format: uuid}
        is_org_owner: {type: boolean}
        department: {type: string, nullable: true}
        linked_entity_id: {type: string, nullable: true, description: Your application's own id for this member.}
        is_active: {type: boolean}
        created_at: {type: string, format: date-time}
        updated_at: {type: string, format: date-time}
        org: {$ref: "#/components/schemas/Org"}
        first_name: {type: string, nullable: true}
        last_name: {type: string, nullable: true}
        email_verified: {type: boolean}
        mfa_enabled: {type: boolean}
        idp_type: {type: string, enum: [PASSWORD, GOOGLE], description: How the account was made.}
        default_org_id: {type: string, format: uuid, nullable: true}
        last_login: {type: string, format: date-time, nullable: true}
    SignIn:
      type: object
      description: "A session. `Token-Delivery` decides which tokens are here and which are in cookies."
      required: [token_type, expires_in, user, org]
      properties:
        access_token: {type: string, description: Absent with cookie delivery.}
        refresh_token: {type: string, description: Only with body delivery.}
        token_type: {type: string, enum: [bearer]}
        expires_in: {type: integer, format: int64, minimum: 0, description: Seconds until the access token expires.}
        user: {$ref: "#/components/schemas/User"}
        org: {$ref: "#/components/schemas/Org"}
    Challenge:
      type: object
      description: The account has MFA on. Send the token and a code to /mfa/authenticate.
      required: [mfa_required, mfa_token, expires_in]
      properties:
        mfa_required: {type: boolean, enum: [true]}
        mfa_token: {type: string}
        expires_in: {type: integer, format: int64, minimum: 0}
    Session:
      type: object
      description: A signed-in device.
      required: [id, current, ip, user_agent, created_at, last_used_at]
      properties:
        id: {type: string, format: uuid}
        current: {type: boolean}
        ip: {type: string, nullable: true}
        user_agent: {type: string, nullable: true}
        created_at: {type: string, format: date-time}
        last_used_at: {type: string, format: date-time, description: The last refresh.}
    SessionList:
      type: object
      description: Live sessions.
      required: [sessions, total]
      properties:
        sessions: {type: array, items: {$ref: "#/components/schemas/Session"}}
        total: {type: integer, format: int64, minimum: 0}
    MFAEnrolment:
      type: object
      description: "A TOTP secret: SHA-1, 6 digits, 30 seconds."
      required: [secret, provisioning_uri, qr_code]
      properties:
        secret: {type: string, pattern: "^[A-Z2-7]+$"}
        provisioning_uri: {type: string, pattern: "^otpauth://totp/"}
        qr_code: {type: string, pattern: "^data:image/"}
    RecoveryCodes:
      type: object
      description: "Ten codes, shown once. Each works once."
      required: [recovery_codes]
      properties:
        recovery_codes: {type: array, items: {type: string}}
    Ceremony:
      type: object
      description: The start of a WebAuthn ceremony.
      required: [publicKey, ceremony_token]
      properties:
        publicKey: {type: object, additionalProperties: true, description: "The options for navigator.credentials, in WebAuthn's JSON form."}
        ceremony_token: {type: string}
    Passkey:
      type: object
      description: A WebAuthn credential.
      required: [id, name, created_at, last_used_at]
      properties:
        id: {type: string, format: uuid}
        name: {type: string}
        created_at: {type: string, format: date-time}
        last_used_at: {type: string, format: date-time, nullable: true}
    PasskeyList:
      type: object
      description: The caller's passkeys.
      required: [passkeys, total]
      properties:
        passkeys: {type: array, items: {$ref: "#/components/schemas/Passkey"}}
        total: {type: integer, format: int64, minimum: 0}
    APIKey:
      type: object
      description: "An API key, without its secret."
      required: [id, name, org_id, created_at, expires_at, last_used_at]
      properties:
        id: {type: string, format: uuid}
        name: {type: string}
        org_id: {type: string, format: uuid}
        created_at: {type: string, format: date-time}
        expires_at: {type: string, format: date-time, nullable: true}
        last_used_at: {type: string, format: date-time, nullable: true}
    NewAPIKey:
      type: object
      description: "An API key with its secret, which is shown once."
      required: [id, name, org_id, created_at, expires_at, last_used_at, key]
      properties:
        id: {type: string, format: uuid}
        name: {type: string}
        org_id: {type: string, format: uuid}
        created_at: {type: string, format: date-time}
        expires_at: {type: string, format: date-time, nullable: true}
        last_used_at: {type: string, format: date-time, nullable: true}
        key: {type: string, pattern: "^gbk_"}
    APIKeyList:
      type: object
      description: The caller's API keys in this organisation.
      required: [api_keys, total]
      properties:
        api_keys: {type: array, items: {$ref: "#/components/schemas/APIKey"}}
        total: {type: integer, format: int64, minimum: 0}
    Invitation:
      type: object
      description: An invitation to an organisation.
      required: [id, email, name, role, department, status, invited_by, created_at, expires_at]
      properties:
        id: {type: string, format: uuid}
        email: {type: string, nullable: true, description: Null once the invitee's details are erased.}
        name: {type: string, nullable: true}
        role: {$ref: "#/components/schemas/Role"}
        department: {type: string, nullable: true}
        status: {type: string, enum: [pending, accepted, revoked, expired]}
        invited_by: {type: string, format: uuid, nullable: true}
        created_at: {type: string, format: date-time}
        expires_at: {type: string, format: date-time}
    InvitationList:
      type: object
      description: "Invitations, newest first."
      required: [invitations, total]
      properties:
        invitations: {type: array, items: {$ref: "#/components/schemas/Invitation"}}
        total: {type: integer, format: int64, minimum: 0}
    InvitationPreview:
      type: object
      description: What an invitation offers.
      required: [org_name, email, role, has_account]
      properties:
        org_name: {type: string}
        email: {type: string}
        role: {$ref: "#/components/schemas/Role"}
        has_account: {type: boolean}
    EventData:
      type: object
      description: The facts of an event. Each type sets those that apply to it.
      properties:
        user_id: {type: string, format: uuid}
        invitation_id: {type: string, format: uuid}
        owner_id: {type: string, format: uuid}
        previous_owner_id: {type: string, format: uuid}
        from_position: {type: integer, format: int64}
        count: {type: integer}
        role: {$ref: "#/components/schemas/Role"}
        previous_role: {$ref: "#/components/schemas/Role"}
        plan: {type: string}
        method: {type: string}
        reason: {type: string}
        amr: {type: array, items: {type: string}}
        fields: {type: array, items: {type: string}, description: The names of the fields that changed.}
        expires_at: {type: string, format: date-time}
        trial_ends_at: {type: string, format: date-time}
        before: {type: string, format: date-time}
    AuditEvent:
      type: object
      description: "An event, for people to read."
      required: [position, type, time, actor_id, subject_id, org_id, ip, summary, data]
      properties:
        position: {type: integer, format: int64, minimum: 0}
        type: {type: string, pattern: "^[a-z_]+\\.[a-z_]+$"}
        time: {type: string, format: date-time}
        actor_id: {type: string, nullable: true, description: A user's id or an operator's name.}
        subject_id: {type: string, format: uuid}
        org_id: {type: string, format: uuid, nullable: true}
        ip: {type: string, nullable: true}
        user_agent: {type: string}
        summary: {type: string}
        data: {$ref: "#/components/schemas/EventData"}
    AuditPage:
      type: object
      description: "Events, newest first."
      required: [events, next_cursor]
      properties:
        events: {type: array, items: {$ref: "#/components/schemas/AuditEvent"}}
        next_cursor: {type: string, nullable: true, description: Null on the last page.}
    OperatorAuditPage:
      type: object
      description: "Events, newest first."
      required: [events, next_cursor, position]
      properties:
        events: {type: array, items: {$ref: "#/components/schemas/AuditEvent"}}
        next_cursor: {type: string, nullable: true, description: Null on the last page.}
        position: {type: integer, format: int64, minimum: 0, description: The position in the log that the list reflects.}
    CloudEvent:
      type: object
      description: "A published event, in CloudEvents 1.0. It names nobody."
      required: [specversion, id, source, type, subject, time, datacontenttype, dataversion, position, epoch, hash,
        data]
      properties:
        specversion: {type: string, enum: ["1.0"]}
        id: {type: string, format: uuid}
        source: {type: string}
        type: {type: string, pattern: "^[a-z_]+\\.[a-z_]+$"}
        subject: {type: string, format: uuid}
        time: {type: string, format: date-time}
        datacontenttype: {type: string, enum: [application/json]}
        dataversion: {type: integer, format: int64, minimum: 0}
        position: {type: string, pattern: "^[1-9][0-9]*$", description: Counts up without gaps.}
        epoch: {type: integer, format: int64, minimum: 0, description: Raised by a restore.}
        hash: {type: string, pattern: "^[0-9a-f]{64}$"}
        orgid: {type: string, format: uuid}
        actorid: {type: string}
        data: {$ref: "#/components/schemas/EventData"}
    EventList:
      type: object
      description: "Published events, in order."
      required: [events, position]
      properties:
        events: {type: array, items: {$ref: "#/components/schemas/CloudEvent"}}
        position: {type: integer, format: int64, minimum: 0, description: The head of the log.}
    Membership:
      type: object
      description: "A place in an organisation, present or ended."
      required: [org_id, org_name, role, is_org_owner, department, linked_entity_id, is_active, joined_at]
      properties:
        org_id: {type: string, format: uuid}
        org_name: {type: string, nullable: true}
        role: {$ref: "#/components/schemas/Role"}
        is_org_owner: {type: boolean}
        department: {type: string, nullable: true}
        linked_entity_id: {type: string, nullable: true}
        is_active: {type: boolean}
        joined_at: {type: string, format: date-time}
    Account:
      type: object
      description: "A person, apart from any organisation."
      required: [id, email, name, first_name, last_name, email_verified, mfa_enabled, idp_type, default_org_id,
        last_login, is_active, created_at, updated_at]
      properties:
        id: {type: string, format: uuid}
        email: {type: string}
        name: {type: string}
        first_name: {type: string, nullable: true}
        last_name: {type: string, nullable: true}
        email_verified: {type: boolean}
        mfa_enabled: {type: boolean}
        idp_type: {type: string, enum: [PASSWORD, GOOGLE], description: How the account was made.}
        default_org_id: {type: string, format: uuid, nullable: true}
        last_login: {type: string, format: date-time, nullable: true}
        is_active: {type: boolean}
        created_at: {type: string, format: date-time}
        updated_at: {type: string, format: date-time}
    AccountDetail:
      type: object
      description: "A person, with their memberships."
      required: [id, email, name, first_name, last_name, email_verified, mfa_enabled, idp_type, default_org_id,
        last_login, is_active, created_at, updated_at, memberships]
      properties:
        id: {type: string, format: uuid}
        email: {type: string}
        name: {type: string}
        first_name: {type: string, nullable: true}
        last_name: {type: string, nullable: true}
        email_verified: {type: boolean}
        mfa_enabled: {type: boolean}
        idp_type: {type: string, enum: [PASSWORD, GOOGLE], description: How the account was made.}
        default_org_id: {type: string, format: uuid, nullable: true}
        last_login: {type: string, format: date-time, nullable: true}
        is_active: {type: boolean}
        created_at: {type: string, format: date-time}
        updated_at: {type: string, format: date-time}
        memberships: {type: array, items: {$ref: "#/components/schemas/Membership"}}
    AccountList:
      type: object
      description: Accounts.
      required: [users, total, position]
      properties:
        users: {type: array, items: {$ref: "#/components/schemas/Account"}}
        total: {type: integer, format: int64, minimum: 0}
        position: {type: integer, format: int64, minimum: 0, description: The position in the log that the list reflects.}
    ExportedAccount:
      type: object
      description: "A person, with every address that they have held."
      required: [id, email, name, first_name, last_name, email_verified, mfa_enabled, idp_type, default_org_id,
        last_login, is_active, created_at, updated_at, emails, pending_email, google_sub]
      properties:
        id: {type: string, format: uuid}
        email: {type: string}
        name: {type: string}
        first_name: {type: string, nullable: true}
        last_name: {type: string, nullable: true}
        email_verified: {type: boolean}
        mfa_enabled: {type: boolean}
        idp_type: {type: string, enum: [PASSWORD, GOOGLE], description: How the account was made.}
        default_org_id: {type: string, format: uuid, nullable: true}
        last_login: {type: string, format: date-time, nullable: true}
        is_active: {type: boolean}
        created_at: {type: string, format: date-time}
        updated_at: {type: string, format: date-time}
        emails: {type: array, items: {type: string}}
        pending_email: {type: string, nullable: true}
        google_sub: {type: string, nullable: true}
    Export:
      type: object
      description: "Everything stored about a person, without secrets."
      required: [exported_at, user, memberships, sessions, api_keys, passkeys, invitations, mail, events]
      properties:
        exported_at: {type: string, format: date-time}
        user: {$ref: "#/components/schemas/ExportedAccount"}
        memberships: {type: array, items: {$ref: "#/components/schemas/Membership"}}
        sessions: {type: array, items: {$ref: "#/components/schemas/Session"}}
        api_keys: {type: array, items: {$ref: "#/components/schemas/APIKey"}}
        passkeys: {type: array, items: {$ref: "#/components/schemas/Passkey"}}
        invitations: {type: array, items: {$ref: "#/components/schemas/Invitation"}}
        mail: {type: array, items: {$ref: "#/components/schemas/Delivery"}}
        events: {type: array, items: {$ref: "#/components/schemas/AuditEvent"}}
    OrgDetail:
      type: object
      description: "An organisation, as the operator sees it."
      required: [id, name, slug, plan, trial_ends_at, is_active, owner_id, member_count, created_at]
      properties:
        id: {type: string, format: uuid}
        name: {type: string}
        slug: {type: string, pattern: "^[a-z0-9_-]+$"}
        plan: {type: string}
        trial_ends_at: {type: string, format: date-time, nullable: true, description: Null off trial.}
        is_active: {type: boolean}
        owner_id: {type: string, format: uuid, nullable: true, description: Null until its owner accepts.}
        member_count: {type: integer, format: int64, minimum: 0}
        created_at: {type: string, format: date-time}
    OrgDetailList:
      type: object
      description: Organisations.
      required: [orgs, total, position]
      properties:
        orgs: {type: array, items: {$ref: "#/components/schemas/OrgDetail"}}
        total: {type: integer, format: int64, minimum: 0}
        position: {type: integer, format: int64, minimum: 0, description: The position in the log that the list reflects.}
    ReviewedMember:
      type: object
      description: "A membership, with today's MFA state and last sign-in."
      required: [id, email, name, role, org_id, is_org_owner, department, linked_entity_id, is_active, created_at,
        updated_at, org, org_name, mfa_enabled, last_login]
      properties:
        id: {type: string, format: uuid}
        email: {type: string, description: Empty for an erased person in a list from the past.}
        name: {type: string}
        role: {$ref: "#/components/schemas/Role"}
        org_id: {type: string, format: uuid}
        is_org_owner: {type: boolean}
        department: {type: string, nullable: true}
        linked_entity_id: {type: string, nullable: true, description: Your application's own id for this member.}
        is_active: {type: boolean}
        created_at: {type: string, format: date-time}
        updated_at: {type: string, format: date-time}
        org: {allOf: [{$ref: "#/components/schemas/Org"}], nullable: true, description: Null here.}
        org_name: {type: string, nullable: true}
        mfa_enabled: {type: boolean}
        last_login: {type: string, format: date-time, nullable: true}
    AccessReview:
      type: object
      description: "Who has, or had, which role."
      required: [members, total, position]
      properties:
        members: {type: array, items: {$ref: "#/components/schemas/ReviewedMember"}}
        total: {type: integer, format: int64, minimum: 0}
        position: {type: integer, format: int64, minimum: 0, description: The position in the log that the list reflects.}
    Delivery:
      type: object
      description: What became of a mail.
      required: [id, kind, to, status, attempts, last_error, created_at, expires_at, sent_at]
      properties:
        id: {type: string, format: uuid}
        kind: {type: string}
        to: {type: string}
        status: {type: string, enum: [pending, sent, failed]}
        attempts: {type: integer, format: int64, minimum: 0}
        last_error: {type: string, nullable: true}
        created_at: {type: string, format: date-time}
        expires_at: {type: string, format: date-time}
        sent_at: {type: string, format: date-time, nullable: true}
    DeliveryList:
      type: object
      description: Mail deliveries.
      required: [deliveries, total, position]
      properties:
        deliveries: {type: array, items: {$ref: "#/components/schemas/Delivery"}}
        total: {type: integer, format: int64, minimum: 0}
        position: {type: integer, format: int64, minimum: 0, description: The position in the log that the list reflects.}
    RegisterRequest:
      type: object
      example: {email: ana@example.com, password: Correct-horse-1, name: Ana, org_name: Acme}
      required: [email, password, name, org_name]
      properties:
        email: {type: string}
        password: {type: string, format: password, description: "At most 128 characters, and within the password policy."}
        name: {type: string, minLength: 1, maxLength: 255}
        org_name: {type: string, minLength: 2, maxLength: 255}
        department: {type: string, minLength: 1, maxLength: 255, nullable: true}
    LoginRequest:
      type: object
      example: {email: ana@example.com, password: Correct-horse-1}
      required: [password]
      properties:
        email: {type: string, nullable: true, description: "Required, unless username is given."}
        username: {type: string, nullable: true, description: Another name for email.}
        password: {type: string, format: password}
        org_id: {type: string, format: uuid, nullable: true, description: "Without it, the default organisation."}
    GoogleRequest:
      type: object
      required: [id_token]
      properties:
        id_token: {type: string}
        org_name: {type: string, minLength: 1, maxLength: 255, nullable: true, description: Needed for a new account.}
    EmailRequest:
      type: object
      required: [email]
      properties:
        email: {type: string}
    TokenRequest:
      type: object
      required: [token]
      properties:
        token: {type: string, description: From the mailed link.}
    SignupRequest:
      type: object
      required: [email_token, password]
      properties:
        email_token: {type: string}
        password: {type: string, format: password, description: "At most 128 characters, and within the password policy."}
        name: {type: string, minLength: 1, maxLength: 255, nullable: true}
        first_name: {type: string, minLength: 1, maxLength: 255, nullable: true}
        last_name: {type: string, minLength: 1, maxLength: 255, nullable: true}
        org_name: {type: string, minLength: 2, maxLength: 255, nullable: true}
    ResetPasswordRequest:
      type: object
      required: [token]
      properties:
        token: {type: string}
        password: {type: string, format: password, nullable: true, description: "Required, unless new_password is given."}
        new_password: {type: string, format: password, nullable: true, description: Another name for password.}
    RefreshRequest:
      type: object
      properties:
        refresh_token: {type: string, nullable: true, description: "Without it, the cookie."}
        org_id: {type: string, format: uuid, nullable: true, description: "Without it, the organisation that the session last chose."}
    LogoutRequest:
      type: object
      properties:
        refresh_token: {type: string, nullable: true}
    ProfileRequest:
      type: object
      properties:
        name: {type: string, minLength: 1, maxLength: 255}
        first_name: {type: string, minLength: 1, maxLength: 255, nullable: true}
        last_name: {type: string, minLength: 1, maxLength: 255, nullable: true}
        department: {type: string, minLength: 1, maxLength: 255, nullable: true}
        default_org_id: {type: string, format: uuid, nullable: true}
    ChangePasswordRequest:
      type: object
      required: [old_password, new_password]
      properties:
        old_password: {type: string, format: password}
        new_password: {type: string, format: password, description: "At most 128 characters, and within the password policy."}
    EnableMFARequest:
      type: object
      required: [code]
      properties:
        code: {type: string}
    CodeRequest:
      type: object
      required: [code]
      properties:
        code: {type: string}
        recovery: {type: boolean, nullable: true, description: True if the code is a recovery code.}
    ChallengeRequest:
      type: object
      required: [mfa_token, code]
      properties:
        mfa_token: {type: string}
        code: {type: string}
        recovery: {type: boolean, nullable: true, description: True if the code is a recovery code.}
    AddPasskeyRequest:
      type: object
      required: [ceremony_token, credential]
      properties:
        ceremony_token: {type: string}
        credential: {type: object, additionalProperties: true, description: What PublicKeyCredential.toJSON() returns.}
        name: {type: string, minLength: 1, maxLength: 255, nullable: true}
    PasskeyLoginRequest:
      type: object
      required: [ceremony_token, credential]
      properties:
        ceremony_token: {type: string}
        credential: {type: object, additionalProperties: true, description: What PublicKeyCredential.toJSON() returns.}
    NameRequest:
      type: object
      required: [name]
      properties:
        name: {type: string, minLength: 1, maxLength: 255}
    OrgNameRequest:
      type: object
      required: [name]
      properties:
        name: {type: string, minLength: 2, maxLength: 255}
    APIKeyRequest:
      type: object
      required: [name]
      properties:
        name: {type: string, minLength: 1, maxLength: 255}
        expires_at: {type: string, format: date-time, nullable: true, description: "Without it, the key does not expire."}
    MemberRequest:
      type: object
      properties:
        role: {type: string, enum: [admin, manager, member, null], nullable: true}
        linked_entity_id: {type: string, minLength: 1, maxLength: 255, nullable: true, description: Null clears it.}
    InviteRequest:
      type: object
      required: [email, name]
      properties:
        email: {type: string}
        name: {type: string, minLength: 1, maxLength: 255}
        role: {type: string, enum: [admin, manager, member, null], nullable: true, description: "Without it, member."}
        department: {type: string, minLength: 1, maxLength: 255, nullable: true}
    InvitationRequest:
      type: object
      required: [email]
      properties:
        email: {type: string}
        name: {type: string, minLength: 1, maxLength: 255, nullable: true}
        role: {type: string, enum: [admin, manager, member, null], nullable: true, description: "Without it, member."}
        department: {type: string, minLength: 1, maxLength: 255, nullable: true}
    AcceptInviteRequest:
      type: object
      required: [token]
      properties:
        token: {type: string}
        password: {type: string, format: password, nullable: true, description: "A new account's password, or that of the existing account unless the caller is signed in to it."}
        name: {type: string, minLength: 1, maxLength: 255, nullable: true}
    SwitchOrgRequest:
      type: object
      required: [org_id]
      properties:
        org_id: {type: string, format: uuid}
    TransferRequest:
      type: object
      required: [user_id]
      properties:
        user_id: {type: string, format: uuid}
    ActivationRequest:
      type: object
      required: [is_active]
      properties:
        is_active: {type: boolean}
    ProvisionOrgRequest:
      type: object
      required: [name, owner_email]
      properties:
        name: {type: string, minLength: 2, maxLength: 255}
        owner_email: {type: string}
    UpdateOrgRequest:
      type: object
      properties:
        plan: {type: string}
        trial_ends_at: {type: string, format: date-time, nullable: true, description: Null ends the trial.}
        is_active: {type: boolean}
        owner_id: {type: string, format: uuid, description: Needs the scope all.}
        owner_email: {type: string, description: "Invites the owner of an organisation that has none yet, and revokes the earlier invitation. Needs the scope all."}
