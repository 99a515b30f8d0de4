SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE FUNCTION public.position_at(moment timestamp with time zone) RETURNS bigint
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    low bigint := coalesce((SELECT position FROM true_times WHERE time <= moment ORDER BY time DESC, position DESC LIMIT 1), 0);
    high bigint := coalesce((SELECT max(position) FROM events), 0);
    middle bigint;
BEGIN
    WHILE low < high LOOP
        middle := (low + high + 1) / 2;
        IF (SELECT time FROM events WHERE position = middle) <= moment THEN
            low := middle;
        ELSE
            high := middle - 1;
        END IF;
    END LOOP;
    RETURN low;
END $$;
CREATE FUNCTION public.refuse_rewriting_history() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    RAISE EXCEPTION 'the event log is append-only: % is refused', TG_OP;
END $$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.api_key_uses (
    key_id uuid NOT NULL,
    last_used_at timestamp with time zone NOT NULL
);
CREATE TABLE public.api_keys (
    id uuid NOT NULL,
    version bigint,
    user_id uuid,
    org_id uuid,
    name text,
    hash text,
    created_at timestamp with time zone,
    expires_at timestamp with time zone
)
WITH (fillfactor='90');
CREATE TABLE public.claims (
    kind text NOT NULL COLLATE pg_catalog."C",
    value text NOT NULL COLLATE pg_catalog."C",
    expires_at timestamp with time zone
);
CREATE TABLE public.commit_probe (
    singleton boolean DEFAULT true NOT NULL,
    count bigint DEFAULT 0 NOT NULL,
    CONSTRAINT commit_probe_singleton_check CHECK (singleton)
);
CREATE UNLOGGED TABLE public.counters (
    key bytea NOT NULL,
    owner bytea,
    count integer NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.events (
    "position" bigint NOT NULL,
    id uuid NOT NULL,
    stream text NOT NULL COLLATE pg_catalog."C",
    stream_version bigint NOT NULL,
    type text NOT NULL COLLATE pg_catalog."C",
    type_version integer NOT NULL,
    "time" timestamp with time zone NOT NULL,
    epoch integer NOT NULL,
    aggregate_id uuid NOT NULL,
    subject_id uuid NOT NULL,
    org_id uuid,
    actor_id uuid,
    operator text COLLATE pg_catalog."C",
    payload bytea NOT NULL,
    digests bytea NOT NULL,
    hash bytea NOT NULL
);
CREATE TABLE public.invitations (
    id uuid NOT NULL,
    version bigint,
    org_id uuid,
    email text,
    name text,
    department text,
    linked_entity_id text,
    role text,
    as_owner boolean,
    invited_by uuid,
    accepted_by uuid,
    state text,
    redacted boolean,
    links_valid_from bigint,
    created_at timestamp with time zone,
    updated_at timestamp with time zone,
    expires_at timestamp with time zone
)
WITH (fillfactor='90');
CREATE TABLE public.known_networks (
    key bytea NOT NULL,
    owner bytea NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.log_state (
    singleton boolean DEFAULT true NOT NULL,
    epoch integer DEFAULT 1 NOT NULL,
    format integer DEFAULT 0 NOT NULL,
    read_models integer DEFAULT 0 NOT NULL,
    rebuilds bigint DEFAULT 0 NOT NULL,
    CONSTRAINT log_state_singleton_check CHECK (singleton)
);
CREATE TABLE public.mail_deliveries (
    id uuid NOT NULL,
    event_id uuid NOT NULL,
    kind text NOT NULL,
    recipient text NOT NULL,
    subject_id uuid NOT NULL,
    link_generation bigint NOT NULL,
    epoch integer NOT NULL,
    trace_parent text DEFAULT ''::text NOT NULL,
    status text DEFAULT 'pending'::text NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    last_error text,
    created_at timestamp with time zone NOT NULL,
    next_attempt_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    sent_at timestamp with time zone,
    actor_id uuid,
    org_id uuid,
    CONSTRAINT mail_deliveries_status_check CHECK ((status = ANY (ARRAY['pending'::text, 'sent'::text, 'failed'::text])))
);
CREATE TABLE public.memberships (
    org_id uuid NOT NULL,
    user_id uuid NOT NULL,
    version bigint,
    active boolean,
    role text,
    department text,
    linked_entity_id text,
    joined_position bigint,
    joined_at timestamp with time zone,
    updated_at timestamp with time zone
)
WITH (fillfactor='90');
CREATE TABLE public.orgs (
    id uuid NOT NULL,
    version bigint,
    name text,
    slug text,
    plan text,
    trial_ends_at timestamp with time zone,
    owner_id uuid,
    imported boolean,
    deactivated boolean,
    deleted boolean,
    members bigint,
    created_at timestamp with time zone,
    updated_at timestamp with time zone
)
WITH (fillfactor='90');
CREATE TABLE public.passkeys (
    id uuid NOT NULL,
    version bigint,
    user_id uuid,
    name text,
    credential_id text,
    public_key text,
    transports text,
    backup_eligible boolean,
    sign_count bigint,
    created_at timestamp with time zone,
    last_used_at timestamp with time zone
)
WITH (fillfactor='90');
CREATE TABLE public.private_records (
    "position" bigint NOT NULL,
    kind text NOT NULL COLLATE pg_catalog."C",
    owner uuid NOT NULL,
    salt bytea NOT NULL,
    data bytea NOT NULL
);
CREATE TABLE public.refresh_state (
    session_id uuid NOT NULL,
    generation bigint NOT NULL,
    replaced_at timestamp with time zone[] NOT NULL,
    last_used_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL
)
WITH (fillfactor='70');
CREATE TABLE public.relay_branches (
    id uuid NOT NULL,
    server text NOT NULL
);
CREATE TABLE public.relay_state (
    singleton boolean DEFAULT true NOT NULL,
    holder uuid,
    lease_expires_at timestamp with time zone DEFAULT '1970-01-01 00:00:00+00'::timestamp with time zone NOT NULL,
    "position" bigint DEFAULT 0 NOT NULL,
    hash bytea,
    stream_sequence bigint DEFAULT 0 NOT NULL,
    event_id uuid,
    database text,
    stream text,
    stopped_at_stream text,
    stopped_because text,
    takeover text,
    last_error text,
    CONSTRAINT relay_state_singleton_check CHECK (singleton)
);
CREATE TABLE public.schema_migrations (
    id integer NOT NULL,
    version_id bigint NOT NULL,
    is_applied boolean NOT NULL,
    tstamp timestamp without time zone DEFAULT now() NOT NULL
);
ALTER TABLE public.schema_migrations ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.schema_migrations_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.sessions (
    id uuid NOT NULL,
    version bigint,
    user_id uuid,
    org_id uuid,
    delivery text,
    amr text,
    auth_time timestamp with time zone,
    user_version bigint,
    epoch bigint,
    "position" bigint,
    created_at timestamp with time zone,
    expires_at timestamp with time zone
)
WITH (fillfactor='90');
CREATE TABLE public.signing_keys (
    id uuid NOT NULL,
    sealed_key text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    retired_at timestamp with time zone,
    revoked boolean DEFAULT false NOT NULL,
    next boolean DEFAULT false NOT NULL
);
CREATE TABLE public.signups (
    id uuid NOT NULL,
    version bigint,
    email text,
    completed_by uuid,
    expires_at timestamp with time zone
)
WITH (fillfactor='90');
CREATE TABLE public.true_times (
    "position" bigint NOT NULL,
    "time" timestamp with time zone NOT NULL
);
CREATE TABLE public.users (
    id uuid NOT NULL,
    version bigint,
    email text,
    email_verified boolean,
    held_emails text,
    pending_email text,
    name text,
    first_name text,
    last_name text,
    default_org_id uuid,
    idp text,
    imported boolean,
    deactivated boolean,
    erased boolean,
    password_hash text,
    google_sub text,
    mfa_secret text,
    mfa_enabled boolean,
    mfa_last_step bigint,
    recovery_hashes text,
    used_recovery bigint,
    links_valid_from bigint,
    spared_link uuid,
    pending_email_valid_from bigint,
    sessions_valid_from bigint,
    spared_session uuid,
    created_at timestamp with time zone,
    updated_at timestamp with time zone,
    last_login timestamp with time zone
)
WITH (fillfactor='90');
INSERT INTO public.api_keys VALUES
	('01a2ad5f-f942-7d61-a55f-6b402acda2b5', 1, '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', 'Reports', '11263fa2988882d082b2e286c51ffabe953d4364eb59400a0ff5a09fe1242386', '2026-12-25 15:24:37.82811+00', NULL);
INSERT INTO public.claims VALUES
	('slug', 'bolt', NULL),
	('email', 'bo@example.org', NULL),
	('email', 'di@example.com', NULL),
	('slug', 'dial', NULL),
	('google_sub', '1001', NULL),
	('email', 'ed@example.com', NULL),
	('slug', 'edge', NULL),
	('email', 'flo@example.com', NULL),
	('slug', 'flow', NULL),
	('email', 'kim@example.com', NULL),
	('slug', 'kiln', NULL),
	('email', 'ana@example.com', NULL),
	('slug', 'cafe-zurich', NULL),
	('email', 'gus@example.com', NULL),
	('founding', '01a2ad5f-f785-757c-a311-d05438a1c1d5/1', '2026-12-25 16:24:37.620626+00'),
	('slug', 'gust', NULL),
	('spent_token', '01a2ad5f-f893-7191-9403-6e346fe5b37e', '2026-12-25 15:29:37.651023+00'),
	('spent_token', '01a2ad5f-f89e-78d6-ac7f-4a71c3d4d313', '2026-12-25 15:29:37.662434+00'),
	('spent_token', '01a2ad5f-f8af-7938-90b8-b0ca98a226c1', '2026-12-25 15:29:37.679507+00'),
	('passkey', 'D7Bp0TEVRBaWaKf3OpZWBA', NULL),
	('spent_token', '01a2ad5f-f8bb-770a-ad39-39b134302ed8', '2026-12-25 15:29:37.691358+00'),
	('spent_token', '01a2ad5f-f9e6-76ed-b3fb-91ad1c40269f', '2026-12-25 15:31:07.989072+00'),
	('spent_token', '01a2ad5f-fa0c-72f4-812d-fb75f8ed2d6f', '2026-12-25 15:31:08.027447+00');
INSERT INTO public.commit_probe VALUES
	(true, 0);
INSERT INTO public.counters VALUES
	('\x774fdd6943969fdfaec7da2015e7bf99', '\xc5f7e51d57f3e63cb2ad249c1e597050', 1, '2026-12-25 15:31:07.99231+00'),
	('\x04495dbc913de45b73240a296dcd7e00', '\xc5f7e51d57f3e63cb2ad249c1e597050', 1, '2026-12-25 15:31:08.029764+00');
INSERT INTO public.events VALUES
	(1, '01a2ad5f-eff3-7771-bc6f-cdff1bd7a1b8', 'user/01a2ad5f-eff3-75a1-9d24-6fd399ac7963', 1, 'user.registered', 1, '2026-12-25 13:24:35.455392+00', 1, '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a3-af85-5965212529c7', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', NULL, '\x7b226d6574686f64223a2270617373776f7264222c22696470223a2250415353574f5244222c227665726966696564223a66616c73657d', '\x93cfab317a9ce22c08d0e50043f13e2e51660146af242b62fd89e87bf74d0e92697b1ffea1e697fe80fe57c8054d8cac6f326c06751604a2238c2779958ec3bc0563c0f109723c1a60aedd6285bb0760623fb9603da5f27174e70190b15a75dfaff07a7f788a66c9b40b4d7d26adfac6f17783e5bc85737a52d8247479db1950', '\x4eeae4c8a6bd6880c3b6174b93272c249c0ed43af3f7c83e17b2f5e01457685e'),
	(2, '01a2ad5f-effe-7794-80b7-c814c65a497e', 'org/01a2ad5f-eff3-75a3-af85-5965212529c7', 1, 'org.created', 1, '2026-12-25 13:24:35.455392+00', 1, '01a2ad5f-eff3-75a3-af85-5965212529c7', '01a2ad5f-eff3-75a3-af85-5965212529c7', '01a2ad5f-eff3-75a3-af85-5965212529c7', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', NULL, '\x7b226f776e65725f6964223a2230316132616435662d656666332d373561312d396432342d366664333939616337393633222c22706c616e223a22747269616c222c22747269616c5f656e64735f6174223a22323032372d30312d30385431333a32343a33352e3434333332335a227d', '\x5af719228fd143b836b877fad173298120a5bfdd26f29ff6e921c2b3fa813244dc60005f442b9f69a1e65e52bb17c644b3ee76932def447aaf949e19667898df773074d49e7219e616d193b6e5dd2516d99eab1b929bea0605ddb2ab4cacfe54', '\xb1d75526dd8e2151cc710a295575e8e0e376282e99925c029d8e728bedf8e32c'),
	(3, '01a2ad5f-effe-7804-b50d-d78cddd28e41', 'member/01a2ad5f-eff3-75a3-af85-5965212529c7/01a2ad5f-eff3-75a1-9d24-6fd399ac7963', 1, 'org.member_added', 1, '2026-12-25 13:24:35.455392+00', 1, '01a2ad5f-eff3-75a3-af85-5965212529c7', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a3-af85-5965212529c7', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', NULL, '\x7b22726f6c65223a2261646d696e227d', '\x7cbfd43ebbba29a6b34657b900f32d34492c47a12d0d6aee5316586cdf6f238e', '\x4e0fb71e30842251d0e165f02fb2eaf279fd30d9760fe89f1a45207b3f853e4e'),
	(4, '01a2ad5f-effe-789c-8344-e7ffd6072640', 'session/01a2ad5f-effe-7827-a9ca-ae9da50698ca', 1, 'session.started', 1, '2026-12-25 13:24:35.455392+00', 1, '01a2ad5f-effe-7827-a9ca-ae9da50698ca', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a3-af85-5965212529c7', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616435662d656666332d373561332d616638352d353936353231323532396337222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355431333a32343a33352e3434333332335a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345431333a32343a33352e3434333332335a227d', '\xa0a482f0fc9c943516ce26b528932432ee8b7871363909b49bfdf28935c42cbd', '\xddc7d76e13ec93be3b61828802038ab4dabbddff35fce402fed25530cd6998a4'),
	(5, '01a2ad5f-f0c1-70a3-a50c-7cdf5084fe0a', 'user/01a2ad5f-eff3-75a1-9d24-6fd399ac7963', 2, 'user.email_verified', 1, '2026-12-25 13:24:35.65239+00', 1, '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a3-af85-5965212529c7', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', NULL, '\x7b7d', '\x2a11c99b65765b0dc9f51bf10abcf14b02e8d4879980ded54f3c3b2e74f9ca4a', '\xe8fe0c58de5a52be9b65b7e1d996dea20d4548b85de11f15a11a07f757bdeb46'),
	(6, '01a2ad5f-f0d5-784c-a82f-c2b38863589d', 'user/01a2ad5f-eff3-75a1-9d24-6fd399ac7963', 3, 'user.profile_updated', 1, '2026-12-25 13:24:35.673867+00', 1, '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a3-af85-5965212529c7', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', NULL, '\x7b226669656c6473223a5b226e616d65222c2266697273745f6e616d65225d7d', '\x1f7ac0d3d82cd1342f3ec8e53dcfca1d0739e607c0512098ccdd920606ba1b18f76ad0af2e644636fe5157e5ae3b68cc49816b2cbc8dd533bfe0b8112186dd56', '\x6afbee9e2a8598a60ab09ce84d0c16c5e9b4ad87b09004721751a84889676129'),
	(7, '01a2ad5f-f0e5-7c84-afe7-77e4ed1c6f71', 'user/01a2ad5f-eff3-75a1-9d24-6fd399ac7963', 4, 'user.email_change_requested', 1, '2026-12-25 13:24:35.689205+00', 1, '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a3-af85-5965212529c7', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', NULL, '\x7b227265706561746564223a66616c73657d', '\xd56494243e78013a608019fc2b38437200ef2544da6d7e14e830d25c3f23cf6c668a54fbc019c191caec5ab7ec5b6492d941b3bcb05990e6712cbcc47e2391b5', '\xe79a99203a138148b5e469212a6aef14608ef87e8c83d7e54ac136a8d18c84b7'),
	(8, '01a2ad5f-f0fb-7894-8fa7-042a24f4767e', 'user/01a2ad5f-eff3-75a1-9d24-6fd399ac7963', 5, 'user.email_changed', 1, '2026-12-25 13:24:35.711241+00', 1, '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a3-af85-5965212529c7', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', NULL, '\x7b7d', '\x6fdf054992d9b4fbbee46a17abb3120c7df264711e1cb92f500adf9d9544331e6a36b042a855c1dc9eb3e826a2ace1bc8497babc86fc024ec27e8dc83a458f52', '\x1fa52e339aca9fb7e33fc58853b7d28ef63b062b8d3037d39b932e4045bd363a'),
	(9, '01a2ad5f-f1a0-7c67-8ac5-760322fbbd18', 'note/01a2ad5f-f1a0-7b8f-8f2e-45943deb1296', 1, 'user.login_failed', 1, '2026-12-25 13:24:35.873215+00', 1, '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', NULL, NULL, NULL, '\x7b22726561736f6e223a2270617373776f7264227d', '\x5d001d8afdc74e29f81a14daa067a13028486d44f412d0350542e83672382411', '\x7e2516071a46406f90b94d33625b8da775491cbd75c5a07a3dbd2319ecfa34bb'),
	(10, '01a2ad5f-f1a3-725b-9b27-42e3652d9c01', 'user/01a2ad5f-eff3-75a1-9d24-6fd399ac7963', 6, 'user.password_reset_requested', 1, '2026-12-25 13:24:35.875384+00', 1, '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', NULL, NULL, NULL, '\x7b7d', '\x9ca5f04598a134a1c20d308f66f5eb89f804c48131d1cd8a27aacf79b26a9f2f', '\x624e0c1ae267668647b7d36c39b9b5cda61e1d548c193d31f9db7ab6018bf3a7'),
	(11, '01a2ad5f-f24b-7def-9fcb-b0c6f261b609', 'user/01a2ad5f-eff3-75a1-9d24-6fd399ac7963', 7, 'user.password_changed', 1, '2026-12-25 13:24:36.04193+00', 1, '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', NULL, '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', NULL, '\x7b226d6574686f64223a227265736574227d', '\x16efddae0be05ce151117e165a48fbcbeadeb6dd2922bf1ff73a17c2a3ba47906ecebce9f2508cb8e4f5506af17883fa9096b7a4827b534d11f18274ae28cadb', '\xa951690497abaeec1634ed791f7ef8cdd296ea13aa41405ee4ac1ca1f52593ad'),
	(12, '01a2ad5f-f29c-76d6-9f67-e9b020a9666f', 'session/01a2ad5f-f29c-760f-9152-823ceb995e67', 1, 'session.started', 1, '2026-12-25 13:24:36.124728+00', 1, '01a2ad5f-f29c-760f-9152-823ceb995e67', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a3-af85-5965212529c7', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616435662d656666332d373561332d616638352d353936353231323532396337222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355431333a32343a33362e3131383738335a222c22757365725f76657273696f6e223a372c22657870697265735f6174223a22323032372d30312d32345431333a32343a33362e3131383738335a227d', '\x7f35f9914bbd293da7275f85bdfbe04f32d14989e9bc531381c4865c478ce8a2', '\x7df6e45118c1b3dec749ae42507f759af26040d7525ed8be4a7c3452d5f4a521'),
	(13, '01a2ad5f-f2a4-76d2-b834-5cee09ca6f12', 'session/01a2ad5f-f29c-760f-9152-823ceb995e67', 2, 'session.ended', 1, '2026-12-25 13:24:36.132642+00', 1, '01a2ad5f-f29c-760f-9152-823ceb995e67', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a3-af85-5965212529c7', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', NULL, '\x7b22726561736f6e223a226c6f676f7574227d', '\x8590e04419a718a4893f2f43de4c9db735662c76e000c0f3d8e0590176dca784', '\xd3375b4ea0759a835afa5a070f2c466fe4ac1c26ef8a653c6fcdd3e85eb589b5'),
	(14, '01a2ad5f-f2a6-7be1-9658-02d5354547cb', 'signup/01a2ad5f-f2a6-7b3f-9783-4eb5b2ccd51e', 1, 'signup.requested', 1, '2026-12-25 13:24:36.134964+00', 1, '01a2ad5f-f2a6-7b3f-9783-4eb5b2ccd51e', '01a2ad5f-f2a6-7b3f-9783-4eb5b2ccd51e', NULL, NULL, NULL, '\x7b22657870697265735f6174223a22323032362d31322d32365431333a32343a33362e3133343632375a227d', '\x032ae3f0089145dfd74f2ddbf34c441fd73d61611b200d1426b4674712335379a150ef9365948ad37dd69c8ab37dcf216564c0b73945405b38844bd87229d890', '\x7a562ed9b4b57d113568f36d028f121c8ce3699caf41b934aa8603e8ad8d13bc'),
	(15, '01a2ad5f-f354-7740-ba66-103dadc7963a', 'user/01a2ad5f-f354-76a5-b071-a9eafea50a75', 1, 'user.registered', 1, '2026-12-25 13:24:36.309023+00', 1, '01a2ad5f-f354-76a5-b071-a9eafea50a75', '01a2ad5f-f354-76a5-b071-a9eafea50a75', '01a2ad5f-f354-76a7-9bea-a32250b68112', '01a2ad5f-f354-76a5-b071-a9eafea50a75', NULL, '\x7b226d6574686f64223a227369676e7570222c22696470223a2250415353574f5244222c227665726966696564223a747275657d', '\x7d2ef79c97178c8af4e0351e046a00f31e182595a4e4b72af571591b1f24f1a3c2d50a8e91112135d77cd4de8eab81ffbfb00a98ab0b0619dd4bc1833aff7ec1aace02e2d8c9444a56386695ddd7199910eb96fa208661c42768f30f476bb86c6b62faf18d5fe87057b37ed2735e3d0dfd6bee269e0f9a68a037a88d017531b9', '\x91f5658d571f7dc0712ab0e93aec2d3e8938b44b1fc4f9f20e9b1a0e2593ca53'),
	(16, '01a2ad5f-f354-782f-a9f2-33a6f23965bd', 'signup/01a2ad5f-f2a6-7b3f-9783-4eb5b2ccd51e', 2, 'signup.completed', 1, '2026-12-25 13:24:36.309023+00', 1, '01a2ad5f-f2a6-7b3f-9783-4eb5b2ccd51e', '01a2ad5f-f2a6-7b3f-9783-4eb5b2ccd51e', NULL, '01a2ad5f-f354-76a5-b071-a9eafea50a75', NULL, '\x7b22757365725f6964223a2230316132616435662d663335342d373661352d623037312d613965616665613530613735227d', '\x19d3f8ca66bc3ccc8a372fc889df5abd9d7f63c1df5f5ce6dc0b51cd075d9103', '\x86eec3fa9df93d1b5c31f1e4a531d605695b1b898073758fdc6aaf451c663187'),
	(17, '01a2ad5f-f354-7b19-88f4-de364b95a3ac', 'org/01a2ad5f-f354-76a7-9bea-a32250b68112', 1, 'org.created', 1, '2026-12-25 13:24:36.309023+00', 1, '01a2ad5f-f354-76a7-9bea-a32250b68112', '01a2ad5f-f354-76a7-9bea-a32250b68112', '01a2ad5f-f354-76a7-9bea-a32250b68112', '01a2ad5f-f354-76a5-b071-a9eafea50a75', NULL, '\x7b226f776e65725f6964223a2230316132616435662d663335342d373661352d623037312d613965616665613530613735222c22706c616e223a22747269616c222c22747269616c5f656e64735f6174223a22323032372d30312d30385431333a32343a33362e3330383030365a227d', '\x68e65ddbce7097ea25be2afa141ceed73a7e6ec30b0ac292aff1128819cf49d62e2b1735504932f079cb98fb81cf4465117f31370b701a27e7ad3c31caa7b7be25458125d05df6fb7d61c6b07592c4d6a470a2266fb0e38043b26a7c3282982c', '\xc5bdf7fe92622963a8f870ad990041ce7d8c9272e7f2e3c24b4d99b70734578a'),
	(18, '01a2ad5f-f354-7b3f-969f-f6964fde472d', 'member/01a2ad5f-f354-76a7-9bea-a32250b68112/01a2ad5f-f354-76a5-b071-a9eafea50a75', 1, 'org.member_added', 1, '2026-12-25 13:24:36.309023+00', 1, '01a2ad5f-f354-76a7-9bea-a32250b68112', '01a2ad5f-f354-76a5-b071-a9eafea50a75', '01a2ad5f-f354-76a7-9bea-a32250b68112', '01a2ad5f-f354-76a5-b071-a9eafea50a75', NULL, '\x7b22726f6c65223a2261646d696e227d', '\x5e6ba2d72e5b65c6a8cb16f1d594959eb7793834b7a99067cbce601984d67496', '\x5af6f2cda47c62978720cb65a853072a94a64fdeeea2e2d364523fbd56083203'),
	(19, '01a2ad5f-f354-7b9f-83e6-2d0cf8a225a8', 'session/01a2ad5f-f354-7b6b-81af-850752788ba8', 1, 'session.started', 1, '2026-12-25 13:24:36.309023+00', 1, '01a2ad5f-f354-7b6b-81af-850752788ba8', '01a2ad5f-f354-76a5-b071-a9eafea50a75', '01a2ad5f-f354-76a7-9bea-a32250b68112', '01a2ad5f-f354-76a5-b071-a9eafea50a75', NULL, '\x7b226d6574686f64223a227369676e7570222c226f72675f6964223a2230316132616435662d663335342d373661372d396265612d613332323530623638313132222c2264656c6976657279223a2273706c6974222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355431333a32343a33362e3330383030365a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345431333a32343a33362e3330383030365a227d', '\xa734d186d7ec32c12a9c53a2a7d102c4ca049cf448931bac57ab3f48d59f8364', '\x6f03fc59bd9926ad0afa883ca19a137467749217cf58c0e91933feef969b7c06'),
	(20, '01a2ad5f-f35a-7b19-a5e1-cc1293af884d', 'user/01a2ad5f-f354-76a5-b071-a9eafea50a75', 2, 'user.magic_link_requested', 1, '2026-12-25 13:24:36.314925+00', 1, '01a2ad5f-f354-76a5-b071-a9eafea50a75', '01a2ad5f-f354-76a5-b071-a9eafea50a75', NULL, NULL, NULL, '\x7b7d', '\xfe8e608180b0e19f81726be960fc5eb8389c0ad7fef6327cf00ae6cdd3080738', '\xb55732f0266c395a66d831c6f4ec3ab91e21cd45dbb1d1cc8a93fc418db944d0'),
	(21, '01a2ad5f-f3c3-7cfe-9d3c-ac5a593c7091', 'session/01a2ad5f-f3c3-7c9c-b626-6bcfe1d431ea', 1, 'session.started', 1, '2026-12-25 13:24:36.420192+00', 1, '01a2ad5f-f3c3-7c9c-b626-6bcfe1d431ea', '01a2ad5f-f354-76a5-b071-a9eafea50a75', '01a2ad5f-f354-76a7-9bea-a32250b68112', '01a2ad5f-f354-76a5-b071-a9eafea50a75', NULL, '\x7b226d6574686f64223a226d616769635f6c696e6b222c226f72675f6964223a2230316132616435662d663335342d373661372d396265612d613332323530623638313132222c2264656c6976657279223a2273706c6974222c22616d72223a5b22656d61696c225d2c22617574685f74696d65223a22323032362d31322d32355431333a32343a33362e3431373836345a222c22757365725f76657273696f6e223a322c22657870697265735f6174223a22323032372d30312d32345431333a32343a33362e3431373836345a227d', '\xe3d2826473b7d0884009f593f29a9eb640310f19ff8b00cf1710f9675c13bca4', '\x37ab3d25d0f53f073f27891fa1e503583260c8d99c0f0a04752f64d7a09f7040'),
	(22, '01a2ad5f-f3e9-7a71-83fa-4f6e296bd914', 'member/01a2ad5f-f354-76a7-9bea-a32250b68112/01a2ad5f-f354-76a5-b071-a9eafea50a75', 2, 'org.member_removed', 1, '2026-12-25 13:24:36.455623+00', 1, '01a2ad5f-f354-76a7-9bea-a32250b68112', '01a2ad5f-f354-76a5-b071-a9eafea50a75', '01a2ad5f-f354-76a7-9bea-a32250b68112', '01a2ad5f-f354-76a5-b071-a9eafea50a75', NULL, '\x7b22726561736f6e223a22657261736564222c2270726576696f75735f726f6c65223a2261646d696e227d', '\x', '\xe039a0324e1d26297efa298fce156369f637e4e865b93e177df9ee590fadc3bb'),
	(23, '01a2ad5f-f3e9-7a8c-804d-8d1882d621c1', 'org/01a2ad5f-f354-76a7-9bea-a32250b68112', 2, 'org.deleted', 1, '2026-12-25 13:24:36.455623+00', 1, '01a2ad5f-f354-76a7-9bea-a32250b68112', '01a2ad5f-f354-76a7-9bea-a32250b68112', '01a2ad5f-f354-76a7-9bea-a32250b68112', '01a2ad5f-f354-76a5-b071-a9eafea50a75', NULL, '\x7b7d', '\x', '\x3d594c53522f1a7be47c9250a533d85f205a60a6d32d5b7cd1b0f8238655780b'),
	(24, '01a2ad5f-f3ea-733d-988f-dca41e107ebf', 'signup/01a2ad5f-f2a6-7b3f-9783-4eb5b2ccd51e', 3, 'signup.forgotten', 1, '2026-12-25 13:24:36.455623+00', 1, '01a2ad5f-f2a6-7b3f-9783-4eb5b2ccd51e', '01a2ad5f-f2a6-7b3f-9783-4eb5b2ccd51e', NULL, '01a2ad5f-f354-76a5-b071-a9eafea50a75', NULL, '\x7b22726561736f6e223a22657261736564227d', '\x', '\x0b92a7b4e1f83284bb7996a3b6cb70b7418d9ef1633eb103dd14fa1a9831813e'),
	(25, '01a2ad5f-f3ea-7355-b16a-b8d0355696ce', 'user/01a2ad5f-f354-76a5-b071-a9eafea50a75', 3, 'user.erased', 1, '2026-12-25 13:24:36.455623+00', 1, '01a2ad5f-f354-76a5-b071-a9eafea50a75', '01a2ad5f-f354-76a5-b071-a9eafea50a75', NULL, '01a2ad5f-f354-76a5-b071-a9eafea50a75', NULL, '\x7b7d', '\x', '\xed8e756a57a7fec281dfef998dbfff83b2ab2972ae30791f18ee73b21b12aadf'),
	(30, '01a2ad5f-f416-77b1-b267-3d59370cdbf0', 'user/01a2ad5f-f408-7b20-80ff-eb7ffa50732b', 2, 'user.verification_requested', 1, '2026-12-25 13:24:36.502845+00', 1, '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', NULL, NULL, NULL, '\x7b7d', '\x261f6505212f0a7fb4eee29cc532d2508dc15c10a8590992e5828f72ad7339cc', '\xf80ca6a6299c69ea48f4946d10bda77dccdd0ede240eed6fcb470688e1ea5d7c'),
	(31, '01a2ad5f-f487-7815-94d6-bf2f47533550', 'user/01a2ad5f-f408-7b20-80ff-eb7ffa50732b', 3, 'user.reclaimed', 1, '2026-12-25 13:24:36.615202+00', 1, '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', NULL, '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', NULL, '\x7b7d', '\x8e5d87a9892e28c332ae80a9810810f738bcfde0c61c8fdedca9b61df2b605a6', '\x1fe82c1ce1251f2cebcb54b1a3e36de46d438f42c7db052ab14c927b0c340518'),
	(32, '01a2ad5f-f487-7c6a-9938-fc9a988c0fbd', 'user/01a2ad5f-f408-7b20-80ff-eb7ffa50732b', 4, 'user.google_linked', 1, '2026-12-25 13:24:36.615202+00', 1, '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', NULL, '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', NULL, '\x7b7d', '\xbc6a71653fa9d9ac4b8569ab54d084dd00bc73059b39414c4811d559c7c1ad876a5d2d2b6c39bffba2be4031da9f701a6b97edfb48d364fe9c771a7c6de9b6ea', '\xc476d4de28e4ca129ca9dd8da3f0b986fcc8af34bad46fd3d42e0aa286fa3ca2'),
	(33, '01a2ad5f-f488-732b-8421-af1a90908981', 'session/01a2ad5f-f488-72fb-aadb-d583c3d2ba2c', 1, 'session.started', 1, '2026-12-25 13:24:36.615202+00', 1, '01a2ad5f-f488-72fb-aadb-d583c3d2ba2c', '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', '01a2ad5f-f408-7b21-8064-9823294889ca', '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', NULL, '\x7b226d6574686f64223a22676f6f676c65222c226f72675f6964223a2230316132616435662d663430382d376232312d383036342d393832333239343838396361222c2264656c6976657279223a2273706c6974222c22616d72223a5b22676f6f676c65225d2c22617574685f74696d65223a22323032362d31322d32355431333a32343a33362e36313532315a222c22757365725f76657273696f6e223a342c22657870697265735f6174223a22323032372d30312d32345431333a32343a33362e36313532315a227d', '\x1855e1dbc42852f33b1a906527ee6d975712344ef2b2e28b0dc0e07ce04a108a', '\x279ac96f00b7db1d511e9fc7e5a6159c44c216a71f2c14918b167afec012e66f'),
	(39, '01a2ad5f-f5c2-73aa-8372-b9b5f2530956', 'user/01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', 1, 'user.registered', 1, '2026-12-25 13:24:36.931136+00', 1, '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', NULL, '\x7b226d6574686f64223a2270617373776f7264222c22696470223a2250415353574f5244222c227665726966696564223a66616c73657d', '\x4ff4a317607328bac69c6d22f45f36c9979aa9f52f54b93bcfa74fb131370c18e3164c459879f5fd9183fb6b8cc97da2ba80f9721db1ef3e522c63d7088c767ff5081ebdfbd469698de66d79ae7f3256d58565335f8335a3b83500e7717044eb93ad2abea44bffffe4444cf17660dc1dff7c4f68efb83fabfb304b1e5833663f', '\xfc4920b0cb53ad1c54772a7ba6dc32ec9dcaa8de59e1167a5d6888d56709d5db'),
	(40, '01a2ad5f-f5c2-7bb4-9abc-8255121c3829', 'org/01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', 1, 'org.created', 1, '2026-12-25 13:24:36.931136+00', 1, '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', NULL, '\x7b226f776e65725f6964223a2230316132616435662d663563322d373263312d393037662d646662373738663063376633222c22706c616e223a22747269616c222c22747269616c5f656e64735f6174223a22323032372d30312d30385431333a32343a33362e3933303133395a227d', '\x4726dc9e02c6ab0da3ef684394c4c89fbf82ff234d1419b0cfc02eaf6de0fc8d1b08bc82cbf1bee4f82ce42019ee26f2103be7884032d3b48d0544dae6ca451dcd86c78399dc8b1d63e785570e97bd609a4bf40ece496cf2d8cb42585aea6486', '\x8d6e3e502948b6a112310cf0b4a12f8e82107f427f993bec8bcb632b80176d1d'),
	(41, '01a2ad5f-f5c2-7bfa-a165-95b75444bd5f', 'member/01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9/01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', 1, 'org.member_added', 1, '2026-12-25 13:24:36.931136+00', 1, '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', NULL, '\x7b22726f6c65223a2261646d696e227d', '\x51de8f7489fe9a3a99f4df5063cfacba117f951475272a1806e62f532b9d1a09', '\xfea227075ba8a5d0460fb4395891c58c869e27331d0f5f25bbd2170cb87bef08'),
	(42, '01a2ad5f-f5c2-7c33-ac5e-6d2e012c3a39', 'session/01a2ad5f-f5c2-7c0d-83d8-1bf1386e86a2', 1, 'session.started', 1, '2026-12-25 13:24:36.931136+00', 1, '01a2ad5f-f5c2-7c0d-83d8-1bf1386e86a2', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616435662d663563322d373263322d623535622d316333613031656666316139222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355431333a32343a33362e3933303133395a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345431333a32343a33362e3933303133395a227d', '\x1a03c060a7ae2e47ae640eed42f9cd1b5a72ba1d01c704d1bee944646392228c', '\x6e6e9bb8964b777835c234c6cefe3e7e4fb6f41fcfaf9f4ff3decf5b27bbc4a5'),
	(73, '01a2ad5f-f7ef-7cd7-a1be-aa67ed3b5399', 'user/01a2ad5f-f785-757c-a311-d05438a1c1d5', 1, 'user.registered', 1, '2026-12-25 15:24:37.48124+00', 2, '01a2ad5f-f785-757c-a311-d05438a1c1d5', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f785-757c-a311-d05438a1c1d5', NULL, '\x7b226d6574686f64223a22696e7669746174696f6e222c22696470223a2250415353574f5244222c227665726966696564223a747275657d', '\x8839ad17e386be17ed910e42868d7fe2343d96fd437e3b3be13852eef92a581ff88861482a324c36f3d53f2251a01042b21689eee9583ab03dcf2b4f823da6fc857cb36c2a0ebdca707482100950ea39fc2e4922e35307c1ffffa92f603abefe792337258c889ebe9c01c739a2d87b4f09d5551b3f4ecf533f4433478316d9ae', '\x264ca4d4fd59d9766287609bb0047e26c253b336a16a2019903898fabc212622'),
	(74, '01a2ad5f-f7fc-7e64-ab6f-7b12fb22dfe9', 'invite/01a2ad5f-f785-757c-a311-d05438a1c1d5', 2, 'invite.accepted', 1, '2026-12-25 15:24:37.48124+00', 2, '01a2ad5f-f785-757c-a311-d05438a1c1d5', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f785-757c-a311-d05438a1c1d5', NULL, '\x7b22757365725f6964223a2230316132616435662d663738352d373537632d613331312d643035343338613163316435227d', '\x54c37da767bbeb449afd6ef6d1d43c2c9477bd0eef2412ec79558ad4ae97fc28', '\xf6d5723ed617418e7d4dc3539dc9d6bf4ec9accb1d1f3b8c5809e51b7825edf2'),
	(75, '01a2ad5f-f7fc-7ebf-bbdd-8371056cbaed', 'member/01a2ad5f-f73e-74c7-ab43-6c852c590c5d/01a2ad5f-f785-757c-a311-d05438a1c1d5', 1, 'org.member_added', 1, '2026-12-25 15:24:37.48124+00', 2, '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f785-757c-a311-d05438a1c1d5', NULL, '\x7b22726f6c65223a226d656d626572222c22696e7669746174696f6e5f6964223a2230316132616435662d663738352d373537632d613331312d643035343338613163316435227d', '\x5b440fc30f4f05d09103cf6ba0dd6abccbabe99c79177cc22c2cb405efbcda79', '\x0dc14e8c39a1504ae2de401bda2abcb47c16eeee929f68805b71ab3257254fc5'),
	(76, '01a2ad5f-f7fc-7f1d-8a9a-db9a90e78a55', 'session/01a2ad5f-f7fc-7ed1-a21f-4f827f5ddb0f', 1, 'session.started', 1, '2026-12-25 15:24:37.48124+00', 2, '01a2ad5f-f7fc-7ed1-a21f-4f827f5ddb0f', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f785-757c-a311-d05438a1c1d5', NULL, '\x7b226d6574686f64223a22696e7669746174696f6e222c226f72675f6964223a2230316132616435662d663733652d373463372d616234332d366338353263353930633564222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355431353a32343a33372e3438333636325a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345431353a32343a33372e3438333636325a227d', '\x30b25023566a2cb02ac76442e7a942385f5615eec9e1bfe91f49dcc0571c088b', '\x0badf10942f0cfbad677b7c324ddcd95145d3311113da08707e8aaf3ab36bbd9'),
	(78, '01a2ad5f-f862-75b5-8c47-89445834a67b', 'user/01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', 1, 'user.registered', 1, '2026-12-25 15:24:37.60051+00', 2, '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', NULL, '\x7b226d6574686f64223a22696e7669746174696f6e222c22696470223a2250415353574f5244222c227665726966696564223a747275657d', '\x0fef8ae3e73edd89d0c419e351ad3c2b53ae389b5921c81d8f99e488438294fb3bd8b14e48a4f26d12a4fe265e74784d4a979eb5febf49887ab53cf43cc14928c695dcb5f3e731c2b3bc073bc1941841dcdcd634c4b876c9e12445438b29df430a4e1fc19f5da7ed81b0000230bca649a2a5efcb49fcc1b9798ec8d7ad6261f7', '\x86895437e9361716f39dc177ffc3ab1874601f7de833151cbd5addc97c7c05b7'),
	(79, '01a2ad5f-f862-7a2f-8452-c67891d1a662', 'invite/01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', 2, 'invite.accepted', 1, '2026-12-25 15:24:37.60051+00', 2, '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', NULL, '\x7b22757365725f6964223a2230316132616435662d663831642d376431622d396664302d343733376364393132316232227d', '\x297fb4f0864ed71482ae99811bf6935b2825e4d94231c5128bfd8c120a3db80b', '\xa532f9b27f3368114a570e87ae8c208426859b799fbf3e22693719691703e55d'),
	(80, '01a2ad5f-f862-7a51-91f2-76e19d5002f2', 'member/01a2ad5f-f73e-74c7-ab43-6c852c590c5d/01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', 1, 'org.member_added', 1, '2026-12-25 15:24:37.60051+00', 2, '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', NULL, '\x7b22726f6c65223a226d616e61676572222c22696e7669746174696f6e5f6964223a2230316132616435662d663831642d376431622d396664302d343733376364393132316232227d', '\x260ff7d0806d1ec9c4b026c5cfbf7d19d019b59264cad14863310c24ad45cebe', '\x1cb82d7ded6c56c2200b73e42b8c8ba47050c90ccf51e65108d5214dae2b1f8f'),
	(81, '01a2ad5f-f862-7a85-8917-ed159816b269', 'session/01a2ad5f-f862-7a5d-96d4-dc9ae261792c', 1, 'session.started', 1, '2026-12-25 15:24:37.60051+00', 2, '01a2ad5f-f862-7a5d-96d4-dc9ae261792c', '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', NULL, '\x7b226d6574686f64223a22696e7669746174696f6e222c226f72675f6964223a2230316132616435662d663733652d373463372d616234332d366338353263353930633564222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355431353a32343a33372e3630303532365a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345431353a32343a33372e3630303532365a227d', '\xfb08a7445b5f3c97640459c4f53b4658062e8f76ae7081202d1190c1ec6fef35', '\x402d56a5a5d84451c59fbcaacc4f1f1e61c834535b639a7d2a62fe58f7fc6187'),
	(91, '01a2ad5f-f87c-7484-8791-3b989828c8b2', 'invite/01a2ad5f-f87c-745e-9c7b-7ff34d8dd1c6', 1, 'invite.created', 1, '2026-12-25 15:24:37.627686+00', 2, '01a2ad5f-f87c-745e-9c7b-7ff34d8dd1c6', '01a2ad5f-f87c-745e-9c7b-7ff34d8dd1c6', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b22726f6c65223a226d656d626572222c22657870697265735f6174223a22323032362d31322d32375431353a32343a33372e3632373638385a227d', '\x6dfec787ced5b6e8b576674a4618dce818229c2fba55b8c395629e826b9c15653d4903fd24097c16bffa283a8d30f71a35bb2f4a166f194dc54bb6b520184987', '\x39828394742577ef81d8a578cece5b249c520eec0ec950ed3984f78ae14b8666'),
	(26, '01a2ad5f-f408-7be6-93e8-9ef8e9dea268', 'user/01a2ad5f-f408-7b20-80ff-eb7ffa50732b', 1, 'user.registered', 1, '2026-12-25 13:24:36.491741+00', 1, '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', '01a2ad5f-f408-7b21-8064-9823294889ca', '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', NULL, '\x7b226d6574686f64223a2270617373776f7264222c22696470223a2250415353574f5244222c227665726966696564223a66616c73657d', '\xeb9668c3a21b8d02641690c3fcc249d8f1ca7a68c4586defb28269299e604a5b6e2228cd0962fc6af321d8127f58180a1c61e3dba374715da04a18467dc1a2c2659d8855c5c147496805dd84eb3575bb28b176e6e6f448a73562c864f8e4f3af679a132c76b05da69462bff5ef30697e9f20758cd4df73b3e5647fc58b54a40c', '\x50d23bef2cb725b3ccdccefa332f37b9d260fdc09a8b43c7f32d41a6aa95e8ce'),
	(27, '01a2ad5f-f409-79a1-b34e-9b5a21bc2f70', 'org/01a2ad5f-f408-7b21-8064-9823294889ca', 1, 'org.created', 1, '2026-12-25 13:24:36.491741+00', 1, '01a2ad5f-f408-7b21-8064-9823294889ca', '01a2ad5f-f408-7b21-8064-9823294889ca', '01a2ad5f-f408-7b21-8064-9823294889ca', '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', NULL, '\x7b226f776e65725f6964223a2230316132616435662d663430382d376232302d383066662d656237666661353037333262222c22706c616e223a22747269616c222c22747269616c5f656e64735f6174223a22323032372d30312d30385431333a32343a33362e3438383639315a227d', '\xe484fea28e48bef7fcc773929007145e8edee8be8a336f9522bf3171756c1090e4e50a463c49829cf791cc2b3a0e4017199a0812ca4dac045253c0ceee96d86e7cbed89aa087efb76bc103ad08cdae65e6c4fc38acbab806fc231c6680035400', '\xdb3f681be3491a6cef614357ea8e94e2ef2da79ae263bab8b7b951ea50286974'),
	(28, '01a2ad5f-f409-79d0-b2fa-87c008b4de91', 'member/01a2ad5f-f408-7b21-8064-9823294889ca/01a2ad5f-f408-7b20-80ff-eb7ffa50732b', 1, 'org.member_added', 1, '2026-12-25 13:24:36.491741+00', 1, '01a2ad5f-f408-7b21-8064-9823294889ca', '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', '01a2ad5f-f408-7b21-8064-9823294889ca', '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', NULL, '\x7b22726f6c65223a2261646d696e227d', '\x32912c4205c0cc8b7566d8ec3a33c42b1c22a2695a9a6cc1267851e2870a357b', '\x8ae6f211665d1f6a4b8157a532f4d047207c476f3b577d1e34c83402c391e52e'),
	(29, '01a2ad5f-f409-7a2a-a6d6-dbd194aba3f2', 'session/01a2ad5f-f409-7a07-8e3d-eb17848cb178', 1, 'session.started', 1, '2026-12-25 13:24:36.491741+00', 1, '01a2ad5f-f409-7a07-8e3d-eb17848cb178', '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', '01a2ad5f-f408-7b21-8064-9823294889ca', '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616435662d663430382d376232312d383036342d393832333239343838396361222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355431333a32343a33362e3438383639315a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345431333a32343a33362e3438383639315a227d', '\xb38129e7b8675197217ac13410c5cca4859e21398f7cba842d0ab9201ca5cb38', '\x3295d85ef5618524c03b2565b87233a059de5dbb53cd110cecf916c55acb24a8'),
	(55, '01a2ad5f-f691-7684-b09d-d8e95148fda0', 'user/01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', 8, 'user.mfa_disabled', 1, '2026-12-25 13:24:37.137916+00', 1, '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', NULL, NULL, 'all', '\x7b7d', '\x5ca55f1c4e713480bd09af147d7a123d8dc815a6d7a108ed7b5add3271e0fe86', '\xe64702edba947c581e26c1b590640c09f17a41d9f761db2f20c229876febc631'),
	(57, '01a2ad5f-f6f9-7b7e-a4e4-5970c233ea9a', 'user/01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', 1, 'user.registered', 1, '2026-12-25 15:24:37.242774+00', 1, '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', '01a2ad5f-f6f9-7a9b-b136-1592c098b2f1', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', NULL, '\x7b226d6574686f64223a2270617373776f7264222c22696470223a2250415353574f5244222c227665726966696564223a66616c73657d', '\x5a0a312717754c7b3e7b3fb93da2e19e83a7b72e771cb34db91ab6a07dc62807a7e77fb0a53fdd56932f614163af67776a44293e2ce9526b342c54cd8130c09fca1482073434ec1fe0ec86aa88062e5bba297b9e5f6ef8f51c87cdeaf963d7747b66948f94756ce607dcc74f0a7cbda9f3d5011c2d761f64a2ef04b73562f1ad', '\x8b7f3cd22008e3adb3255a9db44669e124f42bdace3c5677bd996885adc19660'),
	(58, '01a2ad5f-f6fa-76d5-95cb-f7e198f1a244', 'org/01a2ad5f-f6f9-7a9b-b136-1592c098b2f1', 1, 'org.created', 1, '2026-12-25 15:24:37.242774+00', 1, '01a2ad5f-f6f9-7a9b-b136-1592c098b2f1', '01a2ad5f-f6f9-7a9b-b136-1592c098b2f1', '01a2ad5f-f6f9-7a9b-b136-1592c098b2f1', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', NULL, '\x7b226f776e65725f6964223a2230316132616435662d663666392d376139392d386362332d326435663131346632633166222c22706c616e223a22747269616c222c22747269616c5f656e64735f6174223a22323032372d30312d30385431353a32343a33372e3234313635325a227d', '\x2bd3817259102f2ec30504a8fa09d66b1a7aad80bee46700a096d0ac0ce438130b41dee6bc022229612de33042ce50e34eca9615a067fca0e8980e83b28c576ddd2112b8451163e6d2644b06e9cd9efdce8a17c1dc37dfb69eff83a1eb8e1965', '\xacc808e704692a613e6713f31a6a09db8170a42dd7ba4bacb3902949c7f2f5b0'),
	(59, '01a2ad5f-f6fa-7720-9120-2fe24f0f8ce1', 'member/01a2ad5f-f6f9-7a9b-b136-1592c098b2f1/01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', 1, 'org.member_added', 1, '2026-12-25 15:24:37.242774+00', 1, '01a2ad5f-f6f9-7a9b-b136-1592c098b2f1', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', '01a2ad5f-f6f9-7a9b-b136-1592c098b2f1', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', NULL, '\x7b22726f6c65223a2261646d696e227d', '\xea2ad0d5236163175daa69c53771fc06baa2ed3be6f27463e3d204b8f44b85d6', '\xee5de6f9d7d01166e404fb72cd1b841a322ed4cbee149b51c93410f50f8fbac5'),
	(60, '01a2ad5f-f6fa-777a-8e77-ed4d317575de', 'session/01a2ad5f-f6fa-7749-932d-874acf2efb26', 1, 'session.started', 1, '2026-12-25 15:24:37.242774+00', 1, '01a2ad5f-f6fa-7749-932d-874acf2efb26', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', '01a2ad5f-f6f9-7a9b-b136-1592c098b2f1', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616435662d663666392d376139622d623133362d313539326330393862326631222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355431353a32343a33372e3234313635325a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345431353a32343a33372e3234313635325a227d', '\x44a6f01f7c9991d64a184b3b85e5f198223736f1ed73e284f727effa42acb539', '\xb3ceef3e3ecf8f1a2bc2862944368040555848ac08d7036e1f02edf04caff86c'),
	(61, '01a2ad5f-f6fe-7bda-8e1c-7f5b29dad447', 'note/01a2ad5f-f6fe-7b5d-af30-f83d0f3b9078', 1, 'log.restored', 2, '2026-12-25 15:24:37.246626+00', 2, '01a2ad5f-f6fe-7b5a-9d6b-7ed35c8ee483', '01a2ad5f-f6fe-7b5a-9d6b-7ed35c8ee483', NULL, NULL, NULL, '\x7b226361757365223a226661696c6f766572227d', '\x', '\xb0c0b8e782efc866f4ef88928a1563ac500a6f94ae999caa9d3d407d297ad54f'),
	(62, '01a2ad5f-f6ff-7af6-940b-a83aa919aa9b', 'note/a0b7a70e-430f-5e68-bb23-10e8cfa058ae', 1, 'log.events_lost', 1, '2026-12-25 15:24:37.247833+00', 2, 'a0b7a70e-430f-5e68-bb23-10e8cfa058ae', 'a0b7a70e-430f-5e68-bb23-10e8cfa058ae', NULL, NULL, NULL, '\x7b226576656e7473223a5b7b22706f736974696f6e223a39392c2265706f6368223a312c226964223a2263656639316662312d313238312d346531612d383731652d383062336466313362643534222c2274797065223a22757365722e70617373776f72645f6368616e676564222c2274696d65223a22323032362d31322d32355431353a32343a33372e3234363336383931345a222c227375626a656374223a2230316132616435662d663666392d376139392d386362332d326435663131346632633166222c22757365725f6964223a2230316132616435662d663666392d376139392d386362332d326435663131346632633166227d5d7d', '\x', '\xd05a456f1ce5628db4d23505b865469a28cef21c5b8b43f1f3094d70a0ca930c'),
	(63, '01a2ad5f-f700-75e1-a783-9d0cea612d85', 'user/01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', 2, 'user.password_removed', 1, '2026-12-25 15:24:37.248539+00', 2, '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', NULL, NULL, 'cli', '\x7b7d', '\x', '\xf020989db8e24eadc66a91a8bed34bd7394005f77a494c3239bdd2f5b4363925'),
	(64, '01a2ad5f-f702-7508-815f-a807e9b96b8d', 'note/f929353f-aa83-5f83-88c2-9b99d514e995', 1, 'log.stream_emptied', 1, '2026-12-25 15:24:37.251068+00', 2, 'f929353f-aa83-5f83-88c2-9b99d514e995', 'f929353f-aa83-5f83-88c2-9b99d514e995', NULL, NULL, 'cli', '\x7b22646973636172646564223a317d', '\x', '\x4230d254c80e91ff8abfa72b181b79d8eb77f95483310c11569f8c099633533b'),
	(65, '01a2ad5f-f703-78ca-98a9-f867f2e41be3', 'note/96b2bdae-1fab-5808-98ca-7d80cbf00c7c', 1, 'log.rewrite_found', 1, '2026-12-25 15:24:37.252439+00', 2, '96b2bdae-1fab-5808-98ca-7d80cbf00c7c', '96b2bdae-1fab-5808-98ca-7d80cbf00c7c', NULL, NULL, NULL, '\x7b2266726f6d223a322c227468726f756768223a332c227075626c69736865645f68617368223a223031222c2273746f7265645f68617368223a223032222c2272656d6f766564223a307d', '\x', '\x1efb6b4d46a6f989ad4c249666dab4840a6df252785ef1e1c6a31d53a8ee23b8'),
	(66, '01a2ad5f-f70f-7eb1-96d1-a8b349963a34', 'note/01a2ad5f-f70f-7e59-8c9d-7a4e1b10984d', 1, 'log.rewrite_acknowledged', 1, '2026-12-25 15:24:37.264081+00', 2, '01a2ad5f-f70f-7e55-a460-c509c8c4c897', '01a2ad5f-f70f-7e55-a460-c509c8c4c897', NULL, NULL, 'cli', '\x7b2266726f6d223a322c2266696e64696e6773223a5b223065666564626335343434633736353564346332343934663031343637323639225d2c227369676e6174757265223a2232353434333830303139363632373738633063386132653839323131626566656465306330626561386130306636323635383134386238393731376439306662227d', '\xae3d1648e36e3506ca972902d15c57ffd5276686a8ea6e0f65703bb1edb4eab7', '\x9cf2714e5d7a06840ac741419d69b47c45a8be71edc48f290ed1c54c7d504539'),
	(67, '01a2ad5f-f73e-7566-b35f-9de855f1bd36', 'user/01a2ad5f-f73e-74c4-8f9a-141863baa457', 1, 'user.registered', 1, '2026-12-25 15:24:37.324246+00', 2, '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b226d6574686f64223a2270617373776f7264222c22696470223a2250415353574f5244222c227665726966696564223a66616c73657d', '\x1c2f85711b95409894094ea98b3803ecbdba7e002e4bea5bbd69bfaa7712831e1cba5ae49fd049c6d10fde2063b8768971273c81114c9b06d42d89d73b1c0901ed493c54c7c05a524ae633722e0a2ff6199728988d59a9e506451bb1caec4cf0e44f890a8927bcd510bf36fdcaadc65eabbb0d0afc7a623dd730c3b3cfbdce5b', '\x78ff9d5f46a6e4d1a84ddec6d78a8f56f394b506c69d9c25b51229d1d6eda310'),
	(68, '01a2ad5f-f73e-7ac2-8967-7146fc0da05e', 'org/01a2ad5f-f73e-74c7-ab43-6c852c590c5d', 1, 'org.created', 1, '2026-12-25 15:24:37.324246+00', 2, '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b226f776e65725f6964223a2230316132616435662d663733652d373463342d386639612d313431383633626161343537222c22706c616e223a22747269616c222c22747269616c5f656e64735f6174223a22323032372d30312d30385431353a32343a33372e3331303237325a227d', '\x2944377f3d73a536484198ce169bbbd0ade83f59c0e8c48b3839b61461d05dde18e00cd55ab31d6da121f57480e11841f0c9d15b37bb0f5fbdb4d34f13dbee80ccde90352fb92eb281320965119d160b1d9ab914dd399b03120a36a66c657629', '\xb67093667b079703efbd72733013b4a14e116b31027d714e8cb042f8c0035ebe'),
	(69, '01a2ad5f-f73e-7af0-8817-32c19d9049d2', 'member/01a2ad5f-f73e-74c7-ab43-6c852c590c5d/01a2ad5f-f73e-74c4-8f9a-141863baa457', 1, 'org.member_added', 1, '2026-12-25 15:24:37.324246+00', 2, '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b22726f6c65223a2261646d696e227d', '\x97730a6827b77d2ea24582dfd5b5a89c76a8c546f2b09f146d5f33cb1d42dbac', '\x33e116c7ea0673c99e3df9f4186352b8903cb518bb1e07cf41695caa2646fcf1'),
	(70, '01a2ad5f-f73e-7b33-89f7-3734d9a08a37', 'session/01a2ad5f-f73e-7b08-8389-5f5f292baead', 1, 'session.started', 1, '2026-12-25 15:24:37.324246+00', 2, '01a2ad5f-f73e-7b08-8389-5f5f292baead', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616435662d663733652d373463372d616234332d366338353263353930633564222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355431353a32343a33372e3331303237325a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345431353a32343a33372e3331303237325a227d', '\xd6c40648d3ce3a291635a9aff401204e45e866167703ed3ec1d4487f4abdb652', '\x3f3811a1010464693f354bda110032cf2915c340641b2b9ec12f4f5062cec42a'),
	(71, '01a2ad5f-f760-738e-b8ad-1668897cbb48', 'org/01a2ad5f-f73e-74c7-ab43-6c852c590c5d', 2, 'org.renamed', 1, '2026-12-25 15:24:37.344533+00', 2, '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b7d', '\x6b3dd744094db8b530136948555b9134583f7f3827e679390d2aa8ec2aad32e35b97c0bef739da63b70c823d3846b705bf0733751270fb459f109772609b1a83', '\x1b3123dfd943f33f02aa6c391d748f1ce3836877b4eb88201a046293413a6e16'),
	(72, '01a2ad5f-f785-75a3-a54d-f5ca3764028f', 'invite/01a2ad5f-f785-757c-a311-d05438a1c1d5', 1, 'invite.created', 1, '2026-12-25 15:24:37.380545+00', 2, '01a2ad5f-f785-757c-a311-d05438a1c1d5', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b22726f6c65223a226d656d626572222c22657870697265735f6174223a22323032362d31322d32375431353a32343a33372e3338303535385a227d', '\x054be8961cda3b8c98d7423bb2d5d53dca051aec7a8e1bd4add0ed7a90cf99eb8f8fb1568e85afb70cb1c91dfc1fe16a203e1aa063bcdf92936c416b77875524', '\x37d3e487eb696c5e92f409331d675c4e8153936b87521883e280c52cc3f3b7aa'),
	(34, '01a2ad5f-f4a6-744d-b8cb-d8acece3e488', 'user/01a2ad5f-f4a6-73de-97ec-082b25caaf17', 1, 'user.registered', 1, '2026-12-25 13:24:36.639438+00', 1, '01a2ad5f-f4a6-73de-97ec-082b25caaf17', '01a2ad5f-f4a6-73de-97ec-082b25caaf17', NULL, NULL, 'import', '\x7b226d6574686f64223a22696d706f7274222c22696470223a2250415353574f5244222c227665726966696564223a66616c73657d', '\x543008594d51daa877b8e390b99805c1196997ab4af4f1e936a0c3d4a14e492ec9ec15cc4a3fa2a84d7e4b8afc15315fdc2ea63392816ed512bde0d872ebdbe605ed515d9f5b41f65d0cc19f4becf85de43ea7053c39eef8bdbc39bafcd65c14', '\x335685eefff600ed44bb156e9698c50af79a4cf8dfa864fc86d6260d3acbb662'),
	(35, '01a2ad5f-f4a6-7558-8730-f51d0434b62f', 'org/01a2ad5f-f490-77b7-bc38-fafe4736429d', 1, 'org.created', 1, '2026-12-25 13:24:36.639438+00', 1, '01a2ad5f-f490-77b7-bc38-fafe4736429d', '01a2ad5f-f490-77b7-bc38-fafe4736429d', '01a2ad5f-f490-77b7-bc38-fafe4736429d', NULL, 'import', '\x7b226f776e65725f6964223a2230316132616435662d663461362d373364652d393765632d303832623235636161663137222c22706c616e223a22747269616c222c22747269616c5f656e64735f6174223a22323032372d30312d30385431333a32343a33362e3634303534385a222c22696d706f72746564223a747275657d', '\xe73da0fbcdb1398d635947b138e43c6f12a729fd9f7533462caac60175ddb6a8fe6c81764ad8b22b985929ede643c35921682c9d28713e175aea14f4865f9fa1', '\xcd70316314a8e2cb9116c8b8dede523578c79357da7fc95fcb28e2d8f8256a9b'),
	(36, '01a2ad5f-f4a6-75a0-982d-a1ff8057fde4', 'member/01a2ad5f-f490-77b7-bc38-fafe4736429d/01a2ad5f-f4a6-73de-97ec-082b25caaf17', 1, 'org.member_added', 1, '2026-12-25 13:24:36.639438+00', 1, '01a2ad5f-f490-77b7-bc38-fafe4736429d', '01a2ad5f-f4a6-73de-97ec-082b25caaf17', '01a2ad5f-f490-77b7-bc38-fafe4736429d', NULL, 'import', '\x7b22726f6c65223a2261646d696e227d', '\x', '\xa83de8416a021e8bfc9f929796bad28f2fe5ee0bc0c70b9d39ccd5a88d1bf46d'),
	(37, '01a2ad5f-f57c-7580-a0dc-29ede6a95545', 'user/01a2ad5f-f4a6-73de-97ec-082b25caaf17', 2, 'user.password_rehashed', 1, '2026-12-25 13:24:36.864226+00', 1, '01a2ad5f-f4a6-73de-97ec-082b25caaf17', '01a2ad5f-f4a6-73de-97ec-082b25caaf17', NULL, '01a2ad5f-f4a6-73de-97ec-082b25caaf17', NULL, '\x7b7d', '\xe532c3c4951acd60591c502bfde833cc8f288a56ff6f7672f19c8f23561f527a16d730fc6c0806e56c1f7824da2fcde8acf2a19586ec6cfe7ae0a5b56f709001', '\xc39f4302ff7512bae87c8afda8a41650fc2d99faf006f6c28d82d7a738bd6a6e'),
	(38, '01a2ad5f-f57d-7437-b79f-71b4401f41cf', 'session/01a2ad5f-f57d-73ac-a315-68bf7bd5a7b4', 1, 'session.started', 1, '2026-12-25 13:24:36.864226+00', 1, '01a2ad5f-f57d-73ac-a315-68bf7bd5a7b4', '01a2ad5f-f4a6-73de-97ec-082b25caaf17', '01a2ad5f-f490-77b7-bc38-fafe4736429d', '01a2ad5f-f4a6-73de-97ec-082b25caaf17', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616435662d663439302d373762372d626333382d666166653437333634323964222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355431333a32343a33362e3835393430365a222c22757365725f76657273696f6e223a322c22657870697265735f6174223a22323032372d30312d32345431333a32343a33362e3835393430365a227d', '\x5469471ea50acb6335e9c6757ace17d31503794fcd8d7007a21953014a42548d', '\x7c1f0c34ef8b59b54ec14b714bd574c55e3646e8e09b980cdd0432ac2127696e'),
	(43, '01a2ad5f-f5ca-722c-89e0-8f0b54bf4a18', 'note/01a2ad5f-f5ca-71ff-8805-846e4b122d90', 1, 'mail.retried', 1, '2026-12-25 13:24:36.938284+00', 1, '01a2ad5f-f5c2-73e0-b9bf-5471d331b39b', '01a2ad5f-f5c2-73e0-b9bf-5471d331b39b', NULL, NULL, 'all', '\x7b7d', '\x030753218b4fd2a3d73b448664ed2f60acdab75633609f02d65c313e41fd24a8', '\x0584ec95cce6c68bdeb410743dfd345d7a328a2ff11e2a9fcaec6d36fb263291'),
	(44, '01a2ad5f-f5cb-7a0a-94cd-018aa596e902', 'org/01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', 2, 'org.plan_changed', 1, '2026-12-25 13:24:36.939738+00', 1, '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', NULL, 'all', '\x7b22706c616e223a227465616d227d', '\x765d798ba1ff69e3cc46d7375586dcf6c07c907d21f924f84869c24526051a62', '\xf5e4ba5e1d7cd29316fd80872cb831d50038363faffeaed199061f2d6a2aca6a'),
	(45, '01a2ad5f-f5cc-7e8e-b3fc-2dc203dbd909', 'org/01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', 3, 'org.deactivated', 1, '2026-12-25 13:24:36.941085+00', 1, '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', NULL, 'all', '\x7b7d', '\x759f835efee02de1b0db5b3f88136afb23415e79649734214f1146ba73eaa383', '\x331e7e0be79be14d8195cba97a809d59dd8b19fd3f6743a8645176f94ffd58c0'),
	(46, '01a2ad5f-f5ce-71d6-b3e3-dd57eba7aea2', 'user/01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', 2, 'user.deactivated', 1, '2026-12-25 13:24:36.942261+00', 1, '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', NULL, NULL, 'all', '\x7b7d', '\xbc4dc0e7b1033b8e8a0787aafe7eed2557338c8cdcb5a9b8b47331ea724e4051', '\x2017fb92ab38a3b3cf3c4934666d064f6c48d7597084ba51950a19f16ac8c504'),
	(47, '01a2ad5f-f5d0-7dce-84bf-cf2f972389f7', 'org/01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', 4, 'org.reactivated', 1, '2026-12-25 13:24:36.944986+00', 1, '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', NULL, 'all', '\x7b7d', '\x4d096a0cb3b9e174c07e2bde0e26c315a07e2fb64096722bb2b533dddc2834d0', '\x0ea5993823eec4766b63ca26aad9471fc2219f8e5077762625a85ff69cf9a6f0'),
	(48, '01a2ad5f-f5d2-718e-af63-889f34c7def3', 'user/01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', 3, 'user.reactivated', 1, '2026-12-25 13:24:36.946249+00', 1, '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', NULL, NULL, 'all', '\x7b7d', '\x1cda138d510f68b1759f58c099f9a68ca47cf573257bd4e9b18c4b27c4b37320', '\xba606f74a608ae547dda504e9dd93dc251fb284db0f1ef557e172b1da3cdcc19'),
	(49, '01a2ad5f-f5d3-7dcc-8e21-03ce3a276a2e', 'user/01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', 4, 'user.throttle_cleared', 1, '2026-12-25 13:24:36.947998+00', 1, '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', NULL, NULL, 'all', '\x7b7d', '\x6804efc6aeb1896deacdabcda4d2cdacf89c1956d79b39b4c0515e75d2682575', '\x68c4964fe5d8dc535a10f73f3e726d6296f334c0b9e89e5e2100e4022d169554'),
	(50, '01a2ad5f-f5d7-7637-a12d-f1be50700ca3', 'note/01a2ad5f-f5d7-75ed-b53a-79a5d731d173', 1, 'key.rotated', 1, '2026-12-25 13:24:36.951514+00', 1, 'f74e80e0-617c-47e4-bd81-e1df986af536', 'f74e80e0-617c-47e4-bd81-e1df986af536', NULL, NULL, 'cli', '\x7b227265766f6b6564223a66616c73657d', '\x', '\x406c7610266ae26a19444c2f676131d89bf72e00091452398a16ed9c9c2fd2a0'),
	(51, '01a2ad5f-f63a-74b9-984f-f4466b389be1', 'session/01a2ad5f-f63a-73fe-b915-33181fdb9624', 1, 'session.started', 1, '2026-12-25 13:24:37.050841+00', 1, '01a2ad5f-f63a-73fe-b915-33181fdb9624', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616435662d663563322d373263322d623535622d316333613031656666316139222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355431333a32343a33372e3034383135355a222c22757365725f76657273696f6e223a342c22657870697265735f6174223a22323032372d30312d32345431333a32343a33372e3034383135355a227d', '\x36f9a3f8621872b4be240c0e281763e7f3e303cd4b17f939b062bd1bdfeee5e3', '\xe3d81ddeb34bf59c29ceb9d43bf04ce9e7228f10f1ac4a7ffca6244a953b3572'),
	(52, '01a2ad5f-f64d-7547-828b-5cfd00188d5b', 'user/01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', 5, 'user.mfa_set_up', 1, '2026-12-25 13:24:37.069679+00', 1, '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', NULL, '\x7b7d', '\x6c21e8094b865fae5349ba4a490166d7f7e8fc367f55348101eec402ca590ad140ab63302cd2d07b97ec142d035fc9dc4a9cb63f3232a6d36d0b8d1a6305e76b', '\x64088d9d843bf2639c4e379a35c91b867240570fb131f6720ed203ae4864645d'),
	(53, '01a2ad5f-f652-79da-b68e-03268124eaef', 'user/01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', 6, 'user.mfa_enabled', 1, '2026-12-25 13:24:37.074954+00', 1, '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', NULL, '\x7b2273746570223a35393934303136392c22737061726564223a2230316132616435662d663633612d373366652d623931352d333331383166646239363234227d', '\xbd1b8cb1df732545df73d13ed7ab674c51a2d4b1da612fcb7b266d38255fc39134bedeb600411f6434ec551de272ebdd0a5dfd5ae62d83f633963268d2af3659', '\x2b284b9ab3525da8958eb3922ce4b0563f2276faf0d837ea0ef9da2546dc4862'),
	(54, '01a2ad5f-f684-75a3-b50a-fe81d9d826fe', 'user/01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', 7, 'user.mfa_resealed', 1, '2026-12-25 13:24:37.122888+00', 1, '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', NULL, NULL, 'cli', '\x7b7d', '\xf08195aaa037cae821335499ef6f6404c8a38939bfb8b7e107065d68d20f0efe', '\x8c8aaf8dfd8ab32dcdca39ffff1c56557f82226c37bc6b8bd1101277a65ac428'),
	(56, '01a2ad5f-f6c2-780e-b47d-5c37c71b6782', 'note/01a2ad5f-f6c2-770a-aa12-d29ef1f14bde', 1, 'log.swept', 2, '2026-12-25 15:24:37.181948+00', 1, '01a2ad5f-f6c2-7700-8817-34d2436cec12', '01a2ad5f-f6c2-7700-8817-34d2436cec12', NULL, NULL, NULL, '\x7b226265666f7265223a22323032362d31322d32355431343a32343a33372e31383139385a222c227468726f756768223a35352c22657870697265645f6279223a22323032362d31322d32355431353a32343a33372e31383139385a227d', '\x', '\x8d9f69b22aa6fae25f556d57c5c92e2cc78aa185866a0ac03f6c0ef1c4c64ea1'),
	(77, '01a2ad5f-f81d-7d57-bd0e-90d9cf54d271', 'invite/01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', 1, 'invite.created', 1, '2026-12-25 15:24:37.533013+00', 2, '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b22726f6c65223a226d616e61676572222c22657870697265735f6174223a22323032362d31322d32375431353a32343a33372e3533333031395a227d', '\xb84cf5fe7ed4126b598b5c0461958e4f78172125bbda709d7033b9edc4b6245b6e2193d9fa9d4de1dd6f781b5170425357213e32d9b172994c595da5e2047771', '\x98b008a8356a637af8f836e074174c5a3aa13598d3d37192dd8ce0bc098f3c2b'),
	(82, '01a2ad5f-f86a-768e-bfdd-dbc01b3d36cf', 'member/01a2ad5f-f73e-74c7-ab43-6c852c590c5d/01a2ad5f-f785-757c-a311-d05438a1c1d5', 2, 'org.member_role_changed', 1, '2026-12-25 15:24:37.610637+00', 2, '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b22726f6c65223a226d616e61676572222c2270726576696f75735f726f6c65223a226d656d626572227d', '\x9e1d66fd4d6d55cf0e7a5a82c171d7539aabfc2c0eff18d90020639243c2162b', '\xf9ebf3f1bcc6cd99baccad5e1b8cd786e871fce7400f562209bd678608a17c6f'),
	(83, '01a2ad5f-f86a-76f0-9ded-2a8f5ae181bb', 'member/01a2ad5f-f73e-74c7-ab43-6c852c590c5d/01a2ad5f-f785-757c-a311-d05438a1c1d5', 3, 'org.member_updated', 1, '2026-12-25 15:24:37.610637+00', 2, '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b226669656c6473223a5b226c696e6b65645f656e746974795f6964225d7d', '\xbb8dccf74b347afe5718a4bbe72eaf11019a36ba7ea5ea9766d4c4c28a97d8f54b4e7f615bca59a526a242a7638e3ea5875f797a63845526be331ec6962c8d7c', '\x82e3cdac9ba0d7b349cc2c66e9da3be51e48e1a8451c2bb4f45efd7a3146b4dd'),
	(84, '01a2ad5f-f86f-7d23-96fa-eebe7e092025', 'member/01a2ad5f-f73e-74c7-ab43-6c852c590c5d/01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', 2, 'org.member_removed', 1, '2026-12-25 15:24:37.615427+00', 2, '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b22726561736f6e223a2272656d6f766564222c2270726576696f75735f726f6c65223a226d616e61676572227d', '\xc5f2a37ab71086ecc1ab3eae4b062cb5bcb5a1d3ae72e3a2dae8f384b973864e', '\xc8a1690819e91092f847a283bfc30550e9c2e803d222bb4e20f79ab3387687e9'),
	(85, '01a2ad5f-f870-7535-b711-a678998dd767', 'user/01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', 2, 'user.sessions_ended', 1, '2026-12-25 15:24:37.615427+00', 2, '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', NULL, NULL, NULL, '\x7b22726561736f6e223a226e6f5f6f72675f6c656674227d', '\x', '\xa46e58c79431e5a2c924bffef8109419a3474b43381406cc86aca2b2a866f6b7'),
	(86, '01a2ad5f-f872-7b8f-b18f-8c0f058405a4', 'member/01a2ad5f-f73e-74c7-ab43-6c852c590c5d/01a2ad5f-f785-757c-a311-d05438a1c1d5', 4, 'org.member_role_changed', 1, '2026-12-25 15:24:37.618972+00', 2, '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b22726f6c65223a2261646d696e222c2270726576696f75735f726f6c65223a226d616e61676572227d', '\x1d263c503918bede730161fad95f761f90c7f41891050035ad19e73451b79134', '\x1a82ef469c2ad548e80df0d10c81e0185b8ba7399ac856427fba60af2a5c95f9'),
	(87, '01a2ad5f-f872-7c0c-971d-3b6a5758b0f1', 'org/01a2ad5f-f73e-74c7-ab43-6c852c590c5d', 3, 'org.ownership_transferred', 1, '2026-12-25 15:24:37.618972+00', 2, '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b226f776e65725f6964223a2230316132616435662d663738352d373537632d613331312d643035343338613163316435222c2270726576696f75735f6f776e65725f6964223a2230316132616435662d663733652d373463342d386639612d313431383633626161343537227d', '\x09d96aa1fc3220360581a4c6745db177bfe2ed7ee8e1f06c35a83eea621ecf79', '\xadf07491445ca29645ae9f6bccbcf047457f5d7c685c0f77ec233d5b081ea1c8'),
	(88, '01a2ad5f-f875-71d9-b791-9b932241bd92', 'org/01a2ad5f-f875-707e-92ed-311d618e821d', 1, 'org.created', 1, '2026-12-25 15:24:37.621234+00', 2, '01a2ad5f-f875-707e-92ed-311d618e821d', '01a2ad5f-f875-707e-92ed-311d618e821d', '01a2ad5f-f875-707e-92ed-311d618e821d', '01a2ad5f-f785-757c-a311-d05438a1c1d5', NULL, '\x7b226f776e65725f6964223a2230316132616435662d663738352d373537632d613331312d643035343338613163316435222c22706c616e223a22747269616c222c22747269616c5f656e64735f6174223a22323032372d30312d30385431353a32343a33372e3632303632365a227d', '\x5d4585f191f8dc0f38ca0139ff94e88c88b0a46fb501397531003fd902e180eb5220551d9e5717d34e060766d628a03bc5bd9318b4abdf7e2f6a1ccf7a6deec7a2995432db595ab019971102f5feb306136c20a88d90b92dba3796773e3458d4', '\x4ba45c635e7eb8958075950be3424915051f9dd2b0d2adc41f050e2e81e47b75'),
	(89, '01a2ad5f-f875-71fe-844d-8399552e9cad', 'member/01a2ad5f-f875-707e-92ed-311d618e821d/01a2ad5f-f785-757c-a311-d05438a1c1d5', 1, 'org.member_added', 1, '2026-12-25 15:24:37.621234+00', 2, '01a2ad5f-f875-707e-92ed-311d618e821d', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '01a2ad5f-f875-707e-92ed-311d618e821d', '01a2ad5f-f785-757c-a311-d05438a1c1d5', NULL, '\x7b22726f6c65223a2261646d696e227d', '\xe85a1c060d88d8d176d95d42a5d85684f264e36adfbbf5b96df9596caeb2c848', '\xf7fd04e8c754fae613d44a697771dd589122c64e9f8557e716518ace647f86c7'),
	(90, '01a2ad5f-f877-718d-8566-35893dddd32f', 'session/01a2ad5f-f7fc-7ed1-a21f-4f827f5ddb0f', 2, 'session.org_switched', 1, '2026-12-25 15:24:37.623267+00', 2, '01a2ad5f-f7fc-7ed1-a21f-4f827f5ddb0f', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '01a2ad5f-f875-707e-92ed-311d618e821d', '01a2ad5f-f785-757c-a311-d05438a1c1d5', NULL, '\x7b226f72675f6964223a2230316132616435662d663837352d373037652d393265642d333131643631386538323164227d', '\x38793d1b2fea8ec781418ba9e4646c937724e7f24fbcb32fdb9fba05939ae6d6', '\x0334848808d35ed92ff9e93887ab2268f41c4c73316e06672dd2baa93017a8e1'),
	(104, '01a2ad5f-f8b9-78fd-ae20-e39b3b275ff3', 'passkey/01a2ad5f-f8b4-7ac8-b555-abe2df3e0feb', 2, 'passkey.renamed', 1, '2026-12-25 15:24:37.689871+00', 2, '01a2ad5f-f8b4-7ac8-b555-abe2df3e0feb', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b7d', '\x8e11f94386b30465ad3b2e3d6e5add78d40a588c6da7061dd3ec553a84e5fdea40f506114bac50e244da1f13268ee27510596c817464cf262234e9f63ed6d56a', '\x5d1a87888b6cd91fbff883d57a77d9bc1285b90a1a79f4b556c447350fcc67cb'),
	(105, '01a2ad5f-f8bc-75e2-91b2-3d52e212ab4e', 'passkey/01a2ad5f-f8b4-7ac8-b555-abe2df3e0feb', 3, 'passkey.used', 1, '2026-12-25 15:24:37.692908+00', 2, '01a2ad5f-f8b4-7ac8-b555-abe2df3e0feb', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b227369676e5f636f756e74223a317d', '\x6245a21ed2828cac01a4671266ec66f296bbfd49d66e7a5eaaba596b35641297', '\x5b9efcb742e5552d26c10fd33377b3d02b6355093d1d7e5dca9d02b808edabbb'),
	(106, '01a2ad5f-f8bc-7bd2-ba67-e7deac85c620', 'session/01a2ad5f-f8bc-7b88-b6ce-b3e5011edb11', 1, 'session.started', 1, '2026-12-25 15:24:37.692908+00', 2, '01a2ad5f-f8bc-7b88-b6ce-b3e5011edb11', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b226d6574686f64223a22706173736b6579222c226f72675f6964223a2230316132616435662d663733652d373463372d616234332d366338353263353930633564222c2264656c6976657279223a2273706c6974222c22616d72223a5b2268776b222c2275736572222c226d6661225d2c22617574685f74696d65223a22323032362d31322d32355431353a32343a33372e3639323032335a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345431353a32343a33372e3639323032335a227d', '\xe94ac759ee758f3f517da8b4be759a9ab8900b9a058990c57e1c9f8ec9a375f8', '\x69225a9eafee0d4e7f69532af42b1333e288dafc54435b1710db7f38615382a4'),
	(107, '01a2ad5f-f8be-7d3c-bf6b-5ae42fec7a15', 'signup/01a2ad5f-f8be-7d12-ba40-04346df0b7d5', 1, 'signup.requested', 1, '2026-12-25 15:24:37.695024+00', 2, '01a2ad5f-f8be-7d12-ba40-04346df0b7d5', '01a2ad5f-f8be-7d12-ba40-04346df0b7d5', NULL, NULL, NULL, '\x7b22657870697265735f6174223a22323032362d31322d32365431353a32343a33372e3639343736365a227d', '\x0478b8c29f8054d4366dd0500ceddee3983d404119998b041e6e903861f6f3cc645aa82e5620e9601e4e86b92d5584a891ac8cad488c08101a3c2d6944dab795', '\x2fc4ed4f606727abe6cb3f97a298aaffe68579665b58bc30d584560f6f5b9f4f'),
	(108, '01a2ad5f-f927-7d77-99fe-a2b8eea40a6b', 'api_key/01a2ad5f-f925-704f-9fc8-f9af57786678', 1, 'api_key.created', 1, '2026-12-25 15:24:37.799573+00', 2, '01a2ad5f-f925-704f-9fc8-f9af57786678', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b7d', '\xd295f7bfca273dea7dbfd51f95433eba01e54cb08f4fb34171218735a4a723a5145040818da96680439c4b70725958dc8f1f0da72ad27309c24c0d680761afac', '\xf060911f9c5bec8a4377b47c3411ceac62f9872f497cf3fa01643cd01f22161b'),
	(110, '01a2ad5f-f944-7673-ad7c-8cb39de379e4', 'api_key/01a2ad5f-f942-7d61-a55f-6b402acda2b5', 1, 'api_key.created', 1, '2026-12-25 15:24:37.82811+00', 2, '01a2ad5f-f942-7d61-a55f-6b402acda2b5', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b7d', '\xce5f2c3252301abbfaf9f1a5c07aa6e8acc2f1a4413abad23135bc86b8bf9642c34ba2315d905e15c69dfc3389ac6bfe587b2f022346c048fc383a10dae8eb89', '\x4fd2fe891dd91c9365c20fac2078906bd84212f2bdab3f663c1893e936285424'),
	(92, '01a2ad5f-f87e-71a3-97a0-0d62b02a3251', 'invite/01a2ad5f-f87c-745e-9c7b-7ff34d8dd1c6', 2, 'invite.updated', 1, '2026-12-25 15:24:37.630203+00', 2, '01a2ad5f-f87c-745e-9c7b-7ff34d8dd1c6', '01a2ad5f-f87c-745e-9c7b-7ff34d8dd1c6', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b22726f6c65223a226d616e61676572222c2270726576696f75735f726f6c65223a226d656d626572227d', '\x092cc19a3b9d5ce395af9353795644ee6adb84b55669419bd6a09f71e357f5bda7048ee98044390b674cb8e8d7e289f26a35f84f585e5924c1dcfcc2c8dc5cfc', '\x6a98844c5f78b134b6c97f98afe1ec03a64fd1dea9aa241ebaa2bc6e8a5763f8'),
	(93, '01a2ad5f-f881-7111-a633-c4a8ae110ac4', 'invite/01a2ad5f-f87c-745e-9c7b-7ff34d8dd1c6', 3, 'invite.resent', 1, '2026-12-25 15:24:37.632699+00', 2, '01a2ad5f-f87c-745e-9c7b-7ff34d8dd1c6', '01a2ad5f-f87c-745e-9c7b-7ff34d8dd1c6', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b22657870697265735f6174223a22323032362d31322d32375431353a32343a33372e3633323731385a227d', '\xbb8fd986c1117878894089203f18f7cbb1484648d74fbfb027e99e52c153a6d5', '\x1457cf36cc93799b14ca9928f57d0a84e4b2c1d3f4ea3d3677636712572bda70'),
	(94, '01a2ad5f-f882-76e0-8cf7-36cf9a8a1c43', 'invite/01a2ad5f-f87c-745e-9c7b-7ff34d8dd1c6', 4, 'invite.revoked', 1, '2026-12-25 15:24:37.634597+00', 2, '01a2ad5f-f87c-745e-9c7b-7ff34d8dd1c6', '01a2ad5f-f87c-745e-9c7b-7ff34d8dd1c6', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b22726561736f6e223a227265766f6b6564227d', '\xb23ea3ee8583fb31fdb080e503a96375dda6c2d8ec8a0791f4e49345ef2b86b2', '\x6bd3b6d625dd6ad295e2bcf545a012aa1d6354472ca5fc7e5f1d8aad11b248d9'),
	(95, '01a2ad5f-f887-7897-b3b6-0161ee2d2a23', 'invite/01a2ad5f-f887-7877-bd65-8400e4415563', 1, 'invite.created', 1, '2026-12-25 15:24:37.639054+00', 2, '01a2ad5f-f887-7877-bd65-8400e4415563', '01a2ad5f-f887-7877-bd65-8400e4415563', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b22726f6c65223a226d656d626572222c22657870697265735f6174223a22323032362d31322d32375431353a32343a33372e3633393035365a227d', '\xb6f0b06e40e52ecba0d832257a1a8ca7350743bdd2edc1e3ff5a9ba7379ad0d054e860b03ff3c0c650cd1c975712d826f7cacdc62927842cd368b54dc9e624fc', '\x4174179e81bc16810f8cb6be8faddbd254cbd867e775497444cfff218ac3dc01'),
	(96, '01a2ad5f-f88d-7773-be6d-7a89ad6a5db2', 'invite/01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', 3, 'invite.redacted', 1, '2026-12-25 15:24:37.644674+00', 2, '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', NULL, 'all', '\x7b22726561736f6e223a22657261736564227d', '\xe826a947015b072186ee4213294d0548e3e8c284d1b635242a8a99244c8718b6', '\x82fc497b216345e454a7081786ee6c21303ddf32bfcd2bc5bd3fc772f03c079a'),
	(97, '01a2ad5f-f88d-778a-8317-b5f46eeca1d0', 'user/01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', 3, 'user.erased', 1, '2026-12-25 15:24:37.644674+00', 2, '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', NULL, NULL, 'all', '\x7b7d', '\x0f5ef7a7081f8db33072c0c00d4d6a6e20c1002df3d2d8f6f6365c48fb52a22a', '\x41946512cab809063929a255d6f070b180d7d7a3f8f0615e357cdf1dcaf97109'),
	(98, '01a2ad5f-f895-751f-a834-8fe0f58e8479', 'passkey/01a2ad5f-f895-7505-838b-af3903b49d07', 1, 'passkey.added', 1, '2026-12-25 15:24:37.652983+00', 2, '01a2ad5f-f895-7505-838b-af3903b49d07', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b227369676e5f636f756e74223a307d', '\xc636e8c4e6089e17110bad9a817e62470ad7eb1ac179dfcd6079ee6133be95d189e51e48769855fe61854700e1196ec8e5e6ee4e58de148c5244487cc368243e', '\x6bd71256c50a03b39c1a63eb2223acb8ab0e981e710ad4044d78b4042f74f62f'),
	(99, '01a2ad5f-f899-7580-ba69-ba3adec9bb5d', 'passkey/01a2ad5f-f895-7505-838b-af3903b49d07', 2, 'passkey.renamed', 1, '2026-12-25 15:24:37.660934+00', 2, '01a2ad5f-f895-7505-838b-af3903b49d07', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b7d', '\xaa87fd00742c558208d8a6b73435217bd7d5f5ac8a017d250c86dc07cd9bbc4fe3a562bdf52d628a745acfecb35064b5696f28f3a874321591617768a4bff647', '\xb84af34afde48f14b4964302a5445dace023322d58fed92856179a41d2f85698'),
	(100, '01a2ad5f-f8a0-70fb-81d7-e5049da1e50a', 'passkey/01a2ad5f-f895-7505-838b-af3903b49d07', 3, 'passkey.used', 1, '2026-12-25 15:24:37.664997+00', 2, '01a2ad5f-f895-7505-838b-af3903b49d07', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b227369676e5f636f756e74223a317d', '\x9664f5c53efd27aa3685a37ca8959ce326987eb04126b9f7d30820f11181d6d9', '\xa586d7eb582657812f117a0f921b96a22026803232e3fc2844f35cd0c0e1dd7b'),
	(101, '01a2ad5f-f8a0-7b32-8252-495a05c703da', 'session/01a2ad5f-f8a0-7af3-9cc0-bedaad6a00fe', 1, 'session.started', 1, '2026-12-25 15:24:37.664997+00', 2, '01a2ad5f-f8a0-7af3-9cc0-bedaad6a00fe', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b226d6574686f64223a22706173736b6579222c226f72675f6964223a2230316132616435662d663733652d373463372d616234332d366338353263353930633564222c2264656c6976657279223a2273706c6974222c22616d72223a5b2268776b222c2275736572222c226d6661225d2c22617574685f74696d65223a22323032362d31322d32355431353a32343a33372e3636333434315a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345431353a32343a33372e3636333434315a227d', '\x2f62078518393fcb3cefc6518dda566c8435f725e3a50e4de1e8e0a0b0802003', '\x17572b9ddb8e541aadaa1a64586cfa8ba0c655fc7593b39e8114c63c50d9507e'),
	(102, '01a2ad5f-f8a8-7201-b365-3ad20d156935', 'passkey/01a2ad5f-f895-7505-838b-af3903b49d07', 4, 'passkey.removed', 1, '2026-12-25 15:24:37.672524+00', 2, '01a2ad5f-f895-7505-838b-af3903b49d07', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b22726561736f6e223a2272656d6f766564227d', '\xe4308a5ff0983cef69e51f11558b38ab2b38070a7e90e2c2f7cf297a04dc326c', '\xbed17cba9247119a098b5581c9d6d79cdf9443370851fc5c35596940b9760e8c'),
	(103, '01a2ad5f-f8b4-7af3-85d2-947242aa7cf9', 'passkey/01a2ad5f-f8b4-7ac8-b555-abe2df3e0feb', 1, 'passkey.added', 1, '2026-12-25 15:24:37.683542+00', 2, '01a2ad5f-f8b4-7ac8-b555-abe2df3e0feb', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b227369676e5f636f756e74223a307d', '\x30e60e602a2150c9aed3cf1e6e6358944868d6627ef6dc2823438adada22520c08979fd672e668e00f546b2758d8be92bb1144e208823958f796afd6523e94c1', '\x651e0579d7c6d16bdd3474cb45fd4048098032110b5aa71349c8a798a46c583e'),
	(109, '01a2ad5f-f936-7079-b7d6-036f041be0a5', 'api_key/01a2ad5f-f925-704f-9fc8-f9af57786678', 2, 'api_key.revoked', 1, '2026-12-25 15:24:37.817568+00', 2, '01a2ad5f-f925-704f-9fc8-f9af57786678', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b22726561736f6e223a227265766f6b6564227d', '\x80bb93c40c85993671330ca41a5f1c85816aae6b4d666eee4851c6345838eb27', '\xbc88a25163798b5f4ba09d24715bf42506d11994ce3a360279d81f008de05c0c'),
	(111, '01a2ad5f-f95f-76be-b488-c9772964ffac', 'user/01a2ad5f-f73e-74c4-8f9a-141863baa457', 2, 'user.mfa_set_up', 1, '2026-12-25 15:24:37.855777+00', 2, '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b7d', '\x71c33b169090c05a19bae4bf6ffdce8e4c6a17965db851a783177dede6d08492adad3f7fc1e6342aaa6373166fbe6ddde8ea23d4fd72b1e1058bad5278ca6397', '\x3f8cf20f9189d9cce9ffb3091b113a0d0c524cbf42b3f15cab854ece580ae75e'),
	(112, '01a2ad5f-f979-7a66-84fa-61585ef1b43b', 'user/01a2ad5f-f73e-74c4-8f9a-141863baa457', 3, 'user.mfa_enabled', 1, '2026-12-25 15:25:07.88893+00', 2, '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b2273746570223a35393934303431302c22737061726564223a2230316132616435662d663733652d376230382d383338392d356635663239326261656164227d', '\x68a9824db28ce247c34c2ff380dc0d4c3519cb6a0944f64a5ff8d5b3490d94f74cbbe68d9dc3f89b7c0da22559ff487ef1e30654f7b31f5b9214276070fac4e2', '\x3c9d4968fcb259a399504170ba2e5111fa7717e0c2bc3903a99909262ec6e6e9'),
	(113, '01a2ad5f-f990-7eec-bd76-66a66ab2a1f8', 'user/01a2ad5f-f73e-74c4-8f9a-141863baa457', 4, 'user.mfa_code_used', 1, '2026-12-25 15:25:37.908349+00', 2, '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b2273746570223a35393934303431317d', '\x9abd3acaefaf84ea69235972d779fc560f0729e1cac2a9e77abd2e17667e22e3', '\x18daa9075596ed5b67ac3f7e3cb1bbf0e6645420747b262c31680a59dd267c7d'),
	(114, '01a2ad5f-f991-7002-a1db-f3346bd49ad5', 'user/01a2ad5f-f73e-74c4-8f9a-141863baa457', 5, 'user.recovery_codes_replaced', 1, '2026-12-25 15:25:37.908349+00', 2, '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b7d', '\x78062b9ec11fdeb6887ed0890ce02fc25e1650e49e025af6ea829ac4e849cc23de2f10f103090a5381c6f0684e9f515a26276000fb27ac7ee91b6c2e5d51d59b', '\x834c17ca3b58c85d37954fa6dbdbb3be8562af8dd00d28722e99b12835292d90'),
	(115, '01a2ad5f-f9e8-7e1b-aa85-f7a6ae90e7f9', 'user/01a2ad5f-f73e-74c4-8f9a-141863baa457', 6, 'user.mfa_code_used', 1, '2026-12-25 15:26:07.993479+00', 2, '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b2273746570223a35393934303431327d', '\xf09ac096f70b123d4002f41c140d95848a30dec8913853320e473d857d517be4', '\x6cd490bb72fdde199b162c485bbd8c4a80720b1aca289874a76528ccb24c7801'),
	(116, '01a2ad5f-f9e9-73f1-bd95-66519d9c25a1', 'session/01a2ad5f-f9e9-73bd-ae12-4970ec2fe067', 1, 'session.started', 1, '2026-12-25 15:26:07.993479+00', 2, '01a2ad5f-f9e9-73bd-ae12-4970ec2fe067', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616435662d663733652d373463372d616234332d366338353263353930633564222c2264656c6976657279223a2273706c6974222c22616d72223a5b22707764222c226f7470222c226d6661225d2c22617574685f74696d65223a22323032362d31322d32355431353a32363a30372e3939323734355a222c22757365725f76657273696f6e223a362c22657870697265735f6174223a22323032372d30312d32345431353a32363a30372e3939323734355a227d', '\x403b3fb8933fc492b08efb1eb4ebde2ca61aa121ce32ba8c955f92dcc096159c', '\x6b46362591f02e8356e183e32d9c3adbf8b22a00a762733fd0494e381ffe1c5e'),
	(117, '01a2ad5f-fa0e-72e9-b5bf-136a46ab4a2c', 'user/01a2ad5f-f73e-74c4-8f9a-141863baa457', 7, 'user.recovery_code_used', 1, '2026-12-25 15:26:08.030554+00', 2, '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b22696e646578223a307d', '\xe0f761e76bbcc67e8fb9f8b42897071c4de245fb26869d4e6c5c3983090981b0', '\x379f1914cc54d22bdf74de3f69910aa2ab554ed00e5df4418e417b2399065e7c'),
	(118, '01a2ad5f-fa0e-7556-80d5-d84760ea1011', 'session/01a2ad5f-fa0e-751e-90d2-5fb9bd4e87f0', 1, 'session.started', 1, '2026-12-25 15:26:08.030554+00', 2, '01a2ad5f-fa0e-751e-90d2-5fb9bd4e87f0', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616435662d663733652d373463372d616234332d366338353263353930633564222c2264656c6976657279223a2273706c6974222c22616d72223a5b22707764222c226f7470222c226d6661225d2c22617574685f74696d65223a22323032362d31322d32355431353a32363a30382e3033303030315a222c22757365725f76657273696f6e223a372c22657870697265735f6174223a22323032372d30312d32345431353a32363a30382e3033303030315a227d', '\xae2e3457364adbb14bcbae6b199ffdb3ce7264d7b956f980cf5dab3876869521', '\x81c0d7922232643f4ed7ff05c3becddb7adb149580480069a084ff25d6ba9a59');
INSERT INTO public.invitations VALUES
	('01a2ad5f-f785-757c-a311-d05438a1c1d5', 2, '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', 'gus@example.com', NULL, NULL, NULL, 'member', false, '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f785-757c-a311-d05438a1c1d5', 'accepted', false, 0, '2026-12-25 15:24:37.380545+00', '2026-12-25 15:24:37.48124+00', '2026-12-27 15:24:37.380558+00'),
	('01a2ad5f-f87c-745e-9c7b-7ff34d8dd1c6', 4, '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', 'ida@example.com', 'Ida', NULL, NULL, 'manager', false, '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, 'revoked', false, 3, '2026-12-25 15:24:37.627686+00', '2026-12-25 15:24:37.634597+00', '2026-12-27 15:24:37.632718+00'),
	('01a2ad5f-f887-7877-bd65-8400e4415563', 1, '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', 'jo@example.com', NULL, 'Ops', NULL, 'member', false, '01a2ad5f-f73e-74c4-8f9a-141863baa457', NULL, 'pending', false, 0, '2026-12-25 15:24:37.639054+00', '2026-12-25 15:24:37.639054+00', '2026-12-27 15:24:37.639056+00'),
	('01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', 3, '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', NULL, NULL, NULL, NULL, 'manager', false, '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', 'accepted', true, 0, '2026-12-25 15:24:37.533013+00', '2026-12-25 15:24:37.644674+00', '2026-12-27 15:24:37.533019+00');
INSERT INTO public.log_state VALUES
	(true, 2, 71, 2, 1);
INSERT INTO public.mail_deliveries VALUES
	('01a2ad5f-f6f9-7b9f-ae96-0ac18532a85b', '01a2ad5f-f6f9-7b7e-a4e4-5970c233ea9a', 'verify_email', 'kim@example.com', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', 1, 1, '', 'sent', 1, NULL, '2026-12-25 15:24:37.241652+00', '2026-12-25 15:24:47.245312+00', '2026-12-26 15:24:37.241652+00', '2026-12-25 15:24:37.248492+00', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', '01a2ad5f-f6f9-7a9b-b136-1592c098b2f1'),
	('01a2ad5f-f700-75e6-a346-e8130e5eb402', '01a2ad5f-f700-75e1-a783-9d0cea612d85', 'password_removed', 'kim@example.com', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', 2, 2, '', 'sent', 1, NULL, '2026-12-25 15:24:37.248069+00', '2026-12-25 15:24:47.25579+00', '2026-12-28 15:24:37.248069+00', '2026-12-25 15:24:37.258566+00', NULL, NULL),
	('01a2ad5f-f73e-758b-9f42-435c2724e705', '01a2ad5f-f73e-7566-b35f-9de855f1bd36', 'verify_email', 'ana@example.com', '01a2ad5f-f73e-74c4-8f9a-141863baa457', 1, 2, '', 'sent', 1, NULL, '2026-12-25 15:24:37.310272+00', '2026-12-25 15:24:47.327053+00', '2026-12-26 15:24:37.310272+00', '2026-12-25 15:24:37.328588+00', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d'),
	('01a2ad5f-f785-75ac-b6d4-5d658766e298', '01a2ad5f-f785-75a3-a54d-f5ca3764028f', 'invitation', 'gus@example.com', '01a2ad5f-f785-757c-a311-d05438a1c1d5', 1, 2, '', 'sent', 1, NULL, '2026-12-25 15:24:37.380558+00', '2026-12-25 15:24:47.387966+00', '2026-12-27 15:24:37.380558+00', '2026-12-25 15:24:37.392404+00', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d'),
	('01a2ad5f-f87c-748b-9b7c-43522a952371', '01a2ad5f-f87c-7484-8791-3b989828c8b2', 'invitation', 'ida@example.com', '01a2ad5f-f87c-745e-9c7b-7ff34d8dd1c6', 1, 2, '', 'sent', 1, NULL, '2026-12-25 15:24:37.627688+00', '2026-12-25 15:24:47.636108+00', '2026-12-27 15:24:37.627688+00', '2026-12-25 15:24:37.642219+00', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d'),
	('01a2ad5f-f881-711a-9986-bd42dcaba0a4', '01a2ad5f-f881-7111-a633-c4a8ae110ac4', 'invitation', 'ida@example.com', '01a2ad5f-f87c-745e-9c7b-7ff34d8dd1c6', 3, 2, '', 'sent', 1, NULL, '2026-12-25 15:24:37.632718+00', '2026-12-25 15:24:47.642585+00', '2026-12-27 15:24:37.632718+00', '2026-12-25 15:24:37.644048+00', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d'),
	('01a2ad5f-f895-7526-9575-add822fe3cd3', '01a2ad5f-f895-751f-a834-8fe0f58e8479', 'passkey_added', 'ana@example.com', '01a2ad5f-f73e-74c4-8f9a-141863baa457', 1, 2, '', 'sent', 1, NULL, '2026-12-25 15:24:37.652988+00', '2026-12-25 15:24:47.656611+00', '2026-12-28 15:24:37.652988+00', '2026-12-25 15:24:37.657895+00', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d'),
	('01a2ad5f-f887-789e-8633-eac2451f8fe2', '01a2ad5f-f887-7897-b3b6-0161ee2d2a23', 'invitation', 'jo@example.com', '01a2ad5f-f887-7877-bd65-8400e4415563', 1, 2, '', 'sent', 1, NULL, '2026-12-25 15:24:37.639056+00', '2026-12-25 15:24:47.647056+00', '2026-12-27 15:24:37.639056+00', '2026-12-25 15:24:37.674032+00', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d'),
	('01a2ad5f-f8a8-720b-bd77-74f03a069e91', '01a2ad5f-f8a8-7201-b365-3ad20d156935', 'passkey_removed', 'ana@example.com', '01a2ad5f-f73e-74c4-8f9a-141863baa457', 1, 2, '', 'sent', 1, NULL, '2026-12-25 15:24:37.671549+00', '2026-12-25 15:24:47.678538+00', '2026-12-28 15:24:37.671549+00', '2026-12-25 15:24:37.682817+00', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d'),
	('01a2ad5f-f8b4-7afc-83d4-7bd1c500eeab', '01a2ad5f-f8b4-7af3-85d2-947242aa7cf9', 'passkey_added', 'ana@example.com', '01a2ad5f-f73e-74c4-8f9a-141863baa457', 1, 2, '', 'sent', 1, NULL, '2026-12-25 15:24:37.683547+00', '2026-12-25 15:24:47.687169+00', '2026-12-28 15:24:37.683547+00', '2026-12-25 15:24:37.688187+00', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d'),
	('01a2ad5f-f8be-7a21-bedb-da046ee8c393', '01a2ad5f-f8be-7d3c-bf6b-5ae42fec7a15', 'signup', 'undecided@example.com', '01a2ad5f-f8be-7d12-ba40-04346df0b7d5', 1, 2, '', 'sent', 1, NULL, '2026-12-25 15:24:37.694766+00', '2026-12-25 15:24:47.697554+00', '2026-12-26 15:24:37.694766+00', '2026-12-25 15:24:37.698851+00', NULL, NULL),
	('01a2ad5f-f927-7d82-8f1e-dc44763cded4', '01a2ad5f-f927-7d77-99fe-a2b8eea40a6b', 'api_key_created', 'ana@example.com', '01a2ad5f-f73e-74c4-8f9a-141863baa457', 1, 2, '', 'sent', 1, NULL, '2026-12-25 15:24:37.799601+00', '2026-12-25 15:24:47.802095+00', '2026-12-28 15:24:37.799601+00', '2026-12-25 15:24:37.803441+00', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d'),
	('01a2ad5f-f944-7683-b387-64a55fb703bb', '01a2ad5f-f944-7673-ad7c-8cb39de379e4', 'api_key_created', 'ana@example.com', '01a2ad5f-f73e-74c4-8f9a-141863baa457', 1, 2, '', 'sent', 1, NULL, '2026-12-25 15:24:37.828134+00', '2026-12-25 15:24:47.842178+00', '2026-12-28 15:24:37.828134+00', '2026-12-25 15:24:37.84645+00', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d'),
	('01a2ad5f-f979-7b28-8ee9-59e48f41e7dc', '01a2ad5f-f979-7a66-84fa-61585ef1b43b', 'mfa_enabled', 'ana@example.com', '01a2ad5f-f73e-74c4-8f9a-141863baa457', 3, 2, '', 'sent', 1, NULL, '2026-12-25 15:25:07.873366+00', '2026-12-25 15:25:47.904303+00', '2026-12-28 15:25:07.873366+00', '2026-12-25 15:25:37.911951+00', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d'),
	('01a2ad5f-f991-700d-8513-ffac33ed10dc', '01a2ad5f-f991-7002-a1db-f3346bd49ad5', 'recovery_codes_changed', 'ana@example.com', '01a2ad5f-f73e-74c4-8f9a-141863baa457', 5, 2, '', 'sent', 1, NULL, '2026-12-25 15:25:37.90483+00', '2026-12-25 15:26:17.915417+00', '2026-12-28 15:25:37.90483+00', '2026-12-25 15:26:07.920442+00', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d');
INSERT INTO public.memberships VALUES
	('01a2ad5f-eff3-75a3-af85-5965212529c7', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', 1, true, 'admin', NULL, NULL, 3, '2026-12-25 13:24:35.455392+00', '2026-12-25 13:24:35.455392+00'),
	('01a2ad5f-f354-76a7-9bea-a32250b68112', '01a2ad5f-f354-76a5-b071-a9eafea50a75', 2, false, 'admin', NULL, NULL, 18, '2026-12-25 13:24:36.309023+00', '2026-12-25 13:24:36.455623+00'),
	('01a2ad5f-f408-7b21-8064-9823294889ca', '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', 1, true, 'admin', NULL, NULL, 28, '2026-12-25 13:24:36.491741+00', '2026-12-25 13:24:36.491741+00'),
	('01a2ad5f-f490-77b7-bc38-fafe4736429d', '01a2ad5f-f4a6-73de-97ec-082b25caaf17', 1, true, 'admin', NULL, NULL, 36, '2026-12-25 13:24:36.639438+00', '2026-12-25 13:24:36.639438+00'),
	('01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', 1, true, 'admin', NULL, NULL, 41, '2026-12-25 13:24:36.931136+00', '2026-12-25 13:24:36.931136+00'),
	('01a2ad5f-f6f9-7a9b-b136-1592c098b2f1', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', 1, true, 'admin', NULL, NULL, 59, '2026-12-25 15:24:37.242774+00', '2026-12-25 15:24:37.242774+00'),
	('01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f73e-74c4-8f9a-141863baa457', 1, true, 'admin', NULL, NULL, 69, '2026-12-25 15:24:37.324246+00', '2026-12-25 15:24:37.324246+00'),
	('01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', 2, false, 'manager', NULL, NULL, 80, '2026-12-25 15:24:37.60051+00', '2026-12-25 15:24:37.615427+00'),
	('01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f785-757c-a311-d05438a1c1d5', 4, true, 'admin', NULL, 'employee-7', 75, '2026-12-25 15:24:37.48124+00', '2026-12-25 15:24:37.618972+00'),
	('01a2ad5f-f875-707e-92ed-311d618e821d', '01a2ad5f-f785-757c-a311-d05438a1c1d5', 1, true, 'admin', NULL, NULL, 89, '2026-12-25 15:24:37.621234+00', '2026-12-25 15:24:37.621234+00');
INSERT INTO public.orgs VALUES
	('01a2ad5f-eff3-75a3-af85-5965212529c7', 1, 'Bolt', 'bolt', 'trial', '2027-01-08 13:24:35.443323+00', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', false, false, false, 1, '2026-12-25 13:24:35.455392+00', '2026-12-25 13:24:35.455392+00'),
	('01a2ad5f-f354-76a7-9bea-a32250b68112', 2, NULL, NULL, 'trial', '2027-01-08 13:24:36.308006+00', '01a2ad5f-f354-76a5-b071-a9eafea50a75', false, false, true, 0, '2026-12-25 13:24:36.309023+00', '2026-12-25 13:24:36.455623+00'),
	('01a2ad5f-f408-7b21-8064-9823294889ca', 1, 'Dial', 'dial', 'trial', '2027-01-08 13:24:36.488691+00', '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', false, false, false, 1, '2026-12-25 13:24:36.491741+00', '2026-12-25 13:24:36.491741+00'),
	('01a2ad5f-f490-77b7-bc38-fafe4736429d', 1, 'Edge', 'edge', 'trial', '2027-01-08 13:24:36.640548+00', '01a2ad5f-f4a6-73de-97ec-082b25caaf17', true, false, false, 1, '2026-12-25 13:24:36.639438+00', '2026-12-25 13:24:36.639438+00'),
	('01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', 4, 'Flow', 'flow', 'team', NULL, '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', false, false, false, 1, '2026-12-25 13:24:36.931136+00', '2026-12-25 13:24:36.944986+00'),
	('01a2ad5f-f6f9-7a9b-b136-1592c098b2f1', 1, 'Kiln', 'kiln', 'trial', '2027-01-08 15:24:37.241652+00', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', false, false, false, 1, '2026-12-25 15:24:37.242774+00', '2026-12-25 15:24:37.242774+00'),
	('01a2ad5f-f73e-74c7-ab43-6c852c590c5d', 3, 'Café & Co', 'cafe-zurich', 'trial', '2027-01-08 15:24:37.310272+00', '01a2ad5f-f785-757c-a311-d05438a1c1d5', false, false, false, 2, '2026-12-25 15:24:37.324246+00', '2026-12-25 15:24:37.618972+00'),
	('01a2ad5f-f875-707e-92ed-311d618e821d', 1, 'Gust', 'gust', 'trial', '2027-01-08 15:24:37.620626+00', '01a2ad5f-f785-757c-a311-d05438a1c1d5', false, false, false, 1, '2026-12-25 15:24:37.621234+00', '2026-12-25 15:24:37.621234+00');
INSERT INTO public.passkeys VALUES
	('01a2ad5f-f8b4-7ac8-b555-abe2df3e0feb', 3, '01a2ad5f-f73e-74c4-8f9a-141863baa457', 'Laptop', 'D7Bp0TEVRBaWaKf3OpZWBA', 'pAEBAycgBiFYIIfue3erTb_M03RYAsBI5568WjBVA05vK5qahAxVPBye', NULL, false, 1, '2026-12-25 15:24:37.683542+00', '2026-12-25 15:24:37.692908+00');
INSERT INTO public.private_records VALUES
	(1, 'email', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '\xc32e8499d720d57999d09f52fc050b1b', '\x22626f406578616d706c652e636f6d22'),
	(2, 'org_name', '01a2ad5f-eff3-75a3-af85-5965212529c7', '\x3ebcc00e11fcd530c2a858bee41bf9d4', '\x22426f6c7422'),
	(2, 'org_slug', '01a2ad5f-eff3-75a3-af85-5965212529c7', '\x653b98aff8144514e2704b1d3d2403b8', '\x22626f6c7422'),
	(6, 'profile', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '\x99a77b9cc2bee7e3339fe04546ff9696', '\x7b226e616d65223a22426f2042657267222c2266697273745f6e616d65223a22426f227d'),
	(8, 'email', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '\x420fe644aeaa6582ff8b738474ff5851', '\x22626f406578616d706c652e6f726722'),
	(11, 'password', '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '\x5e93d1ac398ede1543a09837073cb994', '\x22246172676f6e32696424763d3139246d3d31393435362c743d322c703d31245067676863676e496c4e4c5a46484855596737752b41245256457049344c393555697762306132436c6175664b3337483148795a6747424567506b6757596f69533822'),
	(26, 'email', '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', '\x468ec65620147134724c24147a1aa45b', '\x226469406578616d706c652e636f6d22'),
	(26, 'profile', '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', '\x69cf1f0ea616c8601c17b1e6c94f521f', '\x7b226e616d65223a226469227d'),
	(27, 'org_name', '01a2ad5f-f408-7b21-8064-9823294889ca', '\x02b5cbf501e15204d935bb168694abf0', '\x224469616c22'),
	(27, 'org_slug', '01a2ad5f-f408-7b21-8064-9823294889ca', '\xf24e1f74661142451b5433a519fa4743', '\x226469616c22'),
	(32, 'google', '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', '\xb054abad9dcc649ecf9dffde06413606', '\x223130303122'),
	(34, 'email', '01a2ad5f-f4a6-73de-97ec-082b25caaf17', '\x72943d354ac2aa34e5447ddf9a1641b1', '\x226564406578616d706c652e636f6d22'),
	(34, 'profile', '01a2ad5f-f4a6-73de-97ec-082b25caaf17', '\x08f60d678d378dee7ef752aad9980542', '\x7b226e616d65223a224564227d'),
	(35, 'org_name', '01a2ad5f-f490-77b7-bc38-fafe4736429d', '\x64b1ca1214aae368ad53f4cc2a845e01', '\x224564676522'),
	(35, 'org_slug', '01a2ad5f-f490-77b7-bc38-fafe4736429d', '\x6ab81ab95f94dfe825eeb95e3d14790f', '\x226564676522'),
	(37, 'password', '01a2ad5f-f4a6-73de-97ec-082b25caaf17', '\xa333af7eef0e085d20b87c6055715134', '\x22246172676f6e32696424763d3139246d3d31393435362c743d322c703d3124315163544f49575879574568777a5039334b43666f77244e7a617238506a2f36456d2f4a66747763505a76567645634a48323069636c4c49306f304c356f4944634122'),
	(39, 'email', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '\x4c3a0963419985a142ec5dea995e442d', '\x22666c6f406578616d706c652e636f6d22'),
	(39, 'profile', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '\x177cbe7e9a99d571b83d008ace2f946c', '\x7b226e616d65223a22666c6f227d'),
	(39, 'password', '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '\x56862581e62570f67b7266e903f75abe', '\x22246172676f6e32696424763d3139246d3d31393435362c743d322c703d3124763342395a57716f62737337426359466d79306c387724555370697863483876466c4d475a6748506f39497970394c7a487964652b3043595076625066386a4b4d3822'),
	(40, 'org_name', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '\xec768fed03b8b162ed05cc9120e71f6b', '\x22466c6f7722'),
	(40, 'org_slug', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', '\xa22ffb5786bbc439d0b29d1b316e296a', '\x22666c6f7722'),
	(57, 'email', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', '\xac6d68ce60ed016b9aa2edb93e117912', '\x226b696d406578616d706c652e636f6d22'),
	(57, 'profile', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', '\x5fd52705fff0c3d0cc11936712adbde0', '\x7b226e616d65223a226b696d227d'),
	(57, 'client', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', '\x3e6006404f226168c0e527f7097ad58e', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(58, 'org_name', '01a2ad5f-f6f9-7a9b-b136-1592c098b2f1', '\x9e9e33d87bf91684e03cb27fc4e3a1d8', '\x224b696c6e22'),
	(58, 'org_slug', '01a2ad5f-f6f9-7a9b-b136-1592c098b2f1', '\x4df507e6a302ff8692fc5abd3e153359', '\x226b696c6e22'),
	(58, 'client', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', '\x8e8c778cd88b24d8ccbcda124bef218c', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(59, 'client', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', '\x93a4c9cac8dbda2f28c78eb8f1e60222', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(60, 'client', '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', '\x408fded914841e0abd505c835b6320ba', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(66, 'reason', '01a2ad5f-f70f-7e55-a460-c509c8c4c897', '\xfdb2354aa9e414b5c10835508f24a6a8', '\x224d61646520666f722074686973206669787475726522'),
	(67, 'email', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\xed739188a5e0d3be671b4793556fc096', '\x22616e61406578616d706c652e636f6d22'),
	(67, 'profile', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\xa5f0ed20fc899ddd348d7f517cc9cd4c', '\x7b226e616d65223a22616e61227d'),
	(67, 'password', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x4004b0233796abd2971124f1fb0fecda', '\x22246172676f6e32696424763d3139246d3d31393435362c743d322c703d31244469506a6864636255704f6571366f6950594643666724574c6856757a414b76533676786e386f6936634d4b45336277664176597a7a416748446d4c4530656b483822'),
	(67, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x67775073849f0675446f7b12b4799476', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(68, 'org_slug', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '\xaa449f7e15ad7ed1cd4ab57c32b927e8', '\x22636166652d7a757269636822'),
	(68, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x007a6f691f4cb09f5f5c13997f996a09', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(69, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\xcbe2adbbdac76ba316e311a6217cb24f', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(70, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x26b3f1caf205daa6df6dd14ae7403a60', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(73, 'email', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '\xa775636fd772576cd6302e15d54c1b8c', '\x22677573406578616d706c652e636f6d22'),
	(73, 'profile', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '\x1b1d28e5bab973958524205bf8e530c8', '\x7b226e616d65223a22477573227d'),
	(73, 'password', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '\x3d7430d2a8f1f64d40088f669577b9c3', '\x22246172676f6e32696424763d3139246d3d31393435362c743d322c703d31246a725a414344303766624870497465686773624571512479536d6378307061663756315a516841443330564f75695644363034577048417a7866415476574436436322'),
	(73, 'client', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '\x9548b0fd98fbb6c0ab690647ea3cfa84', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(74, 'client', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '\x7f092e9d4ec07c72d77d2835611dcc6d', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(75, 'client', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '\x73cc5468216f9ce64c98c9d2bbf36082', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(76, 'client', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '\x9df53ebcfa70f4ce23ac166e8e921b9c', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(91, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\xaf33909d4d963954c3e613bce956d7da', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(92, 'invitee', '01a2ad5f-f87c-745e-9c7b-7ff34d8dd1c6', '\x8cfa06deaf0cb871d271cc112ce4bb13', '\x7b22656d61696c223a22696461406578616d706c652e636f6d222c226e616d65223a22496461227d'),
	(92, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x97f6a42996b60fb956f217ad09d94e55', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(93, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x11b9ddb2a1e9ce99deaf5f99f129277b', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(94, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\xcf391c2a49f3648b771f4d05c5114561', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(95, 'invitee', '01a2ad5f-f887-7877-bd65-8400e4415563', '\xb5fdb6d09487d3c411515d4bbf011486', '\x7b22656d61696c223a226a6f406578616d706c652e636f6d222c226465706172746d656e74223a224f7073227d'),
	(95, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x6d9d6e0b93ff95e709efc926cfcc8b3b', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(96, 'client', '00000000-0000-0000-0000-000000000000', '\xca8cb32a4e45874df00bc48f9d76fcad', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(97, 'client', '00000000-0000-0000-0000-000000000000', '\x43f38009bfb5f7cef2a5b59603cebb00', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(98, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x719c482ec9d81a1609ecf9dc888a45fa', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(99, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x0007c2c27a56f47aa2e047d904250f74', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(100, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x56c91c162f0100fa5c3a942ac3107ebb', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(101, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\xf9a657fcf415d57dde5084973847a03f', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(115, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x29d244d3d6f6388d7c19a2f454091c02', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(116, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\xba3ed5679da91b47f9c987c7d345e861', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(117, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x593bfc6b1caad5a44b537c04acc491c3', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(118, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\xf6a493545bfce34f7660ea76555e16a6', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(71, 'org_name', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '\x526179bc7c15b5eed426dfaf20b1c9c4', '\x22436166c3a9205c753030323620436f22'),
	(71, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x05e2851385bd67230dbf3ccdb40481f0', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(72, 'invitee', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '\x0f95a322f586903520b68fc7b558990c', '\x7b22656d61696c223a22677573406578616d706c652e636f6d227d'),
	(72, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x31466810224174f228168558944558a6', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(77, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x387ed816eb8950ac906ca68231ecc7e0', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(82, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x8c29da7f68c69f3d93a2fb4a78ba27dd', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(83, 'member/01a2ad5f-f73e-74c7-ab43-6c852c590c5d', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '\x7e6b84959b989f797357c5e3cf34ae1f', '\x7b226c696e6b65645f656e746974795f6964223a22656d706c6f7965652d37227d'),
	(83, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x12779d6af22aa948f769f46c5ff76753', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(84, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\xccbae482ff079fbaf78abaa9685fb7fc', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(86, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x299dd32ae9aea3534ccdd748af128ffb', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(87, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x58ccef7eaf6a10c09755ce4645813617', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(88, 'org_name', '01a2ad5f-f875-707e-92ed-311d618e821d', '\x0f6d3b5f9e643dc09d95a230e0b2b502', '\x224775737422'),
	(88, 'org_slug', '01a2ad5f-f875-707e-92ed-311d618e821d', '\x6553236fc1675e950d1b64307dec6bcc', '\x226775737422'),
	(88, 'client', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '\x432c5ed097a11d9a7ee726fac3c26b4a', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(89, 'client', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '\x55a95dcfed8abca5775ddcc402c8b9f4', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(90, 'client', '01a2ad5f-f785-757c-a311-d05438a1c1d5', '\xcf8a6cd45ad929f7306f35e616c91eaf', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(102, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x448dcd03dfaf89958da0143ab997181d', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(103, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x49602cb032b73f510d916d6c1e8d4bef', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(104, 'passkey/01a2ad5f-f8b4-7ac8-b555-abe2df3e0feb', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\xa5ea715b70871c9bb264b109188d43cd', '\x7b226e616d65223a224c6170746f70222c2263726564656e7469616c5f6964223a22443742703054455652426157614b66334f705a574241222c227075626c69635f6b6579223a22704145424179636742694659494966756533657254625f4d303352594173424935353638576a4256413035764b3571616841785650427965227d'),
	(104, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x4bca6d43ef821c599b5ada72ddda0386', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(105, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\xb5eba4d90428060b8fdd33c8d1568e44', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(106, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\xcb28d2a838b1d98e48e65c8432cb96ce', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(107, 'email', '01a2ad5f-f8be-7d12-ba40-04346df0b7d5', '\xdabd593a6316595cf88850e6d5f3befe', '\x22756e64656369646564406578616d706c652e636f6d22'),
	(107, 'client', '01a2ad5f-f8be-7d12-ba40-04346df0b7d5', '\x2826bb8e6484a44975ec7e0b1e282cd3', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(108, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x442dbd1ebc32677202e56e4a2196ea2e', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(109, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x729c441dbffeac7c5f68dac1189a3f6c', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(110, 'api_key/01a2ad5f-f942-7d61-a55f-6b402acda2b5', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\xc37b4c5c0587b3cae86c3f92228935b1', '\x7b226e616d65223a225265706f727473222c2268617368223a2231313236336661323938383838326430383262326532383663353166666162653935336434333634656235393430306130666635613039666531323432333836227d'),
	(110, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x3d2f169511cd1a457530e3725e6bc6e5', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(111, 'totp', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x2cfc89e1b71157d603699f40296f62d2', '\x2276312e6637666661306366393466632e586b506d416647515f797a56584b5f503279734850415135365f764c6c797778684c53436442447442545662525f5f7a46616a52545f356459304368326473355f506970693933303658593938774e57377a466d726d7065365850306e5f514322'),
	(111, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x2f20a704dfc5bc36aae26e7277dc9d00', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(112, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x484f715cee8d4f75d17bae8df2645ee8', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(113, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x3bc38d62c3033aebfcab700e09201e8c', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(114, 'recovery', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\xd184f4671ccdfa8e72d28fceb9d14d71', '\x5b2265343665656636396135663233306530376364646537666435643663323234393234653864643234376330363631316436616662636139363661383133653162222c2238313237306432633238636338326466376137303538363061326230386662336435323438393233373932346266343837623665656262366363353164373532222c2264353862356532366465646638323837353339356561356263306634353237333638616664333964643338326234376130323033656661333334396635623232222c2232383137353838313333626639313366623064386535333839633536356263653333376536343531633164663633636330303336373566373137386531343631222c2237326131306435643630376630336338616631303837646261363263666363386162333565313035666261383630623736356332633735396661363735313561222c2230363831383765393865613262343361393832326565363932653135393539353238616466356335373033636338316362636264323836366261306466373835222c2266346435363631313835663533666365383066396364623036373332613938663334663634386435626263373233316362396663663439643166343235346133222c2230393139346265636664633931633964366338343939373330366133633832633665643931326166316432306336623137376566653665653666306333343038222c2236383134663761303030303236343235633338326230663039656135666663323430616133393265356436653964393535353532346131663561336437613034222c2238313361663930316135376139333966326135663537363965316438633762333861636132306230623262313661323937336135363432636535363164373165225d'),
	(114, 'client', '01a2ad5f-f73e-74c4-8f9a-141863baa457', '\x94d57c5dd4d69358e1a4673f811c799f', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d');
INSERT INTO public.relay_branches VALUES
	('ffa37404-698e-48c4-9a17-7ce1ea5cbc8b', '7723231985405952962/16384/16392:00000001@1798205075.074455');
INSERT INTO public.relay_state VALUES
	(true, 'e86544c7-4bc5-4316-a9e8-fff4e3c7ef5d', '2026-12-25 13:24:41.359604+00', 118, '\x81c0d7922232643f4ed7ff05c3becddb7adb149580480069a084ff25d6ba9a59', 118, '01a2ad5f-fa0e-7556-80d5-d84760ea1011', '7723231985405952962/16384/16392:00000001', 'GATEBOOK on embedded', NULL, NULL, NULL, NULL);
INSERT INTO public.schema_migrations VALUES
	(1, 0, true, '2026-12-25 13:24:35.222847'),
	(2, 1, true, '2026-12-25 13:24:35.235546'),
	(3, 2, true, '2026-12-25 13:24:35.26966'),
	(4, 3, true, '2026-12-25 13:24:35.281729'),
	(5, 4, true, '2026-12-25 13:24:35.285175');
INSERT INTO public.sessions VALUES
	('01a2ad5f-effe-7827-a9ca-ae9da50698ca', 1, '01a2ad5f-eff3-75a1-9d24-6fd399ac7963', '01a2ad5f-eff3-75a3-af85-5965212529c7', 'body', 'pwd', '2026-12-25 13:24:35.443323+00', 1, 1, 4, '2026-12-25 13:24:35.455392+00', '2027-01-24 13:24:35.443323+00'),
	('01a2ad5f-f354-7b6b-81af-850752788ba8', 1, '01a2ad5f-f354-76a5-b071-a9eafea50a75', '01a2ad5f-f354-76a7-9bea-a32250b68112', 'split', 'pwd', '2026-12-25 13:24:36.308006+00', 1, 1, 19, '2026-12-25 13:24:36.309023+00', '2027-01-24 13:24:36.308006+00'),
	('01a2ad5f-f3c3-7c9c-b626-6bcfe1d431ea', 1, '01a2ad5f-f354-76a5-b071-a9eafea50a75', '01a2ad5f-f354-76a7-9bea-a32250b68112', 'split', 'email', '2026-12-25 13:24:36.417864+00', 2, 1, 21, '2026-12-25 13:24:36.420192+00', '2027-01-24 13:24:36.417864+00'),
	('01a2ad5f-f409-7a07-8e3d-eb17848cb178', 1, '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', '01a2ad5f-f408-7b21-8064-9823294889ca', 'body', 'pwd', '2026-12-25 13:24:36.488691+00', 1, 1, 29, '2026-12-25 13:24:36.491741+00', '2027-01-24 13:24:36.488691+00'),
	('01a2ad5f-f488-72fb-aadb-d583c3d2ba2c', 1, '01a2ad5f-f408-7b20-80ff-eb7ffa50732b', '01a2ad5f-f408-7b21-8064-9823294889ca', 'split', 'google', '2026-12-25 13:24:36.61521+00', 4, 1, 33, '2026-12-25 13:24:36.615202+00', '2027-01-24 13:24:36.61521+00'),
	('01a2ad5f-f57d-73ac-a315-68bf7bd5a7b4', 1, '01a2ad5f-f4a6-73de-97ec-082b25caaf17', '01a2ad5f-f490-77b7-bc38-fafe4736429d', 'body', 'pwd', '2026-12-25 13:24:36.859406+00', 2, 1, 38, '2026-12-25 13:24:36.864226+00', '2027-01-24 13:24:36.859406+00'),
	('01a2ad5f-f5c2-7c0d-83d8-1bf1386e86a2', 1, '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', 'body', 'pwd', '2026-12-25 13:24:36.930139+00', 1, 1, 42, '2026-12-25 13:24:36.931136+00', '2027-01-24 13:24:36.930139+00'),
	('01a2ad5f-f63a-73fe-b915-33181fdb9624', 1, '01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', '01a2ad5f-f5c2-72c2-b55b-1c3a01eff1a9', 'body', 'pwd', '2026-12-25 13:24:37.048155+00', 4, 1, 51, '2026-12-25 13:24:37.050841+00', '2027-01-24 13:24:37.048155+00'),
	('01a2ad5f-f6fa-7749-932d-874acf2efb26', 1, '01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', '01a2ad5f-f6f9-7a9b-b136-1592c098b2f1', 'body', 'pwd', '2026-12-25 15:24:37.241652+00', 1, 1, 60, '2026-12-25 15:24:37.242774+00', '2027-01-24 15:24:37.241652+00'),
	('01a2ad5f-f73e-7b08-8389-5f5f292baead', 1, '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', 'body', 'pwd', '2026-12-25 15:24:37.310272+00', 1, 2, 70, '2026-12-25 15:24:37.324246+00', '2027-01-24 15:24:37.310272+00'),
	('01a2ad5f-f862-7a5d-96d4-dc9ae261792c', 1, '01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', 'body', 'pwd', '2026-12-25 15:24:37.600526+00', 1, 2, 81, '2026-12-25 15:24:37.60051+00', '2027-01-24 15:24:37.600526+00'),
	('01a2ad5f-f7fc-7ed1-a21f-4f827f5ddb0f', 2, '01a2ad5f-f785-757c-a311-d05438a1c1d5', '01a2ad5f-f875-707e-92ed-311d618e821d', 'body', 'pwd', '2026-12-25 15:24:37.483662+00', 1, 2, 76, '2026-12-25 15:24:37.48124+00', '2027-01-24 15:24:37.483662+00'),
	('01a2ad5f-f8a0-7af3-9cc0-bedaad6a00fe', 1, '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', 'split', 'hwk user mfa', '2026-12-25 15:24:37.663441+00', 1, 2, 101, '2026-12-25 15:24:37.664997+00', '2027-01-24 15:24:37.663441+00'),
	('01a2ad5f-f8bc-7b88-b6ce-b3e5011edb11', 1, '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', 'split', 'hwk user mfa', '2026-12-25 15:24:37.692023+00', 1, 2, 106, '2026-12-25 15:24:37.692908+00', '2027-01-24 15:24:37.692023+00'),
	('01a2ad5f-f9e9-73bd-ae12-4970ec2fe067', 1, '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', 'split', 'pwd otp mfa', '2026-12-25 15:26:07.992745+00', 6, 2, 116, '2026-12-25 15:26:07.993479+00', '2027-01-24 15:26:07.992745+00'),
	('01a2ad5f-fa0e-751e-90d2-5fb9bd4e87f0', 1, '01a2ad5f-f73e-74c4-8f9a-141863baa457', '01a2ad5f-f73e-74c7-ab43-6c852c590c5d', 'split', 'pwd otp mfa', '2026-12-25 15:26:08.030001+00', 7, 2, 118, '2026-12-25 15:26:08.030554+00', '2027-01-24 15:26:08.030001+00');
INSERT INTO public.signing_keys VALUES
	('c9d903ec-f2ec-421c-82ed-dc4ceedc3034', 'v1.f7ffa0cf94fc.25HQj7CQPMPy37r0cl4iSZrhfAMVUHxKGTzW75tUDLcLuEQyskGhYxvH5hPK9nEij_DbbLH26toMAiU4M1A7PShaZeoL8w1H', '2026-12-25 13:24:35.332688+00', '2026-12-25 13:24:36.95128+00', false, false),
	('264e0fa3-627a-4d9b-aa96-7069671ca26b', 'v1.f7ffa0cf94fc.gZ7IL1vSJkKguelanAEwqZ7egoJbFxUPBmvNAZlsbHvEmz0pUymKbVB3d6VK98j1UZYG2PfPPZoxgEbwWXuD5CpR4JBYWil8', '2026-12-25 13:24:35.332688+00', '2026-12-25 13:24:36.95128+00', false, false),
	('f74e80e0-617c-47e4-bd81-e1df986af536', 'v1.f7ffa0cf94fc.S--CETULnNtek21GpJLY8ukZZGqSg35VryDPfjYOzYgFzER8ZOi0fDS9xeU9e2LlhNbvCECy6NAQn9lHZBEvn_lFKSiudkzK', '2026-12-25 13:24:36.95128+00', NULL, false, false),
	('a8afd99f-b679-4d81-8f25-c5dde9fea74b', 'v1.f7ffa0cf94fc.25vDEyz_aJSvVFIkyHSnD8ZapVRD2HF49I439gdmzfEPaV8afES6Cay4O6eYqWwkG_n99l9h64pvqdzwn3QF1Hkrg6fyk0TU', '2026-12-25 13:24:36.95128+00', NULL, false, true);
INSERT INTO public.signups VALUES
	('01a2ad5f-f8be-7d12-ba40-04346df0b7d5', 1, 'undecided@example.com', NULL, '2026-12-26 15:24:37.694766+00');
INSERT INTO public.users VALUES
	('01a2ad5f-f6f9-7a99-8cb3-2d5f114f2c1f', 2, 'kim@example.com', false, 'kim@example.com', NULL, 'kim', NULL, NULL, NULL, 'PASSWORD', false, false, false, NULL, NULL, NULL, false, 0, NULL, 0, 2, NULL, 0, 2, NULL, '2026-12-25 15:24:37.242774+00', '2026-12-25 15:24:37.248539+00', '2026-12-25 15:24:37.242774+00'),
	('01a2ad5f-f785-757c-a311-d05438a1c1d5', 1, 'gus@example.com', true, 'gus@example.com', NULL, 'Gus', NULL, NULL, NULL, 'PASSWORD', false, false, false, '$argon2id$v=19$m=19456,t=2,p=1$jrZACD07fbHpItehgsbEqQ$ySmcx0paf7V1ZQhAD30VOuiVD604WpHAzxfATvWD6Cc', NULL, NULL, false, 0, NULL, 0, 0, NULL, 0, 0, NULL, '2026-12-25 15:24:37.48124+00', '2026-12-25 15:24:37.48124+00', '2026-12-25 15:24:37.48124+00'),
	('01a2ad5f-eff3-75a1-9d24-6fd399ac7963', 7, 'bo@example.org', true, 'bo@example.com bo@example.org', NULL, 'Bo Berg', 'Bo', NULL, NULL, 'PASSWORD', false, false, false, '$argon2id$v=19$m=19456,t=2,p=1$PgghcgnIlNLZFHHUYg7u+A$RVEpI4L95Uiwb0a2ClaufK37H1HyZgGBEgPkgWYoiS8', NULL, NULL, false, 0, NULL, 0, 7, NULL, 4, 7, NULL, '2026-12-25 13:24:35.455392+00', '2026-12-25 13:24:36.04193+00', '2026-12-25 13:24:36.124728+00'),
	('01a2ad5f-f81d-7d1b-9fd0-4737cd9121b2', 3, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, false, true, NULL, NULL, NULL, false, 0, NULL, 0, 0, NULL, 0, 0, NULL, '2026-12-25 15:24:37.60051+00', '2026-12-25 15:24:37.644674+00', NULL),
	('01a2ad5f-f354-76a5-b071-a9eafea50a75', 3, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, false, true, NULL, NULL, NULL, false, 0, NULL, 0, 0, NULL, 0, 0, NULL, '2026-12-25 13:24:36.309023+00', '2026-12-25 13:24:36.455623+00', NULL),
	('01a2ad5f-f408-7b20-80ff-eb7ffa50732b', 4, 'di@example.com', true, 'di@example.com', NULL, 'di', NULL, NULL, NULL, 'PASSWORD', false, false, false, NULL, '1001', NULL, false, 0, NULL, 0, 3, NULL, 0, 3, NULL, '2026-12-25 13:24:36.491741+00', '2026-12-25 13:24:36.615202+00', '2026-12-25 13:24:36.615202+00'),
	('01a2ad5f-f4a6-73de-97ec-082b25caaf17', 2, 'ed@example.com', false, 'ed@example.com', NULL, 'Ed', NULL, NULL, NULL, 'PASSWORD', true, false, false, '$argon2id$v=19$m=19456,t=2,p=1$1QcTOIWXyWEhwzP93KCfow$Nzar8Pj/6Em/JftwcPZvVvEcJH20iclLI0o0L5oIDcA', NULL, NULL, false, 0, NULL, 0, 0, NULL, 0, 0, NULL, '2026-12-25 13:24:36.639438+00', '2026-12-25 13:24:36.639438+00', '2026-12-25 13:24:36.864226+00'),
	('01a2ad5f-f73e-74c4-8f9a-141863baa457', 7, 'ana@example.com', false, 'ana@example.com', NULL, 'ana', NULL, NULL, NULL, 'PASSWORD', false, false, false, '$argon2id$v=19$m=19456,t=2,p=1$DiPjhdcbUpOeq6oiPYFCfg$WLhVuzAKvS6vxn8oi6cMKE3bwfAvYzzAgHDmLE0ekH8', NULL, 'v1.f7ffa0cf94fc.XkPmAfGQ_yzVXK_P2ysHPAQ56_vLlywxhLSCdBDtBTVbR__zFajRT_5dY0Ch2ds5_Pipi9306XY98wNW7zFmrmpe6XP0n_QC', true, 59940412, 'e46eef69a5f230e07cdde7fd5d6c224924e8dd247c06611d6afbca966a813e1b 81270d2c28cc82df7a705860a2b08fb3d52489237924bf487b6eebb6cc51d752 d58b5e26dedf82875395ea5bc0f4527368afd39dd382b47a0203efa3349f5b22 2817588133bf913fb0d8e5389c565bce337e6451c1df63cc003675f7178e1461 72a10d5d607f03c8af1087dba62cfcc8ab35e105fba860b765c2c759fa67515a 068187e98ea2b43a9822ee692e15959528adf5c5703cc81cbcbd2866ba0df785 f4d5661185f53fce80f9cdb06732a98f34f648d5bbc7231cb9fcf49d1f4254a3 09194becfdc91c9d6c84997306a3c82c6ed912af1d20c6b177efe6ee6f0c3408 6814f7a000026425c382b0f09ea5ffc240aa392e5d6e9d9555524a1f5a3d7a04 813af901a57a939f2a5f5769e1d8c7b38aca20b0b2b16a2973a5642ce561d71e', 1, 0, NULL, 0, 3, '01a2ad5f-f73e-7b08-8389-5f5f292baead', '2026-12-25 15:24:37.324246+00', '2026-12-25 15:25:07.88893+00', '2026-12-25 15:26:08.030554+00'),
	('01a2ad5f-f5c2-72c1-907f-dfb778f0c7f3', 8, 'flo@example.com', false, 'flo@example.com', NULL, 'flo', NULL, NULL, NULL, 'PASSWORD', false, false, false, '$argon2id$v=19$m=19456,t=2,p=1$v3B9ZWqobss7BcYFmy0l8w$USpixcH8vFlMGZgHPo9Iyp9LzHyde+0CYPvbPf8jKM8', NULL, NULL, false, 0, NULL, 0, 0, NULL, 0, 6, '01a2ad5f-f63a-73fe-b915-33181fdb9624', '2026-12-25 13:24:36.931136+00', '2026-12-25 13:24:37.137916+00', '2026-12-25 13:24:37.050841+00');
SELECT pg_catalog.setval('public.schema_migrations_id_seq', 5, true);
ALTER TABLE ONLY public.api_key_uses
    ADD CONSTRAINT api_key_uses_pkey PRIMARY KEY (key_id);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.claims
    ADD CONSTRAINT claims_pkey PRIMARY KEY (kind, value);
ALTER TABLE ONLY public.commit_probe
    ADD CONSTRAINT commit_probe_pkey PRIMARY KEY (singleton);
ALTER TABLE ONLY public.counters
    ADD CONSTRAINT counters_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_stream_stream_version_key UNIQUE (stream, stream_version);
ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.known_networks
    ADD CONSTRAINT known_networks_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.log_state
    ADD CONSTRAINT log_state_pkey PRIMARY KEY (singleton);
ALTER TABLE ONLY public.mail_deliveries
    ADD CONSTRAINT mail_deliveries_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.memberships
    ADD CONSTRAINT memberships_pkey PRIMARY KEY (org_id, user_id);
ALTER TABLE ONLY public.orgs
    ADD CONSTRAINT orgs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.passkeys
    ADD CONSTRAINT passkeys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.private_records
    ADD CONSTRAINT private_records_pkey PRIMARY KEY ("position", kind);
ALTER TABLE ONLY public.refresh_state
    ADD CONSTRAINT refresh_state_pkey PRIMARY KEY (session_id);
ALTER TABLE ONLY public.relay_branches
    ADD CONSTRAINT relay_branches_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.relay_branches
    ADD CONSTRAINT relay_branches_server_key UNIQUE (server);
ALTER TABLE ONLY public.relay_state
    ADD CONSTRAINT relay_state_pkey PRIMARY KEY (singleton);
ALTER TABLE ONLY public.schema_migrations
    ADD CONSTRAINT schema_migrations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.signing_keys
    ADD CONSTRAINT signing_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.signups
    ADD CONSTRAINT signups_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.true_times
    ADD CONSTRAINT true_times_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);
CREATE INDEX api_keys_by_user ON public.api_keys USING btree (user_id, org_id);
CREATE INDEX claims_by_expiry ON public.claims USING btree (expires_at) WHERE (expires_at IS NOT NULL);
CREATE INDEX counters_by_expiry ON public.counters USING btree (expires_at);
CREATE INDEX counters_by_owner ON public.counters USING btree (owner) WHERE (owner IS NOT NULL);
CREATE INDEX events_by_actor ON public.events USING btree (actor_id, "position") WHERE (actor_id <> subject_id);
CREATE INDEX events_by_operator ON public.events USING btree (operator, "position") WHERE (operator IS NOT NULL);
CREATE INDEX events_by_org ON public.events USING btree (org_id, "position") WHERE (org_id IS NOT NULL);
CREATE INDEX events_by_subject ON public.events USING btree (subject_id, "position");
CREATE INDEX events_by_type ON public.events USING btree (type, "position");
CREATE INDEX events_of_access ON public.events USING btree (org_id, "position") WHERE (type = ANY (ARRAY['org.ownership_transferred'::text, 'org.created'::text, 'org.deleted'::text, 'org.member_added'::text, 'org.member_role_changed'::text, 'org.member_removed'::text]));
CREATE INDEX events_of_activation ON public.events USING btree (subject_id, "position") WHERE (type = ANY (ARRAY['user.deactivated'::text, 'user.reactivated'::text]));
CREATE INDEX invitations_by_acceptor ON public.invitations USING btree (accepted_by) WHERE (accepted_by IS NOT NULL);
CREATE INDEX invitations_by_email ON public.invitations USING btree (email, org_id);
CREATE INDEX invitations_by_org ON public.invitations USING btree (org_id, created_at, id);
CREATE INDEX invitations_pending ON public.invitations USING btree (org_id, expires_at) WHERE (state = 'pending'::text);
CREATE INDEX invitations_unaccepted ON public.invitations USING btree ((
CASE state
    WHEN 'revoked'::text THEN updated_at
    ELSE expires_at
END)) WHERE ((state <> 'accepted'::text) AND (NOT redacted));
CREATE INDEX known_networks_by_expiry ON public.known_networks USING btree (expires_at);
CREATE INDEX known_networks_by_owner ON public.known_networks USING btree (owner);
CREATE INDEX mail_deliveries_by_kind ON public.mail_deliveries USING btree (kind) WHERE (status = 'pending'::text);
CREATE INDEX mail_deliveries_by_status ON public.mail_deliveries USING btree (status, created_at);
CREATE INDEX mail_deliveries_by_subject ON public.mail_deliveries USING btree (subject_id);
CREATE INDEX mail_deliveries_due ON public.mail_deliveries USING btree (next_attempt_at) WHERE (status = 'pending'::text);
CREATE INDEX memberships_by_org ON public.memberships USING btree (org_id, joined_position) WHERE active;
CREATE INDEX memberships_by_user ON public.memberships USING btree (user_id, joined_position);
CREATE INDEX orgs_by_age ON public.orgs USING btree (created_at, id) WHERE (NOT deleted);
CREATE INDEX orgs_by_imported_name ON public.orgs USING btree (name) WHERE imported;
CREATE INDEX passkeys_by_user ON public.passkeys USING btree (user_id);
CREATE INDEX private_records_by_owner ON public.private_records USING btree (owner, kind, "position");
CREATE INDEX refresh_state_by_expiry ON public.refresh_state USING btree (expires_at);
CREATE INDEX sessions_by_expiry ON public.sessions USING btree (expires_at);
CREATE INDEX sessions_by_user ON public.sessions USING btree (user_id, "position");
CREATE UNIQUE INDEX signing_keys_one_next ON public.signing_keys USING btree (next) WHERE next;
CREATE INDEX signups_by_completer ON public.signups USING btree (completed_by) WHERE (completed_by IS NOT NULL);
CREATE INDEX signups_by_email ON public.signups USING btree (email);
CREATE INDEX signups_by_expiry ON public.signups USING btree (expires_at);
CREATE INDEX true_times_by_time ON public.true_times USING btree ("time", "position");
CREATE INDEX users_by_age ON public.users USING btree (created_at, id) WHERE (NOT erased);
CREATE INDEX users_by_email ON public.users USING btree (email);
CREATE INDEX users_by_google_sub ON public.users USING btree (google_sub) WHERE (google_sub IS NOT NULL);
CREATE INDEX users_by_imported_email ON public.users USING btree (split_part(held_emails, ' '::text, 1)) WHERE (imported AND (held_emails <> email));
CREATE INDEX users_deactivated ON public.users USING btree (id) WHERE deactivated;
CREATE TRIGGER events_are_append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.events FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_rewriting_history();
