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
    low bigint := 0;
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
CREATE TABLE public.relay_state (
    singleton boolean DEFAULT true NOT NULL,
    holder uuid,
    lease_expires_at timestamp with time zone DEFAULT '1970-01-01 00:00:00+00'::timestamp with time zone NOT NULL,
    "position" bigint DEFAULT 0 NOT NULL,
    hash bytea,
    stream_sequence bigint DEFAULT 0 NOT NULL,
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
    revoked boolean DEFAULT false NOT NULL
);
CREATE TABLE public.signups (
    id uuid NOT NULL,
    version bigint,
    email text,
    completed_by uuid,
    expires_at timestamp with time zone
)
WITH (fillfactor='90');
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
	('01a2ac41-2c9d-7eab-bd14-46c88beafdf1', 1, '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', 'Reports', '7c94ee6b4e0c0e0df93926c97d44a62d1b21811d48457a36deca120a6c25a3f9', '2026-12-25 10:11:22.142097+00', NULL);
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
	('email', 'ana@example.com', NULL),
	('slug', 'cafe-zurich', NULL),
	('email', 'gus@example.com', NULL),
	('slug', 'gust', NULL),
	('spent_token', '01a2ac41-2c16-7154-b800-4500bc82b57b', '2026-12-25 10:16:22.005957+00'),
	('spent_token', '01a2ac41-2c1c-7ac1-ba41-b1fe8e63a56f', '2026-12-25 10:16:22.012543+00'),
	('spent_token', '01a2ac41-2c25-710d-be4d-e54a00b5539e', '2026-12-25 10:16:22.021032+00'),
	('passkey', 't_NTUgIPRwyui2ylkdk9Ug', NULL),
	('spent_token', '01a2ac41-2c2a-75fb-a119-6e064f48a5ec', '2026-12-25 10:16:22.026275+00'),
	('spent_token', '01a2ac41-2ccd-77db-a984-ee9ef9ee569e', '2026-12-25 10:17:52.188056+00'),
	('spent_token', '01a2ac41-2cea-7807-9317-f0e2eebb1c98', '2026-12-25 10:17:52.217589+00');
INSERT INTO public.counters VALUES
	('\x4a1fae36e3dac83924d86e5f44348a0b', '\xc5f7e51d57f3e63cb2ad249c1e597050', 1, '2026-12-25 10:17:52.191133+00'),
	('\xb8295b261137a5143f26c8760cbee6e1', '\xc5f7e51d57f3e63cb2ad249c1e597050', 1, '2026-12-25 10:17:52.219745+00');
INSERT INTO public.events VALUES
	(1, '01a2ac41-2725-7e06-8dab-ebe1d23ec1d1', 'user/01a2ac41-2725-7cc0-82bb-9ea394e52fb5', 1, 'user.registered', 1, '2026-12-25 08:11:20.741822+00', 1, '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc2-a61a-9303b5d78420', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', NULL, '\x7b226d6574686f64223a2270617373776f7264222c22696470223a2250415353574f5244222c227665726966696564223a66616c73657d', '\x70940b02437025b891c81aecf29d88ddb5fd871092422244ba56b7028d38859a75c0e01119e935a3f7587c74b2f59e0fb68496b296e649ee886f7e0ba6a8eac0011c50eec012576338ce6b78096b36da07142f60d202fac33124f061e3c7d751ff838bc51e3f1f7de52b03b2c2b10cb75dd4bd02705be73448fd680d7c03dde1', '\x2966111eea5ccbdc79d5511b79e0260bfaf0444720cc3a35d547092f44c275cb'),
	(2, '01a2ac41-272b-79c0-a81a-520cdf5987a0', 'org/01a2ac41-2725-7cc2-a61a-9303b5d78420', 1, 'org.created', 1, '2026-12-25 08:11:20.741822+00', 1, '01a2ac41-2725-7cc2-a61a-9303b5d78420', '01a2ac41-2725-7cc2-a61a-9303b5d78420', '01a2ac41-2725-7cc2-a61a-9303b5d78420', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', NULL, '\x7b226f776e65725f6964223a2230316132616334312d323732352d376363302d383262622d396561333934653532666235222c22706c616e223a22747269616c222c22747269616c5f656e64735f6174223a22323032372d30312d30385430383a31313a32302e3734313832325a227d', '\xc3a46d52f0e365185de8d9a3fe98bae71ff854989af28f5e79701d87d234d865e1abfbf9012145b49aebeb7843532cea65bfdf1a2ba0274082ef539d9c1c07f22a33fbaa073cfdc8297a600bf4f636006deec5286387627b0398e2c3e4b4a44c', '\x918c46129953f6fad010b462cb6f3929af2a3ac51f0fdda351cded7ed779481b'),
	(3, '01a2ac41-272b-7a1a-8e7e-3d371bba9f3a', 'member/01a2ac41-2725-7cc2-a61a-9303b5d78420/01a2ac41-2725-7cc0-82bb-9ea394e52fb5', 1, 'org.member_added', 1, '2026-12-25 08:11:20.741822+00', 1, '01a2ac41-2725-7cc2-a61a-9303b5d78420', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc2-a61a-9303b5d78420', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', NULL, '\x7b22726f6c65223a2261646d696e227d', '\x0683cfc8e6496e83f39c09c69a912511b9c3f19ee33df1b4615e881e5dd24c71', '\xebff7c372be41b8fd80631e922513483e86f8a44cbea398303f50b7b37e8b96c'),
	(4, '01a2ac41-272b-7aa9-99fd-a78b7093140b', 'session/01a2ac41-272b-7a37-a74a-bda203d375c4', 1, 'session.started', 1, '2026-12-25 08:11:20.741822+00', 1, '01a2ac41-272b-7a37-a74a-bda203d375c4', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc2-a61a-9303b5d78420', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616334312d323732352d376363322d613631612d393330336235643738343230222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355430383a31313a32302e3734313832325a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345430383a31313a32302e3734313832325a227d', '\x8f2da4cff23bb5909b64fc97d52c7f60226788166484f3655274f60684d6d254', '\xf7391b55416907b671f53e857a09ffd4f5aa904ff04f8e936aeac2e9bf1c18dd'),
	(5, '01a2ac41-2822-7733-bbc0-eccd8731d85b', 'user/01a2ac41-2725-7cc0-82bb-9ea394e52fb5', 2, 'user.email_verified', 1, '2026-12-25 08:11:20.994437+00', 1, '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc2-a61a-9303b5d78420', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', NULL, '\x7b7d', '\x53f74053baff57f7cc3bcc0d06e08666b4fc5e86d75070ad8926766c3e9cb1f0', '\xa8d99f7096bf4f82ac6e1897967b93645a41ebc2ea5acde3b0f31422f5775e2e'),
	(6, '01a2ac41-2826-70ac-9cfb-3aa6941bccc1', 'user/01a2ac41-2725-7cc0-82bb-9ea394e52fb5', 3, 'user.profile_updated', 1, '2026-12-25 08:11:20.997998+00', 1, '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc2-a61a-9303b5d78420', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', NULL, '\x7b226669656c6473223a5b226e616d65222c2266697273745f6e616d65225d7d', '\x1777bc2dd5e723a16c02ee61539787492a216381339e73286c6d0db47161993e2b02f6f004628ffd4d783b5e8b56050ca7241331cd2050663714cb658a6c1119', '\x15ab2efad8420cba1d8b1998af398f9327334e2d7f310013065441eff2a6836a'),
	(7, '01a2ac41-2828-77d6-a6e4-313dd187fcad', 'user/01a2ac41-2725-7cc0-82bb-9ea394e52fb5', 4, 'user.email_change_requested', 1, '2026-12-25 08:11:21.000474+00', 1, '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc2-a61a-9303b5d78420', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', NULL, '\x7b227265706561746564223a66616c73657d', '\x0e3612c88dd2f1c96411427d96ece2ceee9fb847162f616723e7d1aa9dc144f82c34de851c247725fc52ed8a751efc8e07c9f3760d7d72ffa78de12e98805ddd', '\xf6950c7c2defa6d7b01330688d76390412b0122e132962a4db5fc4fd348161cf'),
	(8, '01a2ac41-2835-7409-87c1-fc1c9674482b', 'user/01a2ac41-2725-7cc0-82bb-9ea394e52fb5', 5, 'user.email_changed', 1, '2026-12-25 08:11:21.013219+00', 1, '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc2-a61a-9303b5d78420', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', NULL, '\x7b7d', '\x0281374e297a308c08c66988e74ae943628126b52ac96df1ed92bee54fe9b93678f1d48fcad723144a7a662e313389b1212bdcc4f306a7e78ec20fb83823b772', '\xba8089055c964de18ab5217a64c610b9997b60f1d5b3c753e00c44db1d597d2e'),
	(9, '01a2ac41-286b-74a0-90ff-e4852220e0ab', 'note/01a2ac41-286b-73df-8bf5-a567d1fe579b', 1, 'user.login_failed', 1, '2026-12-25 08:11:21.066744+00', 1, '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', NULL, NULL, NULL, '\x7b22726561736f6e223a2270617373776f7264227d', '\xd003c3106ad1b9eaba8b5a9f9d445fe15ccec5d487c931e49473f0636b24bf03', '\x28210ef7bd128f82e2fe4e677f9be69f71fd421d2a16105ea755be92b86ea6b8'),
	(10, '01a2ac41-286b-7656-9771-d6157989eda0', 'user/01a2ac41-2725-7cc0-82bb-9ea394e52fb5', 6, 'user.password_reset_requested', 1, '2026-12-25 08:11:21.066829+00', 1, '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', NULL, NULL, NULL, '\x7b7d', '\x1e073d47ee0a63de50ca9d8b3a39cd0bde2e65bcae38ae7f456c4dd678e40df7', '\x42de96dd1906f8229aa04955631286db72a67d069ca63751b94c445797d04493'),
	(11, '01a2ac41-28e7-7213-bf12-176bc25b5c32', 'user/01a2ac41-2725-7cc0-82bb-9ea394e52fb5', 7, 'user.password_changed', 1, '2026-12-25 08:11:21.190793+00', 1, '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', NULL, '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', NULL, '\x7b226d6574686f64223a227265736574227d', '\x42ad4c033720ab0d95f2e14c2691890e2a30bc03ab0e6325f28d1417e3b94529a055df1d9402a836c77bd1d915c903c66e70f9abce443eabf8af1ee8ecb863e5', '\xae2bd86c045209e0f916e1e6d331f71bd0a5bbf8e749a97b834b57a55c1482e1'),
	(12, '01a2ac41-2900-7b8d-ac43-0029a1cf4be4', 'session/01a2ac41-2900-7b02-9913-4107fef04bea', 1, 'session.started', 1, '2026-12-25 08:11:21.214888+00', 1, '01a2ac41-2900-7b02-9913-4107fef04bea', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc2-a61a-9303b5d78420', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616334312d323732352d376363322d613631612d393330336235643738343230222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355430383a31313a32312e3231343838385a222c22757365725f76657273696f6e223a372c22657870697265735f6174223a22323032372d30312d32345430383a31313a32312e3231343838385a227d', '\xb3ade59c324451d51135b491935e0b841872aa516a84ce2af66ad91902508773', '\x97d33cd8e0861ef98f3935e6ab9f0ce7751881fe5bb713be559441286c677a31'),
	(13, '01a2ac41-2906-716d-85e0-554a3abbb6b9', 'session/01a2ac41-2900-7b02-9913-4107fef04bea', 2, 'session.ended', 1, '2026-12-25 08:11:21.221306+00', 1, '01a2ac41-2900-7b02-9913-4107fef04bea', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc2-a61a-9303b5d78420', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', NULL, '\x7b22726561736f6e223a226c6f676f7574227d', '\x35e01415e1c12e1a0bf5469fc7227abe35071f78b3dfb07636b338501bd083ac', '\xb64859cfc78f35ae3d027c824cf4ca41b933420b510200dcd00d9fb867881ca1'),
	(14, '01a2ac41-2908-742b-8089-5d4757efadda', 'signup/01a2ac41-2908-73b7-bc37-14ff7bddf816', 1, 'signup.requested', 1, '2026-12-25 08:11:21.223853+00', 1, '01a2ac41-2908-73b7-bc37-14ff7bddf816', '01a2ac41-2908-73b7-bc37-14ff7bddf816', NULL, NULL, NULL, '\x7b22657870697265735f6174223a22323032362d31322d32365430383a31313a32312e3232333835335a227d', '\x58f9b42f3caf11a95264647dd0d9939ed93d5388c1cf70aa3edec9934117fe67a0410df1270d4b9c2d5fa3c18dd171e62aa36990b638de5603b3433bc90a1e83', '\x584acefa5e23f23f19c3091dfdd9b49407b53a627f975ccf1737428e82746684'),
	(15, '01a2ac41-2984-71e1-bc80-9663faa4a79e', 'user/01a2ac41-2984-7144-b756-504cbefa02dc', 1, 'user.registered', 1, '2026-12-25 08:11:21.347646+00', 1, '01a2ac41-2984-7144-b756-504cbefa02dc', '01a2ac41-2984-7144-b756-504cbefa02dc', '01a2ac41-2984-7145-86fd-a6c37a94e8df', '01a2ac41-2984-7144-b756-504cbefa02dc', NULL, '\x7b226d6574686f64223a227369676e7570222c22696470223a2250415353574f5244222c227665726966696564223a747275657d', '\x3f11cb4dab6fef35f3d6764cf98270c4fca123e4bc6e0173689eedc405dc11cdeb3b644022b78218e39e2d9cdd73f5de27256c9935fdb291b0a3581c2d773cae7a28b27d6e61af5f19610cf7993597f99cc7d2a52d89fb62ef3ab33b1904f330bf006bf3ad076454c86967faf2950c5d28e221c35255abf57594e18d2a24f685', '\x1ee08cd65a12e4f2877121c912fe6ef69798a6da7a7e6a1494ae93aab557d7f8'),
	(16, '01a2ac41-2984-728d-8f71-facc4fb6fecf', 'signup/01a2ac41-2908-73b7-bc37-14ff7bddf816', 2, 'signup.completed', 1, '2026-12-25 08:11:21.347646+00', 1, '01a2ac41-2908-73b7-bc37-14ff7bddf816', '01a2ac41-2908-73b7-bc37-14ff7bddf816', NULL, '01a2ac41-2984-7144-b756-504cbefa02dc', NULL, '\x7b22757365725f6964223a2230316132616334312d323938342d373134342d623735362d353034636265666130326463227d', '\x21a22c438f2ef321b30601e2a536321983b28bef370a508058584f3595e87670', '\x5a1f56a3c6b641d5c1ce4c07c81a9351e6b96d4fbb736f55f531636f9d0e13c2'),
	(17, '01a2ac41-2984-777b-9339-35a0827c15f9', 'org/01a2ac41-2984-7145-86fd-a6c37a94e8df', 1, 'org.created', 1, '2026-12-25 08:11:21.347646+00', 1, '01a2ac41-2984-7145-86fd-a6c37a94e8df', '01a2ac41-2984-7145-86fd-a6c37a94e8df', '01a2ac41-2984-7145-86fd-a6c37a94e8df', '01a2ac41-2984-7144-b756-504cbefa02dc', NULL, '\x7b226f776e65725f6964223a2230316132616334312d323938342d373134342d623735362d353034636265666130326463222c22706c616e223a22747269616c222c22747269616c5f656e64735f6174223a22323032372d30312d30385430383a31313a32312e3334373634365a227d', '\xc2b07f0c08f70234937f0c8bc4f16a8b4e7ed41684ea828ba807ba0d36f9964a89ad28a62586a032c1a9963a2a8a3b181d5fae3f662c93885ad22c394dc9fdcfda550efffc7caa31be915daf070d0e2ee6e34a00454b530764c6fe26f51e9e29', '\x2345c5f58d5c56453d0436c3b1d2af37a4e876bd8daa0f2c411f243b4683ce70'),
	(18, '01a2ac41-2984-779a-a208-5b65e3143162', 'member/01a2ac41-2984-7145-86fd-a6c37a94e8df/01a2ac41-2984-7144-b756-504cbefa02dc', 1, 'org.member_added', 1, '2026-12-25 08:11:21.347646+00', 1, '01a2ac41-2984-7145-86fd-a6c37a94e8df', '01a2ac41-2984-7144-b756-504cbefa02dc', '01a2ac41-2984-7145-86fd-a6c37a94e8df', '01a2ac41-2984-7144-b756-504cbefa02dc', NULL, '\x7b22726f6c65223a2261646d696e227d', '\xa55427b27039adf4ad9153b07e5a043cb2eb43b6f7b7ce5b013aab0a6f2b7200', '\x318ad6668d882c4a16875dd07e103879d9f396686b6d4cac0a41ae8c7c52a5b9'),
	(19, '01a2ac41-2984-77e5-82e8-fbe0a8a68f6b', 'session/01a2ac41-2984-77c4-8831-32393555da73', 1, 'session.started', 1, '2026-12-25 08:11:21.347646+00', 1, '01a2ac41-2984-77c4-8831-32393555da73', '01a2ac41-2984-7144-b756-504cbefa02dc', '01a2ac41-2984-7145-86fd-a6c37a94e8df', '01a2ac41-2984-7144-b756-504cbefa02dc', NULL, '\x7b226d6574686f64223a227369676e7570222c226f72675f6964223a2230316132616334312d323938342d373134352d383666642d613663333761393465386466222c2264656c6976657279223a2273706c6974222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355430383a31313a32312e3334373634365a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345430383a31313a32312e3334373634365a227d', '\xbd1fc417797bbf7d80950648546abd6d5d558d618331671b6e94491e33b3f00b', '\x0bf50ce876a6c8a7912d8a8c01fb0a8b0e2d92f8425fffe8f85f97986be7714f'),
	(20, '01a2ac41-2988-739a-9bf5-748c0b8397ab', 'user/01a2ac41-2984-7144-b756-504cbefa02dc', 2, 'user.magic_link_requested', 1, '2026-12-25 08:11:21.351501+00', 1, '01a2ac41-2984-7144-b756-504cbefa02dc', '01a2ac41-2984-7144-b756-504cbefa02dc', NULL, NULL, NULL, '\x7b7d', '\xbf46a01507432e22247853f5473fed17aed19a24259432448816c9ee43563b30', '\x1e74776d4ccb15bbf99a671de7c63fc19116ce06473950b8c717147bdf02b543'),
	(21, '01a2ac41-29f0-70d7-92d2-ccdcc47cd1be', 'session/01a2ac41-29f0-705d-8ad5-97bb0cce3397', 1, 'session.started', 1, '2026-12-25 08:11:21.453922+00', 1, '01a2ac41-29f0-705d-8ad5-97bb0cce3397', '01a2ac41-2984-7144-b756-504cbefa02dc', '01a2ac41-2984-7145-86fd-a6c37a94e8df', '01a2ac41-2984-7144-b756-504cbefa02dc', NULL, '\x7b226d6574686f64223a226d616769635f6c696e6b222c226f72675f6964223a2230316132616334312d323938342d373134352d383666642d613663333761393465386466222c2264656c6976657279223a2273706c6974222c22616d72223a5b22656d61696c225d2c22617574685f74696d65223a22323032362d31322d32355430383a31313a32312e3435333932325a222c22757365725f76657273696f6e223a322c22657870697265735f6174223a22323032372d30312d32345430383a31313a32312e3435333932325a227d', '\x1edbbe887d255beb08e1c1a525c9a5b918fa76c2bc7caceab39997bbfca8d479', '\x40f1be453de62eb3aaf43dc0b2447698857c493bc48a61300e99a7d825bd7f6d'),
	(30, '01a2ac41-2a1f-70ee-b3af-3f28834a1f9d', 'user/01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', 2, 'user.verification_requested', 1, '2026-12-25 08:11:21.502022+00', 1, '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', NULL, NULL, NULL, '\x7b7d', '\x6c9f7fb0f5d682763ade68eb73de2342b27339df903ea7257dc58a374001dce4', '\x8ece709162a4434ee25c1ba752662665815b40661158a6b3c1797fbfcbae0e53'),
	(22, '01a2ac41-29f8-7637-9a49-5c19733e0158', 'member/01a2ac41-2984-7145-86fd-a6c37a94e8df/01a2ac41-2984-7144-b756-504cbefa02dc', 2, 'org.member_removed', 1, '2026-12-25 08:11:21.462477+00', 1, '01a2ac41-2984-7145-86fd-a6c37a94e8df', '01a2ac41-2984-7144-b756-504cbefa02dc', '01a2ac41-2984-7145-86fd-a6c37a94e8df', '01a2ac41-2984-7144-b756-504cbefa02dc', NULL, '\x7b22726561736f6e223a22657261736564222c2270726576696f75735f726f6c65223a2261646d696e227d', '\x', '\x39c0f9faded839b9c3b35e6e134968857dcd16b50eb4f7a1d606c98038f60487'),
	(23, '01a2ac41-29f9-7a86-adbd-ef7259d45ba7', 'org/01a2ac41-2984-7145-86fd-a6c37a94e8df', 2, 'org.deleted', 1, '2026-12-25 08:11:21.462477+00', 1, '01a2ac41-2984-7145-86fd-a6c37a94e8df', '01a2ac41-2984-7145-86fd-a6c37a94e8df', '01a2ac41-2984-7145-86fd-a6c37a94e8df', '01a2ac41-2984-7144-b756-504cbefa02dc', NULL, '\x7b7d', '\x', '\x5b5e06c5110b592a19413ed9c83704f0c72dbeda7c02885f19b5bd10025daf59'),
	(24, '01a2ac41-29fb-714c-a208-cd22a51c3fa4', 'signup/01a2ac41-2908-73b7-bc37-14ff7bddf816', 3, 'signup.forgotten', 1, '2026-12-25 08:11:21.462477+00', 1, '01a2ac41-2908-73b7-bc37-14ff7bddf816', '01a2ac41-2908-73b7-bc37-14ff7bddf816', NULL, '01a2ac41-2984-7144-b756-504cbefa02dc', NULL, '\x7b22726561736f6e223a22657261736564227d', '\x', '\xe19588a153115533802f070ec3dd8482571fe4b2f6f92a918f52a2109cdf7635'),
	(25, '01a2ac41-29fb-7178-9f12-e37c33277eef', 'user/01a2ac41-2984-7144-b756-504cbefa02dc', 3, 'user.erased', 1, '2026-12-25 08:11:21.462477+00', 1, '01a2ac41-2984-7144-b756-504cbefa02dc', '01a2ac41-2984-7144-b756-504cbefa02dc', NULL, '01a2ac41-2984-7144-b756-504cbefa02dc', NULL, '\x7b7d', '\x', '\xed9795b0fedcc892390844be528893a3fc1619c67d821d66684e23f6e96030b3'),
	(26, '01a2ac41-2a1a-7781-a1d2-d1f006100a86', 'user/01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', 1, 'user.registered', 1, '2026-12-25 08:11:21.498428+00', 1, '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', '01a2ac41-2a1a-76ad-b76a-1b6c2a78c8d1', '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', NULL, '\x7b226d6574686f64223a2270617373776f7264222c22696470223a2250415353574f5244222c227665726966696564223a66616c73657d', '\xa384b369727f64b17f00d2d7f9fd45799dc0b3512ffa5b138aa930d5782fb9b772d5a277a9d52f491c51cd90982c91b8d3ab58c4db248d4fe7bb3ccd8b3cf427c7b6b0912caffd917a8f76065ac3a45f91377d5028a287f679d5812688e90ad692ba2cdbf838d02b0080c0e4512b746eb95d25a6369d953736d4d5b9e5379cb0', '\x5f24ce6f20a7d14df6078bcee11ee83354f41250ec07c617e5d72d6b1987a053'),
	(27, '01a2ac41-2a1b-7216-9754-5259bceea9f7', 'org/01a2ac41-2a1a-76ad-b76a-1b6c2a78c8d1', 1, 'org.created', 1, '2026-12-25 08:11:21.498428+00', 1, '01a2ac41-2a1a-76ad-b76a-1b6c2a78c8d1', '01a2ac41-2a1a-76ad-b76a-1b6c2a78c8d1', '01a2ac41-2a1a-76ad-b76a-1b6c2a78c8d1', '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', NULL, '\x7b226f776e65725f6964223a2230316132616334312d326131612d373661632d383664632d373565336165343564643766222c22706c616e223a22747269616c222c22747269616c5f656e64735f6174223a22323032372d30312d30385430383a31313a32312e3439383432385a227d', '\x4b79256fe21f1d1f28d854a408dc8e7cdeb1cffcdade17ee832db1251425f067d154b211606302c689351cd1ff5cf8d4a334ddda1049adfc9daeaff9b5c0c76568b26437b768834445a5459555fd215f055955d54ca431ae64c2be574a8818f3', '\xb3888558ca14fa2e83dacbafe6a724945b68031f33c57e7888572604e5b17f51'),
	(28, '01a2ac41-2a1b-731a-b1bd-628fd7002654', 'member/01a2ac41-2a1a-76ad-b76a-1b6c2a78c8d1/01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', 1, 'org.member_added', 1, '2026-12-25 08:11:21.498428+00', 1, '01a2ac41-2a1a-76ad-b76a-1b6c2a78c8d1', '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', '01a2ac41-2a1a-76ad-b76a-1b6c2a78c8d1', '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', NULL, '\x7b22726f6c65223a2261646d696e227d', '\xd7e979674adbd55142b963f5dab9caa60cdd3bf00cbd06a3cf3f7e1827bffb18', '\xc6969841b283968cd642dfe43e0e94fb37985bb720594b2e918c432390666cbf'),
	(29, '01a2ac41-2a1b-7363-b871-e4043703ded0', 'session/01a2ac41-2a1b-7333-be21-66402180b351', 1, 'session.started', 1, '2026-12-25 08:11:21.498428+00', 1, '01a2ac41-2a1b-7333-be21-66402180b351', '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', '01a2ac41-2a1a-76ad-b76a-1b6c2a78c8d1', '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616334312d326131612d373661642d623736612d316236633261373863386431222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355430383a31313a32312e3439383432385a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345430383a31313a32312e3439383432385a227d', '\xc0bb01d7629a38d3f6e8129035910b85d7d80c35165dab1401d4a97fc1b132e8', '\x7465497078b6b73ed51c95eb6a94fe4e82874d26739203c1a6ce7aa9415727bd'),
	(43, '01a2ac41-2ae2-7adc-b905-08b15e786de8', 'note/01a2ac41-2ae2-7a7b-8434-f55c975a6d3e', 1, 'mail.retried', 1, '2026-12-25 08:11:21.698683+00', 1, '01a2ac41-2ada-76c5-ba0f-ee790dda65dd', '01a2ac41-2ada-76c5-ba0f-ee790dda65dd', NULL, NULL, 'all', '\x7b7d', '\xfea68b7a10eacd21d61eecea34ebb622e2fc594cbf66cc86086e9cadf1cf0b11', '\xc024e4dc400cb581ccf5f372fe8553fba8ceb89ed6452ba2d21ccd01ee9e96c0'),
	(44, '01a2ac41-2ae4-72c0-82c8-3d862fd7fa78', 'org/01a2ac41-2ada-7638-ba22-f858f9c3cf7f', 2, 'org.plan_changed', 1, '2026-12-25 08:11:21.699846+00', 1, '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', NULL, 'all', '\x7b22706c616e223a227465616d227d', '\xee38f91f3eab54d737a4bc199188e94b70187b4e252df9a1330a34835a0cfe26', '\x6ff3c1d003c1203aa3f9fa3fadb75580636d5b5c3844343464aa9cd2a13eeb4f'),
	(45, '01a2ac41-2ae5-7a94-a88f-884d04459c9f', 'org/01a2ac41-2ada-7638-ba22-f858f9c3cf7f', 3, 'org.deactivated', 1, '2026-12-25 08:11:21.701462+00', 1, '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', NULL, 'all', '\x7b7d', '\x279517f1372facfd644d1b6cc9956c1fe48a41a45b887327f570e58a521c6e6a', '\xe2a6620ee06276a95c46886a56a1778ffcca4ecbcbb1a89e9f3127888ce83822'),
	(46, '01a2ac41-2ae7-7222-b058-0b0c7dae212f', 'user/01a2ac41-2ada-7637-88a0-6d17fa0767a1', 2, 'user.deactivated', 1, '2026-12-25 08:11:21.702849+00', 1, '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', NULL, NULL, 'all', '\x7b7d', '\xc631ca9f290cca3445b111c9bdc859d5f7d170dc26f75486d1c19ffdf8d81186', '\xdcab17a68305ae3adb742ee79fb722d4fb81ee1029b7b0003a4d7a8c472efb4c'),
	(47, '01a2ac41-2aea-7013-8e8e-f432c29b9716', 'org/01a2ac41-2ada-7638-ba22-f858f9c3cf7f', 4, 'org.reactivated', 1, '2026-12-25 08:11:21.705807+00', 1, '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', NULL, 'all', '\x7b7d', '\x9b901e58213f96c2b3022c92564e80d38ca4f2c14b3d807d2bf3d9b071df9fc3', '\x6d14cde4af13fd3c4e4ab4e92421bf0593f697948b9e26ba4605836a790b9023'),
	(48, '01a2ac41-2aeb-7179-90d6-017c77572518', 'user/01a2ac41-2ada-7637-88a0-6d17fa0767a1', 3, 'user.reactivated', 1, '2026-12-25 08:11:21.70691+00', 1, '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', NULL, NULL, 'all', '\x7b7d', '\x3234ba58e2a47641e0741d69f3994f059fdba4d5a80e271b68416d6d324cf968', '\x4db37296761aec072274ee4529ab670a918365748360b51128ba70a6a73f25c0'),
	(49, '01a2ac41-2aec-7992-84be-20e50e2d9e5c', 'user/01a2ac41-2ada-7637-88a0-6d17fa0767a1', 4, 'user.throttle_cleared', 1, '2026-12-25 08:11:21.708485+00', 1, '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', NULL, NULL, 'all', '\x7b7d', '\x1831b987cd21d552f45afd1a487fcd519ba21ee13357e637a01c1b537fbfc263', '\x5970f8c2a33c680a12dcd128c23e8b579cb761669ca59984f2589a1606c1d7f0'),
	(50, '01a2ac41-2aed-7f1a-9a12-cb76bc2b9433', 'user/01a2ac41-2ada-7637-88a0-6d17fa0767a1', 5, 'user.sessions_ended', 1, '2026-12-25 08:11:21.709806+00', 1, '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', NULL, NULL, 'all', '\x7b22726561736f6e223a226f70657261746f72227d', '\x222f0008da90c82bb9967a4809299978a61c132fb6b50e11e171434546e67e8e', '\xa083503ff5b0a0db0449ebabee058ff6875f393b36b6e382e7a6c4eee6a9c071'),
	(51, '01a2ac41-2aef-704c-ad7d-94919ea7108d', 'note/01a2ac41-2aef-700b-86e0-6011b07cf427', 1, 'key.rotated', 1, '2026-12-25 08:11:21.711001+00', 1, '6a232f8d-5cc3-411f-a90b-7d4ef6dc0fa4', '6a232f8d-5cc3-411f-a90b-7d4ef6dc0fa4', NULL, NULL, 'cli', '\x7b227265766f6b6564223a66616c73657d', '\x', '\x80557ec2d7a3d6170db880f0ffa5e6eca1fded267e5e1658f820683376c5f566'),
	(56, '01a2ac41-2b41-7eb6-9f33-1a710e469e21', 'user/01a2ac41-2ada-7637-88a0-6d17fa0767a1', 9, 'user.mfa_disabled', 1, '2026-12-25 08:11:21.793697+00', 1, '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', NULL, NULL, 'all', '\x7b7d', '\xfafc31540fb0c3ef547458adf749e611e46ae383589f6a745262d9f17dcd2da1', '\x77bc661d1f61afbb740cbee32612635db8da2bfae3f13b6176e4260b05c5463c'),
	(58, '01a2ac41-2b5e-7b9d-a1bf-73052481ab64', 'note/01a2ac41-2b5e-7b59-852a-86968656642b', 1, 'log.restored', 1, '2026-12-25 10:11:21.822693+00', 2, '01a2ac41-2b5e-7b57-aca1-0584bac2df22', '01a2ac41-2b5e-7b57-aca1-0584bac2df22', NULL, NULL, NULL, '\x7b7d', '\x', '\x917f47d188e662612f741c20fa5f5124e055f754bba827877c53fa9331966e37'),
	(59, '01a2ac41-2b96-71a3-a6f7-97112890a25e', 'user/01a2ac41-2b96-7123-aace-86c94757890a', 1, 'user.registered', 1, '2026-12-25 10:11:21.878066+00', 2, '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b226d6574686f64223a2270617373776f7264222c22696470223a2250415353574f5244222c227665726966696564223a66616c73657d', '\x4ebef997b7d877b1e77584a9775d6b174d09758b46adce21c162174cfe6a9b0fd55d5b77da74f192939ce1855ceb070108c022e9dd87de2650170d1298325ab69dadc7dcd6157736b3fff9a8b63b2b0d3b7d1041f381d076994948e64f2a79d84b9f7f61ba121929e8ea59b2e330055f131411d3103da2bd94bb6180f0d831ad', '\x545dbf61201a234b28686026d6d39927df729628416aeb509e58effccb43b986'),
	(60, '01a2ac41-2b96-7b5f-a8e2-5bcd0019c0c9', 'org/01a2ac41-2b96-7124-a7d9-78581fc2e0b0', 1, 'org.created', 1, '2026-12-25 10:11:21.878066+00', 2, '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b226f776e65725f6964223a2230316132616334312d326239362d373132332d616163652d383663393437353738393061222c22706c616e223a22747269616c222c22747269616c5f656e64735f6174223a22323032372d30312d30385431303a31313a32312e3837383036365a227d', '\xebaba3c8284a5453592b6677d561e674a538ed2a58fe168804231a5b6c8739f5f363286e931a3c0be567e7dc8f087e3112fd941f652ab135f29e2ebfdb1bf3408df967979cabfeaa74f57de31cd8766e19b421201c6478582bc855ef81c02299', '\x2ad1a619be69e0f1be248a8b90a49b59b3ed45006dd2d37f198a0354f9de0ef9'),
	(61, '01a2ac41-2b96-7ba2-b298-e3af35d9c35e', 'member/01a2ac41-2b96-7124-a7d9-78581fc2e0b0/01a2ac41-2b96-7123-aace-86c94757890a', 1, 'org.member_added', 1, '2026-12-25 10:11:21.878066+00', 2, '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b22726f6c65223a2261646d696e227d', '\xd40f5f02a9150b907461ed360c27978c468acc7e5a9c7d7a6659944c766ec8e5', '\x4917dc4e6338483b3b971260220260e4ff086393b152dd9912517a14ae351b41'),
	(62, '01a2ac41-2b96-7bf1-908a-f0da9878b728', 'session/01a2ac41-2b96-7bc1-a424-4fb3eb1ad7dd', 1, 'session.started', 1, '2026-12-25 10:11:21.878066+00', 2, '01a2ac41-2b96-7bc1-a424-4fb3eb1ad7dd', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616334312d326239362d373132342d613764392d373835383166633265306230222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355431303a31313a32312e3837383036365a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345431303a31313a32312e3837383036365a227d', '\xc007c944d96cb965ce78594c53955ff0b2e5c8493109de44a685de0a87dd3611', '\x812d45025711105b789860e15cfe50bf3e5ee697ff53fc4c4edb1eb49db3be9b'),
	(65, '01a2ac41-2bc2-7194-8f47-0b8468aad302', 'user/01a2ac41-2ba0-754c-b978-28b72d3c8d2c', 1, 'user.registered', 1, '2026-12-25 10:11:21.921478+00', 2, '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', NULL, '\x7b226d6574686f64223a22696e7669746174696f6e222c22696470223a2250415353574f5244222c227665726966696564223a747275657d', '\x5de0a1e9ef92ef50cf46ab50e24c1cbe7bed789352aaaab02c39961e411527f1a3767a6c78a1daaf2c1d871bd6f0bc888506ebddd8ff9edf1cf097f73e8c07705ed292e79db5ca3acbc9c9256921de81d736f757b549fcb649d0f0aae1afd5086c851194da4d5e493bdcd8c659cddbe685900e0d0c4a512340e20d0ddff7e555', '\xd52997a2c65d9ccf2b89238427d312a93b1beef00b4b931b87247adbbafdfcd3'),
	(31, '01a2ac41-2a86-77a4-bf13-47ac0d461bbf', 'user/01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', 3, 'user.reclaimed', 1, '2026-12-25 08:11:21.606251+00', 1, '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', NULL, '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', NULL, '\x7b7d', '\xaf37d69a7f0397dd8c160c42aedb4bd5cbfc32e816301b171fd11759daf76f02', '\x47dedbe0489e45b001f80ae22ba2041698fd55f4bbd92a840bfb3cd284528c8f'),
	(32, '01a2ac41-2a87-7665-a5ef-ee3f449cd233', 'user/01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', 4, 'user.google_linked', 1, '2026-12-25 08:11:21.606251+00', 1, '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', NULL, '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', NULL, '\x7b7d', '\x808df717e65d40d5aab399deb3e580e6d13a130a9423ea678ed016f7aba5c2e82dccedd28331ad247b5f264d0b8ebcee312e05648881f34fb720fe39f3185f0c', '\x9abe65ac7425ed2707e863615377dd6aba70a23e8eb914e651fb98a55dcfa4d2'),
	(33, '01a2ac41-2a87-7cd0-bad8-bd6db8710fb6', 'session/01a2ac41-2a87-7c9a-9f6f-342738e6ee17', 1, 'session.started', 1, '2026-12-25 08:11:21.606251+00', 1, '01a2ac41-2a87-7c9a-9f6f-342738e6ee17', '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', '01a2ac41-2a1a-76ad-b76a-1b6c2a78c8d1', '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', NULL, '\x7b226d6574686f64223a22676f6f676c65222c226f72675f6964223a2230316132616334312d326131612d373661642d623736612d316236633261373863386431222c2264656c6976657279223a2273706c6974222c22616d72223a5b22676f6f676c65225d2c22617574685f74696d65223a22323032362d31322d32355430383a31313a32312e3630363235315a222c22757365725f76657273696f6e223a342c22657870697265735f6174223a22323032372d30312d32345430383a31313a32312e3630363235315a227d', '\xed9a33003a006e7f13f454b9443d4b7bc09e7c4ceb8a1d78fa23633cdd672b4c', '\xc36103c9d938764f7e8a4f563bf157d2b71955279c0ed0c896b6e226ea53acc6'),
	(34, '01a2ac41-2a8f-7a3c-bdb1-87ffdecb8658', 'user/01a2ac41-2a8f-79e1-8827-b4e55c57721e', 1, 'user.registered', 1, '2026-12-25 08:11:21.614431+00', 1, '01a2ac41-2a8f-79e1-8827-b4e55c57721e', '01a2ac41-2a8f-79e1-8827-b4e55c57721e', NULL, NULL, 'import', '\x7b226d6574686f64223a22696d706f7274222c22696470223a2250415353574f5244222c227665726966696564223a66616c73657d', '\xa53a2a2a20cc65fd7bf16eb6db85bb24979512ee302e93a9e37e4d432e4c4729cfe61602c5ac97caff465b7b1e50eed19a8ff2c63ed162320596c32e945831a87f05908b152d2c4e86d1e3864253499a102ffe4d2342004ae03160a70b2324a2', '\xb59034ea735441220c80cc68eb134a5df3f2e8321fe36c1de4f810e086e37eaa'),
	(35, '01a2ac41-2a8f-7a9c-b51c-a171cf784a4e', 'org/01a2ac41-2a8c-730f-bfa4-9143cf67af9a', 1, 'org.created', 1, '2026-12-25 08:11:21.614431+00', 1, '01a2ac41-2a8c-730f-bfa4-9143cf67af9a', '01a2ac41-2a8c-730f-bfa4-9143cf67af9a', '01a2ac41-2a8c-730f-bfa4-9143cf67af9a', NULL, 'import', '\x7b226f776e65725f6964223a2230316132616334312d326138662d373965312d383832372d623465353563353737323165222c22706c616e223a22747269616c222c22747269616c5f656e64735f6174223a22323032372d30312d30385430383a31313a32312e3631343433315a222c22696d706f72746564223a747275657d', '\xe4dae63e762719f45efdc03cb35d4ed2a41fe077a7450e2ad2d5c1f268f19d4590eae7335cd2d0be521a07e7aa03a3e4eccf5dcde0ba76aff1a43abae3706f44', '\x7c5f6b3e07f8764b53403b80e4658804121f1810c7e3cd59ec815e975daa65bd'),
	(36, '01a2ac41-2a8f-7ac2-89aa-6df28ec7b7d3', 'member/01a2ac41-2a8c-730f-bfa4-9143cf67af9a/01a2ac41-2a8f-79e1-8827-b4e55c57721e', 1, 'org.member_added', 1, '2026-12-25 08:11:21.614431+00', 1, '01a2ac41-2a8c-730f-bfa4-9143cf67af9a', '01a2ac41-2a8f-79e1-8827-b4e55c57721e', '01a2ac41-2a8c-730f-bfa4-9143cf67af9a', NULL, 'import', '\x7b22726f6c65223a2261646d696e227d', '\x', '\xd74d4cfb90b95f202545b4a0f3a3cd8f275ac03bdd16147d27c8317cf1496880'),
	(37, '01a2ac41-2abc-7531-a68b-5f3e64957b9e', 'user/01a2ac41-2a8f-79e1-8827-b4e55c57721e', 2, 'user.password_rehashed', 1, '2026-12-25 08:11:21.659691+00', 1, '01a2ac41-2a8f-79e1-8827-b4e55c57721e', '01a2ac41-2a8f-79e1-8827-b4e55c57721e', NULL, '01a2ac41-2a8f-79e1-8827-b4e55c57721e', NULL, '\x7b7d', '\xa27b17dbd7dcef60505c5cb99d1adca2a14fc797a0e5fe6e22be1fb10a30dfabf6d2a7001c3204459418b9a2cb614134b27a1a0bf24fdf3678eec709f6aadecd', '\x636a5f416a023b0dbf576b2171d0417ca7037a2f94211f6626c94595b5725e90'),
	(38, '01a2ac41-2abc-7d00-aeb7-279e2b30c2ea', 'session/01a2ac41-2abc-7bff-a0d9-cc2b9a271399', 1, 'session.started', 1, '2026-12-25 08:11:21.659691+00', 1, '01a2ac41-2abc-7bff-a0d9-cc2b9a271399', '01a2ac41-2a8f-79e1-8827-b4e55c57721e', '01a2ac41-2a8c-730f-bfa4-9143cf67af9a', '01a2ac41-2a8f-79e1-8827-b4e55c57721e', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616334312d326138632d373330662d626661342d393134336366363761663961222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355430383a31313a32312e3635393639315a222c22757365725f76657273696f6e223a322c22657870697265735f6174223a22323032372d30312d32345430383a31313a32312e3635393639315a227d', '\x350d811f87f1af09e9292ac9c50a2fd2fe38e4ddcf650cd4aa9a11f5cc3577b8', '\x29fa4003b3575c657421dc48cef73f640f18702dae019d5334c02e1538d67ee0'),
	(39, '01a2ac41-2ada-76ab-b49f-49c75eadb4bd', 'user/01a2ac41-2ada-7637-88a0-6d17fa0767a1', 1, 'user.registered', 1, '2026-12-25 08:11:21.6904+00', 1, '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', NULL, '\x7b226d6574686f64223a2270617373776f7264222c22696470223a2250415353574f5244222c227665726966696564223a66616c73657d', '\x3d6a6b357e8277c44e93e71335068756c1e8472c101d005d4422b91f54f94fadc7465c80add1786be3f6e577be6f3c8c765be3af507f78a768cacb179e28b7e72aad6c6c4bb64c6cc2b128e6ee0f0b2deccd50b738676b9b00895f90cc6b90896f00c94b24a4e22005fa900e732f11f2dd79d0e2de610aad841fb2dbc58d2c3a', '\x0cfcd8c0cc08b3ba95e867631becbad4e2be068d77ecf771416eff9ce6a0c9c5'),
	(40, '01a2ac41-2adb-7157-b9b1-1fc3d82529cf', 'org/01a2ac41-2ada-7638-ba22-f858f9c3cf7f', 1, 'org.created', 1, '2026-12-25 08:11:21.6904+00', 1, '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', NULL, '\x7b226f776e65725f6964223a2230316132616334312d326164612d373633372d383861302d366431376661303736376131222c22706c616e223a22747269616c222c22747269616c5f656e64735f6174223a22323032372d30312d30385430383a31313a32312e363930345a227d', '\xefbbd733140c0a03b13a94a58fe097023339564adec58a63afd2a43d536ca1f444fb0c98ec637760a3ac8dcdaecc5517d679d60c0e913cc91687dc89967493fafa93592cb5379cb05cc5d621ccc0d0f380a4a1212d2ebd1a77d4d1d6a1cb978c', '\xa83b61312074c529e6aebc2277d73f9566c91cffbe03fce43f7c551e25cdda9e'),
	(41, '01a2ac41-2adb-7193-ab0f-3b94699390e5', 'member/01a2ac41-2ada-7638-ba22-f858f9c3cf7f/01a2ac41-2ada-7637-88a0-6d17fa0767a1', 1, 'org.member_added', 1, '2026-12-25 08:11:21.6904+00', 1, '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', NULL, '\x7b22726f6c65223a2261646d696e227d', '\x919d06892acc65cc04866fe0241ab65d5695b48d8000ee6441f260ff8a025bb7', '\x61c744cbf6f1683bd20d874718e9f666743464dc68d272040668a7e2f952a4e9'),
	(42, '01a2ac41-2adb-7203-8b73-b105714e2624', 'session/01a2ac41-2adb-71d4-a3e5-d075517081d9', 1, 'session.started', 1, '2026-12-25 08:11:21.6904+00', 1, '01a2ac41-2adb-71d4-a3e5-d075517081d9', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616334312d326164612d373633382d626132322d663835386639633363663766222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355430383a31313a32312e363930345a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345430383a31313a32312e363930345a227d', '\x91126ba105ff8022e267bbeeb6de3af02aeb7d48510b99387504a866e6543d01', '\xd7a798db94bb690d3f65f698b22637aae35058cc74dce0f2dd1f1a8dc540884d'),
	(52, '01a2ac41-2b16-79ef-aa56-b3d84965c808', 'session/01a2ac41-2b16-7982-9d2e-cb96f459888c', 1, 'session.started', 1, '2026-12-25 08:11:21.748971+00', 1, '01a2ac41-2b16-7982-9d2e-cb96f459888c', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616334312d326164612d373633382d626132322d663835386639633363663766222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355430383a31313a32312e3734383937315a222c22757365725f76657273696f6e223a352c22657870697265735f6174223a22323032372d30312d32345430383a31313a32312e3734383937315a227d', '\x36a9689f7d66a7d63e817c1b17afdc2b4576111d43f18376bac4cb446a4abbd4', '\x706f987b3a18c5a54fb90fa51e544d849c3106ac32c3b9bc60b247e3a30bb68c'),
	(53, '01a2ac41-2b26-7e84-9062-ab1c836294ee', 'user/01a2ac41-2ada-7637-88a0-6d17fa0767a1', 6, 'user.mfa_set_up', 1, '2026-12-25 08:11:21.766906+00', 1, '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', NULL, '\x7b7d', '\x6a03b7d9fadc6f2edaadf50074601cd7a5243377347b31b6a825956be31733a8e94482333c7e43fb2aa616f804171d9fef6c71392f7aabe9f8d36d3c0790d9ea', '\xe406ae16b01da454340a626947faa175c569b62acc37fff0b74052573e4c8a61'),
	(54, '01a2ac41-2b2a-71de-9a15-4960a8b179a4', 'user/01a2ac41-2ada-7637-88a0-6d17fa0767a1', 7, 'user.mfa_enabled', 1, '2026-12-25 08:11:21.770064+00', 1, '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', NULL, '\x7b2273746570223a35393933393534322c22737061726564223a2230316132616334312d326231362d373938322d396432652d636239366634353938383863227d', '\xab82c607e88415c7a87caa38e9afa6c9b4881c270071017bef756dbef6e73e75d4ec13c39b7dcda48728a5503557fd06b3e4e94c926f84fad49edc4e56ef003b', '\x86ddd8edc4cd852fa1f74af37e3e24bac284dbe485ba8b02b7574fdc72b72ef4'),
	(55, '01a2ac41-2b3e-790f-a33e-071b0908d856', 'user/01a2ac41-2ada-7637-88a0-6d17fa0767a1', 8, 'user.mfa_resealed', 1, '2026-12-25 08:11:21.789636+00', 1, '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', NULL, NULL, 'cli', '\x7b7d', '\xe73fb9760e98666dac3bd7f42d5437e43d61a05cbb3ec00e7efdaa7021be23eb', '\x97815d370705034674e9a4fa190a30079a60e5d36c51f43d7689611664cf42aa'),
	(57, '01a2ac41-2b58-7b8c-91e1-152f95d3d361', 'note/01a2ac41-2b58-7ac4-ad12-dbab3dc67733', 1, 'log.swept', 1, '2026-12-25 10:11:21.812669+00', 1, '01a2ac41-2b58-7abe-87cf-589133340e5a', '01a2ac41-2b58-7abe-87cf-589133340e5a', NULL, NULL, NULL, '\x7b226265666f7265223a22323032362d31322d32355430393a31313a32312e3831323636395a222c227468726f756768223a35367d', '\x', '\x8e9fe372693133c9bc96637eb263c18d55c016d40d7e6d0af640646061d3f013'),
	(63, '01a2ac41-2b9c-7514-ac66-ef4565083ef7', 'org/01a2ac41-2b96-7124-a7d9-78581fc2e0b0', 2, 'org.renamed', 1, '2026-12-25 10:11:21.884309+00', 2, '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b7d', '\xc53ef16439872b8f67702d6f64710c33af6d4f9f9d0f9b0ef5eb610fc24df0c3be9f96ef8f3ae7918a59cb98b03a2109b79eda9edddd9aa294cf10c24cc12d60', '\x2b9be342f142bc87e1de315c4c787e4fe4db213e7bdd56f93cc2f70a01e7a369'),
	(64, '01a2ac41-2ba0-75e0-a936-d98be15b17f3', 'invite/01a2ac41-2ba0-754c-b978-28b72d3c8d2c', 1, 'invite.created', 1, '2026-12-25 10:11:21.88729+00', 2, '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b22726f6c65223a226d656d626572222c22657870697265735f6174223a22323032362d31322d32375431303a31313a32312e38383732395a227d', '\xb1a4a41d2fd39a7f5bf71ceb35710e984d39478f5a4f6e567c8c3ef877ac3ad1735da87a1867f564372c93055bfd7f82923885e708a288772bf58236e19d1b33', '\x61a9739eb2e5c97600ed4f0f61a40035715426e8496ef39b0b2e9d8ca2ed79b2'),
	(70, '01a2ac41-2bf6-795e-a637-63406a03fb7f', 'user/01a2ac41-2bca-7383-b9df-827acfffe5a9', 1, 'user.registered', 1, '2026-12-25 10:11:21.974011+00', 2, '01a2ac41-2bca-7383-b9df-827acfffe5a9', '01a2ac41-2bca-7383-b9df-827acfffe5a9', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2bca-7383-b9df-827acfffe5a9', NULL, '\x7b226d6574686f64223a22696e7669746174696f6e222c22696470223a2250415353574f5244222c227665726966696564223a747275657d', '\xb892df6cf78e759f76aa8f442fd621c687e06dc72e0c8fa5efe7fb998a892b281fc692796afcf80746f7e9ff32eb51cace62d08c2903fb64701aff12d6ed3ee6b2f49a6b1b2d1782932368eb2a7755505ca17c6c5a17a59adb6fea2ba2a9891814c069f9f7a0dfa50b9f8fb33dcb38deeef0ceb80bf78e60bde5f29e9aec7b7e', '\xb7a659db33616f2dd7f8a17dd7ad9d6d351052170978a19cc2e3854927eeb355'),
	(71, '01a2ac41-2bf6-7bd0-8b59-5e7c0936b8ba', 'invite/01a2ac41-2bca-7383-b9df-827acfffe5a9', 2, 'invite.accepted', 1, '2026-12-25 10:11:21.974011+00', 2, '01a2ac41-2bca-7383-b9df-827acfffe5a9', '01a2ac41-2bca-7383-b9df-827acfffe5a9', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2bca-7383-b9df-827acfffe5a9', NULL, '\x7b22757365725f6964223a2230316132616334312d326263612d373338332d623964662d383237616366666665356139227d', '\x9a91456de41338c00d9b1a39a1ef03fc59835dcfc21fb98f00e5bafb9341505e', '\xab4fa8299231252c49a5a19dddbc0c86bf4108720ca49608f0ff4aad049de7cd'),
	(66, '01a2ac41-2bc2-7baa-88e5-e9f0ff8df669', 'invite/01a2ac41-2ba0-754c-b978-28b72d3c8d2c', 2, 'invite.accepted', 1, '2026-12-25 10:11:21.921478+00', 2, '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', NULL, '\x7b22757365725f6964223a2230316132616334312d326261302d373534632d623937382d323862373264336338643263227d', '\x37b4aaf0d0475d38d64524e4a820de4d8c144fa09630ecd43be49d723eb103df', '\x9dc6a97618efed992a49a170ef3c67487ac0208740359401ec812414cef558d9'),
	(67, '01a2ac41-2bc2-7bd8-9b86-ed3d67581ac1', 'member/01a2ac41-2b96-7124-a7d9-78581fc2e0b0/01a2ac41-2ba0-754c-b978-28b72d3c8d2c', 1, 'org.member_added', 1, '2026-12-25 10:11:21.921478+00', 2, '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', NULL, '\x7b22726f6c65223a226d656d626572222c22696e7669746174696f6e5f6964223a2230316132616334312d326261302d373534632d623937382d323862373264336338643263227d', '\x8d1d990e239c56ba94d4f323070bc252948aa375bb47ab480f6884530820b37e', '\xbfce6c8f123a6dc31a0d4e4b5208229761fbffe373b37fe587038c28cf88cb68'),
	(68, '01a2ac41-2bc2-7c24-933a-5aebf3d096ef', 'session/01a2ac41-2bc2-7be5-a8bf-e0e1de54ecdf', 1, 'session.started', 1, '2026-12-25 10:11:21.921478+00', 2, '01a2ac41-2bc2-7be5-a8bf-e0e1de54ecdf', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', NULL, '\x7b226d6574686f64223a22696e7669746174696f6e222c226f72675f6964223a2230316132616334312d326239362d373132342d613764392d373835383166633265306230222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355431303a31313a32312e3932313437385a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345431303a31313a32312e3932313437385a227d', '\x6bffdac72577d6faca2dc072a1b67467a414e6f7190bfb59519dbad6943c02f0', '\xb185c8f451dae61e84be7c167d1c1786ac90cba1456446d8fec8b64e292fd0a9'),
	(69, '01a2ac41-2bca-73c7-a757-4c658816d975', 'invite/01a2ac41-2bca-7383-b9df-827acfffe5a9', 1, 'invite.created', 1, '2026-12-25 10:11:21.928873+00', 2, '01a2ac41-2bca-7383-b9df-827acfffe5a9', '01a2ac41-2bca-7383-b9df-827acfffe5a9', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b22726f6c65223a226d616e61676572222c22657870697265735f6174223a22323032362d31322d32375431303a31313a32312e3932383837335a227d', '\xa5512d102ecbbc20561ef0468b2d9146ca9d11deeb0932360f645e1bb67603e09ab19944b6cdd0557e0b86b0624a1bddc53a7e062a6f3289cb803105f0781dea', '\x539c185cdfb91f3d8c7ab489ea3233b7a743008c3cb696060f2e5461d09ca4f0'),
	(86, '01a2ac41-2c0e-77b5-9dbb-6522d38b4753', 'invite/01a2ac41-2c07-7e94-9705-3a302e6328f9', 4, 'invite.revoked', 1, '2026-12-25 10:11:21.998254+00', 2, '01a2ac41-2c07-7e94-9705-3a302e6328f9', '01a2ac41-2c07-7e94-9705-3a302e6328f9', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b22726561736f6e223a227265766f6b6564227d', '\xc6d30db3d040e41cd3fdf846867a91ca764f944e6ad49ec8836d7f1cc97dbd15', '\x88dab044f92afee0665feecedce109ee4701a667ab0d5066063463c8031bee58'),
	(72, '01a2ac41-2bf6-7c07-8233-a174b54316bf', 'member/01a2ac41-2b96-7124-a7d9-78581fc2e0b0/01a2ac41-2bca-7383-b9df-827acfffe5a9', 1, 'org.member_added', 1, '2026-12-25 10:11:21.974011+00', 2, '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2bca-7383-b9df-827acfffe5a9', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2bca-7383-b9df-827acfffe5a9', NULL, '\x7b22726f6c65223a226d616e61676572222c22696e7669746174696f6e5f6964223a2230316132616334312d326263612d373338332d623964662d383237616366666665356139227d', '\x8b6f5cd6bdcb193d3f2dd30ffdb5ce39fce38fca43fa6c9bf6b04c66a6ea3083', '\x63cba1f11b4d4a2193369dd69e784ba3c40ecb35d7e66f6541ab7bab4d115b11'),
	(73, '01a2ac41-2bf6-7c5b-8c4c-0814b379c5e5', 'session/01a2ac41-2bf6-7c16-8320-12af1cda9d3a', 1, 'session.started', 1, '2026-12-25 10:11:21.974011+00', 2, '01a2ac41-2bf6-7c16-8320-12af1cda9d3a', '01a2ac41-2bca-7383-b9df-827acfffe5a9', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2bca-7383-b9df-827acfffe5a9', NULL, '\x7b226d6574686f64223a22696e7669746174696f6e222c226f72675f6964223a2230316132616334312d326239362d373132342d613764392d373835383166633265306230222c2264656c6976657279223a22626f6479222c22616d72223a5b22707764225d2c22617574685f74696d65223a22323032362d31322d32355431303a31313a32312e3937343031315a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345431303a31313a32312e3937343031315a227d', '\x759a0c4931907add9c5822fe86b067fecd980b0d4a7b2c0c7716a8af9fd74146', '\xd663eb6090f9d6e74e608a788762cbd7c1bf3f41069588cff7252a865d7ca66b'),
	(74, '01a2ac41-2bfa-78ea-b236-8e0c46ffc543', 'member/01a2ac41-2b96-7124-a7d9-78581fc2e0b0/01a2ac41-2ba0-754c-b978-28b72d3c8d2c', 2, 'org.member_role_changed', 1, '2026-12-25 10:11:21.978279+00', 2, '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b22726f6c65223a226d616e61676572222c2270726576696f75735f726f6c65223a226d656d626572227d', '\xf9b902e05d0f10b81f12d4c5eed3aa7c8914bc61683b46dcef2651dc9f523ae6', '\xa09bc1e76b228ab4f0cfb4f1650e81c835addb97dd8431eb103181221f3d98c1'),
	(75, '01a2ac41-2bfa-7942-b6ca-38427864b7c2', 'member/01a2ac41-2b96-7124-a7d9-78581fc2e0b0/01a2ac41-2ba0-754c-b978-28b72d3c8d2c', 3, 'org.member_updated', 1, '2026-12-25 10:11:21.978279+00', 2, '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b226669656c6473223a5b226c696e6b65645f656e746974795f6964225d7d', '\xaf5eebc93e5a0cf130648a6cb7ff8e6c87dcfc04be11201df500d47b80ebfe814d30078fa0abf9c62f44fa067492fc8d201fa278a31ec4619f0940826db40dc8', '\x80bee2d3ae1e5c0d7fdaf6ad519596676450493b0aa2c65f70d22ae7cf75a653'),
	(76, '01a2ac41-2bfd-77bd-a941-17a52e0ee5d8', 'member/01a2ac41-2b96-7124-a7d9-78581fc2e0b0/01a2ac41-2bca-7383-b9df-827acfffe5a9', 2, 'org.member_removed', 1, '2026-12-25 10:11:21.981034+00', 2, '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2bca-7383-b9df-827acfffe5a9', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b22726561736f6e223a2272656d6f766564222c2270726576696f75735f726f6c65223a226d616e61676572227d', '\xc4dc1430dfaf6d224cedd0eea7fe0c18d4bfd064c5283ad8cfa463e51b79c324', '\xfe3ee705072dc607c2aa857d8d249a77d9a7cfdb35a607ef1636423ab498762c'),
	(77, '01a2ac41-2bfd-7e3b-af9b-21e1e37a754d', 'user/01a2ac41-2bca-7383-b9df-827acfffe5a9', 2, 'user.sessions_ended', 1, '2026-12-25 10:11:21.981034+00', 2, '01a2ac41-2bca-7383-b9df-827acfffe5a9', '01a2ac41-2bca-7383-b9df-827acfffe5a9', NULL, NULL, NULL, '\x7b22726561736f6e223a226e6f5f6f72675f6c656674227d', '\x', '\x271183665b1126e6d9c402e8e636c3443dc5e3179c6eee708f8f37f4f27e2afa'),
	(78, '01a2ac41-2c00-70ba-89f1-737d730f55b2', 'member/01a2ac41-2b96-7124-a7d9-78581fc2e0b0/01a2ac41-2ba0-754c-b978-28b72d3c8d2c', 4, 'org.member_role_changed', 1, '2026-12-25 10:11:21.983686+00', 2, '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b22726f6c65223a2261646d696e222c2270726576696f75735f726f6c65223a226d616e61676572227d', '\x4bb51b572659738c7ab33c6bfea7a118e707b341e0f02f6508c1b3df350db6cb', '\xc772210286abe00833e1c3d70460cdff593310c85dd13093d62bb251db6be61b'),
	(79, '01a2ac41-2c00-7123-9418-fca1fb500206', 'org/01a2ac41-2b96-7124-a7d9-78581fc2e0b0', 3, 'org.ownership_transferred', 1, '2026-12-25 10:11:21.983686+00', 2, '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b226f776e65725f6964223a2230316132616334312d326261302d373534632d623937382d323862373264336338643263222c2270726576696f75735f6f776e65725f6964223a2230316132616334312d326239362d373132332d616163652d383663393437353738393061227d', '\x2c33b2eb581d8eae77783c145c0e0c993cf42d06aefa3df4d49fa8e37a1d77e1', '\x9b933417e8eda76b8a609d1c4b2722d4bd2bddad7e84ddcd1869d549bc11b366'),
	(80, '01a2ac41-2c03-74b3-8388-383375e69e5d', 'org/01a2ac41-2c02-7c82-a405-0390e5abadcf', 1, 'org.created', 1, '2026-12-25 10:11:21.986286+00', 2, '01a2ac41-2c02-7c82-a405-0390e5abadcf', '01a2ac41-2c02-7c82-a405-0390e5abadcf', '01a2ac41-2c02-7c82-a405-0390e5abadcf', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', NULL, '\x7b226f776e65725f6964223a2230316132616334312d326261302d373534632d623937382d323862373264336338643263222c22706c616e223a22747269616c222c22747269616c5f656e64735f6174223a22323032372d30312d30385431303a31313a32312e3938363238365a227d', '\x7968a22661165b24e632372187a8cbe841cb7117fada31732006431e982f1276e9c9d3716060453bfba9eda946b56dd2ab45b0fe9c35530c5daefde973515ccbd9bdb416bbabbbff856f5dc7cc45877895da6a8e4513515371b67fb9c1594426', '\x4bd87d94b315ed1aecdf6f69644022e55fd0b0ccfb7b69fc22e9de0199e61058'),
	(81, '01a2ac41-2c03-7626-abae-90cb66b5d16e', 'member/01a2ac41-2c02-7c82-a405-0390e5abadcf/01a2ac41-2ba0-754c-b978-28b72d3c8d2c', 1, 'org.member_added', 1, '2026-12-25 10:11:21.986286+00', 2, '01a2ac41-2c02-7c82-a405-0390e5abadcf', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '01a2ac41-2c02-7c82-a405-0390e5abadcf', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', NULL, '\x7b22726f6c65223a2261646d696e227d', '\x7af40fad13725caeb063fa51df3610ad8d129e0cf2e8ff3aab3309ac61bdf7f0', '\x2a42be512b709cbbbf3eb88b0e8f1943b6ea428948a578ae7a147dfeb1dcd191'),
	(82, '01a2ac41-2c05-776b-bbda-46d190ed788d', 'session/01a2ac41-2bc2-7be5-a8bf-e0e1de54ecdf', 2, 'session.org_switched', 1, '2026-12-25 10:11:21.989209+00', 2, '01a2ac41-2bc2-7be5-a8bf-e0e1de54ecdf', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '01a2ac41-2c02-7c82-a405-0390e5abadcf', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', NULL, '\x7b226f72675f6964223a2230316132616334312d326330322d376338322d613430352d303339306535616261646366227d', '\xfacec800511b056e2eec9919f9ebb921a875b83ebeb016ba419089bbace971fa', '\xfcbff268be76982db9abd748952e8f44a1d3c037908495c0f6abd6225a11d01f'),
	(83, '01a2ac41-2c07-7ecc-bd24-e9268102e792', 'invite/01a2ac41-2c07-7e94-9705-3a302e6328f9', 1, 'invite.created', 1, '2026-12-25 10:11:21.991308+00', 2, '01a2ac41-2c07-7e94-9705-3a302e6328f9', '01a2ac41-2c07-7e94-9705-3a302e6328f9', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b22726f6c65223a226d656d626572222c22657870697265735f6174223a22323032362d31322d32375431303a31313a32312e3939313330385a227d', '\x57432f15676c0baf80ac19284a20cc65ba1715bb45b922435a5bbfa664c6d8663ed4b7c1628ff9fbbbf5ebde458617d581e12f368e0345514f5155d704b20af4', '\xf5e00fda0cdf1fd505ead887eaa76e5a14d84c9df7dae10f4942a4238dc53583'),
	(84, '01a2ac41-2c09-7c2d-af63-3a37b37f2aab', 'invite/01a2ac41-2c07-7e94-9705-3a302e6328f9', 2, 'invite.updated', 1, '2026-12-25 10:11:21.993333+00', 2, '01a2ac41-2c07-7e94-9705-3a302e6328f9', '01a2ac41-2c07-7e94-9705-3a302e6328f9', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b22726f6c65223a226d616e61676572222c2270726576696f75735f726f6c65223a226d656d626572227d', '\x5de05eb66c9f891a12c680715d38444f94fbd7a79cb956e29efcd4548fe0d9337b179ee4c7e47ed9786e68cb4410c91acfd129b7c5eb00bf7fac4a86db93f514', '\xa97a2b847f2770790cad113f001fdb4e2457dd19c9a74597130e251656d09ba0'),
	(85, '01a2ac41-2c0c-72bc-8706-4026dfe3e4d6', 'invite/01a2ac41-2c07-7e94-9705-3a302e6328f9', 3, 'invite.resent', 1, '2026-12-25 10:11:21.995689+00', 2, '01a2ac41-2c07-7e94-9705-3a302e6328f9', '01a2ac41-2c07-7e94-9705-3a302e6328f9', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b22657870697265735f6174223a22323032362d31322d32375431303a31313a32312e3939353638395a227d', '\xf06f3fec67f8ad376f3b5d6d3abece3bcac30f66a191b7c05d68aabf2f80e54c', '\x63a3c8277802e4d2a16e60ddd8f45eeb22bb0dcb94ea32306d243498cd0296cd'),
	(87, '01a2ac41-2c11-7005-91b2-ceb4cdce4833', 'invite/01a2ac41-2c10-7f13-82b6-ec92a5e1f948', 1, 'invite.created', 1, '2026-12-25 10:11:22.000224+00', 2, '01a2ac41-2c10-7f13-82b6-ec92a5e1f948', '01a2ac41-2c10-7f13-82b6-ec92a5e1f948', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b22726f6c65223a226d656d626572222c22657870697265735f6174223a22323032362d31322d32375431303a31313a32322e3030303232345a227d', '\x180ead741cf2b242f471521d852adddc7f0751dbec5a930b76c2d957f8a2ea8debdd7d73ec3c30152e44257fc4cfe301b375092a79a8c56d0faa9375013f5f48', '\x0fb59f1836e245cf694b915f4f9f42184017d95e3d9abe96bebe9db24b6e0cdf'),
	(88, '01a2ac41-2c13-7292-b3cf-bf078145b0fa', 'invite/01a2ac41-2bca-7383-b9df-827acfffe5a9', 3, 'invite.redacted', 1, '2026-12-25 10:11:22.002051+00', 2, '01a2ac41-2bca-7383-b9df-827acfffe5a9', '01a2ac41-2bca-7383-b9df-827acfffe5a9', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', NULL, 'all', '\x7b22726561736f6e223a22657261736564227d', '\xe985e75d547e8508d854558d16a63c47135821d6913b131b41402a9d2784718f', '\xb0a1e2b66b539a0d803a23c729007a9bf37ec181129296f5f90f6a9371482a5b'),
	(89, '01a2ac41-2c13-72b4-b72b-4323da1fa22f', 'user/01a2ac41-2bca-7383-b9df-827acfffe5a9', 3, 'user.erased', 1, '2026-12-25 10:11:22.002051+00', 2, '01a2ac41-2bca-7383-b9df-827acfffe5a9', '01a2ac41-2bca-7383-b9df-827acfffe5a9', NULL, NULL, 'all', '\x7b7d', '\x58c2139d607ad7c3f3980ece12cd1cd155b0e74af9eeee397367a2b0cf8bbd41', '\x76de81435526be30b18518105d7e4b53fbd8fcc971a5bdac09795173c7c97bcc'),
	(90, '01a2ac41-2c18-78cb-88c7-8d817f0860c6', 'passkey/01a2ac41-2c18-7272-873d-27456c7738b1', 1, 'passkey.added', 1, '2026-12-25 10:11:22.007364+00', 2, '01a2ac41-2c18-7272-873d-27456c7738b1', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b227369676e5f636f756e74223a307d', '\x2bb2fd8b26e1794e41315e522d262b522ae9b7668118a5ab0ccd32a53569f505ca39b10e96c24e3e5c6802c1345ed4b83c07bf0a143eb66c17fbf43a37f09d39', '\x9be62f735fe63187b82c3577309886196fd05c40d1eb11812984c2b0021ea80b'),
	(91, '01a2ac41-2c1b-74af-8a56-60a7178d2a32', 'passkey/01a2ac41-2c18-7272-873d-27456c7738b1', 2, 'passkey.renamed', 1, '2026-12-25 10:11:22.011167+00', 2, '01a2ac41-2c18-7272-873d-27456c7738b1', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b7d', '\x4bf8bb984476cb7f92856f999d03fac43e61f45ac6a25fd23e4e78c7feda151e57d7115e238819fcc73121d25c1279d49d733e096a005c326e697786f0fda55d', '\x925110a6c22c45c684ec149737d756034025090d4b4913d87fe569a893370067'),
	(92, '01a2ac41-2c1e-70c8-8cde-bfd71fc7c152', 'passkey/01a2ac41-2c18-7272-873d-27456c7738b1', 3, 'passkey.used', 1, '2026-12-25 10:11:22.013362+00', 2, '01a2ac41-2c18-7272-873d-27456c7738b1', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b227369676e5f636f756e74223a317d', '\x3a8f99b9fc605ebeec46c754a04c44baf93386857e575200d3fab6d3cdcfac68', '\xf0f822279224dbcf080e980dd1c0fdb03e0669aae8adb78b77ea929a0c307b00'),
	(93, '01a2ac41-2c1e-7919-a8be-b928f042bfba', 'session/01a2ac41-2c1e-78e9-9628-a015fc523372', 1, 'session.started', 1, '2026-12-25 10:11:22.013362+00', 2, '01a2ac41-2c1e-78e9-9628-a015fc523372', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b226d6574686f64223a22706173736b6579222c226f72675f6964223a2230316132616334312d326239362d373132342d613764392d373835383166633265306230222c2264656c6976657279223a2273706c6974222c22616d72223a5b2268776b222c2275736572222c226d6661225d2c22617574685f74696d65223a22323032362d31322d32355431303a31313a32322e3031333336325a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345431303a31313a32322e3031333336325a227d', '\xa6a036e278b55d6977d6e2ad1814b2a0b169a71b2f4ee7d57cd3bc18eb3d492f', '\x9194824660df6e4ed55747a40c58885bbcfb41e9d4eef96ea1d584738874cca7'),
	(103, '01a2ac41-2caa-7d1c-bc36-ed6af65febf2', 'user/01a2ac41-2b96-7123-aace-86c94757890a', 2, 'user.mfa_set_up', 1, '2026-12-25 10:11:22.154819+00', 2, '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b7d', '\x5cfce2d202d0f95b20e9dc16e92f0a218575c75386891568857701ef5822f21c17d8cfab057ef13c998890c6157b362bbb10ec557b819d07bb92dcbefb00c931', '\x49311f174b613303727b4450d765bffcd847146f3ef30d74e61cf7ca4c7a1858'),
	(94, '01a2ac41-2c21-7350-9e07-9b139b653fd6', 'passkey/01a2ac41-2c18-7272-873d-27456c7738b1', 4, 'passkey.removed', 1, '2026-12-25 10:11:22.01701+00', 2, '01a2ac41-2c18-7272-873d-27456c7738b1', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b22726561736f6e223a2272656d6f766564227d', '\xc9236f3a896d1723fdb760871f54dc5b3539c1b8e103b9f6c564dfcc472b91f5', '\xc03e410859643fda0bf3aa56b5c19f3f5b00469ea5125a82aee5cbf758d5a52a'),
	(95, '01a2ac41-2c27-727b-8333-2c1f660ab6cf', 'passkey/01a2ac41-2c27-724b-96d6-f3a2f2656ca2', 1, 'passkey.added', 1, '2026-12-25 10:11:22.021971+00', 2, '01a2ac41-2c27-724b-96d6-f3a2f2656ca2', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b227369676e5f636f756e74223a307d', '\x5e1121617631406f0c96ab256090a6efeeb988cae5ad29c70326ac0f8ce45f97757422e69d6d4dfadf3bad6389ef0406eb4c11fb23b9a5580a5aaa36c1e773df', '\x6c3b6cec3ff24d1d4efc07e539fb125884a6387b3285b9a3eeaa690ed1cc065c'),
	(96, '01a2ac41-2c29-7750-acb4-ded481d375ef', 'passkey/01a2ac41-2c27-724b-96d6-f3a2f2656ca2', 2, 'passkey.renamed', 1, '2026-12-25 10:11:22.025292+00', 2, '01a2ac41-2c27-724b-96d6-f3a2f2656ca2', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b7d', '\x7555b6adefc7884b28024bcb1f01c537b474ec4406d4221f41dfd3aa4f46912d980d4ad1d09e62f54657b9f09dac287bb470aea282634ad6f91cbfe8b06608f0', '\x86e7f702aa0216f75aeb45a6798fe7ad832b28f1e851ce21b63fe834f4acc2b2'),
	(97, '01a2ac41-2c2b-772c-a736-9de64f57847a', 'passkey/01a2ac41-2c27-724b-96d6-f3a2f2656ca2', 3, 'passkey.used', 1, '2026-12-25 10:11:22.027043+00', 2, '01a2ac41-2c27-724b-96d6-f3a2f2656ca2', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b227369676e5f636f756e74223a317d', '\x7e01dc321d233cb05cd6e89eea35ba174c24e604f4a83a3c058491e908e2ea3c', '\x58270eeba513255fff259dc866d2fe5112923392155915db0d3c807762bcd85c'),
	(98, '01a2ac41-2c2c-7a55-be99-c5044cd1fad9', 'session/01a2ac41-2c2c-7a29-a674-daae6dbaba29', 1, 'session.started', 1, '2026-12-25 10:11:22.027043+00', 2, '01a2ac41-2c2c-7a29-a674-daae6dbaba29', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b226d6574686f64223a22706173736b6579222c226f72675f6964223a2230316132616334312d326239362d373132342d613764392d373835383166633265306230222c2264656c6976657279223a2273706c6974222c22616d72223a5b2268776b222c2275736572222c226d6661225d2c22617574685f74696d65223a22323032362d31322d32355431303a31313a32322e3032373034335a222c22757365725f76657273696f6e223a312c22657870697265735f6174223a22323032372d30312d32345431303a31313a32322e3032373034335a227d', '\xa67fe9fab36a30ac05e1024a5ed7661b1616ef9cee12182e3672608a04d995d1', '\x84f414f424ce02cae0550f0a79b1f275b5770a5f7be5a86a9ac861db14da407e'),
	(99, '01a2ac41-2c2f-711e-8b31-6ee5c8d275b7', 'signup/01a2ac41-2c2f-70ee-b85e-abefcfd9d945', 1, 'signup.requested', 1, '2026-12-25 10:11:22.030909+00', 2, '01a2ac41-2c2f-70ee-b85e-abefcfd9d945', '01a2ac41-2c2f-70ee-b85e-abefcfd9d945', NULL, NULL, NULL, '\x7b22657870697265735f6174223a22323032362d31322d32365431303a31313a32322e3033303930395a227d', '\xb20a5441ad8a32b233a9164c799c4b4b0378b1e0022b658da09da5235f315b770c5fe07e848731f5d48a0f493583ddba4cdc9ed6711c7380248004bae2b17069', '\x8af752a4277fc852c60bab64f8f604111e5efe32e4df8ee6b0eb0b9b8a6640a1'),
	(100, '01a2ac41-2c96-7ed7-8bb5-ebb84a7c8e23', 'api_key/01a2ac41-2c96-7010-b193-2faad45e2647', 1, 'api_key.created', 1, '2026-12-25 10:11:22.134281+00', 2, '01a2ac41-2c96-7010-b193-2faad45e2647', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b7d', '\x5dacdc478ddf4114a22b2af1d37f831c20fb93d521972c39340ca8a7d52f9f2b355e33c195c42b5bf16445f4bcd319c43965c36893039306d43855bd4bed1c4b', '\x71f0cfe26c5bd230ae4dbbe61a7bca5f27c2023c46029cb92b8a3c89d471f202'),
	(101, '01a2ac41-2c9b-79e0-a41b-5f01e34baa8e', 'api_key/01a2ac41-2c96-7010-b193-2faad45e2647', 2, 'api_key.revoked', 1, '2026-12-25 10:11:22.13876+00', 2, '01a2ac41-2c96-7010-b193-2faad45e2647', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b22726561736f6e223a227265766f6b6564227d', '\x24ae78db6827f6708b7cb140bb3e083b70cb975c027ffb45006dcfd80956a359', '\x69dd22a7cc8d0d0006054eb647d498313c9ae89390196b78d1cca8558b751a9a'),
	(102, '01a2ac41-2c9e-759e-96df-4de42a987d6a', 'api_key/01a2ac41-2c9d-7eab-bd14-46c88beafdf1', 1, 'api_key.created', 1, '2026-12-25 10:11:22.142097+00', 2, '01a2ac41-2c9d-7eab-bd14-46c88beafdf1', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b7d', '\x3310d68eeb5833516d80008404fdc3632ae165a6898b2d20c0ee4c86e7af1d933b74c65047515e540202720154f5d2becd19cbd37c1e5c986eb4ac2071ce6e62', '\xcee16767d9343b5b7f8d2feeca8f64221c4835b0d7ac4874b8a48d0f28cf9633'),
	(107, '01a2ac41-2cd0-7373-b223-74513ae70219', 'user/01a2ac41-2b96-7123-aace-86c94757890a', 6, 'user.mfa_code_used', 1, '2026-12-25 10:12:52.191895+00', 2, '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b2273746570223a35393933393738357d', '\xcc354b1b9b48e8b39bf2a64162ff7d3994e74a433887ee9af1f9ba02d69b0d0f', '\x7b48433b750ed9a63bba10b8fc24422c42c2845af627358036ac7ce2d6b6b848'),
	(108, '01a2ac41-2cd0-79b3-92a0-29e7dd41382b', 'session/01a2ac41-2cd0-7986-a040-186f363f72ce', 1, 'session.started', 1, '2026-12-25 10:12:52.191895+00', 2, '01a2ac41-2cd0-7986-a040-186f363f72ce', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616334312d326239362d373132342d613764392d373835383166633265306230222c2264656c6976657279223a2273706c6974222c22616d72223a5b22707764222c226f7470222c226d6661225d2c22617574685f74696d65223a22323032362d31322d32355431303a31323a35322e3139313839355a222c22757365725f76657273696f6e223a362c22657870697265735f6174223a22323032372d30312d32345431303a31323a35322e3139313839355a227d', '\xdcd09a5f9a8db10a77237e1a22e23f2771c557642e081538dab7c2f7af9a0a51', '\x5339e214fb0617b982e48fde18aeac910f03a20af33f658c1189751f390ad16d'),
	(109, '01a2ac41-2cec-72c5-bda6-9541a5832bf5', 'user/01a2ac41-2b96-7123-aace-86c94757890a', 7, 'user.recovery_code_used', 1, '2026-12-25 10:12:52.219929+00', 2, '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b22696e646578223a307d', '\x0b558cbce14a45b6236fdfccf9e7a8c9da2114827fc62a5f2c27f75e21cb2b37', '\x3c149d28b3f8fd71c05edac22716b1d05d7876cc544bccd8f03c30fb202d2186'),
	(110, '01a2ac41-2cec-779c-b992-5b3552c053b1', 'session/01a2ac41-2cec-7762-89e2-1b5999b42764', 1, 'session.started', 1, '2026-12-25 10:12:52.219929+00', 2, '01a2ac41-2cec-7762-89e2-1b5999b42764', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b226d6574686f64223a2270617373776f7264222c226f72675f6964223a2230316132616334312d326239362d373132342d613764392d373835383166633265306230222c2264656c6976657279223a2273706c6974222c22616d72223a5b22707764222c226f7470222c226d6661225d2c22617574685f74696d65223a22323032362d31322d32355431303a31323a35322e3231393932395a222c22757365725f76657273696f6e223a372c22657870697265735f6174223a22323032372d30312d32345431303a31323a35322e3231393932395a227d', '\x825e6b3c1101df535a46a0f4dd5e49fc03297f4a4c10ec33a91f74c006303604', '\xc89d760ea26cfe5df079015134edb54b58c5cd8167bf868721435e4e715f8d0a'),
	(104, '01a2ac41-2cad-7858-8fa8-bf9d6cc0d184', 'user/01a2ac41-2b96-7123-aace-86c94757890a', 3, 'user.mfa_enabled', 1, '2026-12-25 10:11:52.157501+00', 2, '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b2273746570223a35393933393738332c22737061726564223a2230316132616334312d326239362d376263312d613432342d346662336562316164376464227d', '\xf6966e7257ad82aa7ed602e5cbdd314441f8aa27580817ae87e2df18d7cf635d4ab5c18e3b16ff2f394f5fb43e640b0f241cacb543fc12a9a5946fe0975d78c1', '\x5f6d58ec0fcbe8d4cada96db6c557e3af7d032ef6ed0ff208f436452d90cde2e'),
	(105, '01a2ac41-2caf-7e27-9eb5-f235b3e4b69e', 'user/01a2ac41-2b96-7123-aace-86c94757890a', 4, 'user.mfa_code_used', 1, '2026-12-25 10:12:22.159879+00', 2, '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b2273746570223a35393933393738347d', '\x830924f3274c0412e9472e01e37756044dc32b3896eb0d7de53c08dfa8f5e33d', '\x1b099e595a7bfb82db908d0db50cb3969096fe30e281f40c0899f06c6d349556'),
	(106, '01a2ac41-2caf-7e6a-a47d-93abb5a10898', 'user/01a2ac41-2b96-7123-aace-86c94757890a', 5, 'user.recovery_codes_replaced', 1, '2026-12-25 10:12:22.159879+00', 2, '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', NULL, '\x7b7d', '\x4db62d29cba71ce8d3a09dfe42e42c661e50aa4d50a09175181bbc14233d99ebf069f7376fd0575ecc0a45328b7c3f63f0f0ee88a7fcd3f58dcbf1418209dd81', '\x9514ebe16f921b4bc0ffda312395dc9a29ab306649a01344d945e29f7ac78e44');
INSERT INTO public.invitations VALUES
	('01a2ac41-2ba0-754c-b978-28b72d3c8d2c', 2, '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', 'gus@example.com', NULL, NULL, NULL, 'member', false, '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', 'accepted', false, 0, '2026-12-25 10:11:21.88729+00', '2026-12-25 10:11:21.921478+00', '2026-12-27 10:11:21.88729+00'),
	('01a2ac41-2c07-7e94-9705-3a302e6328f9', 4, '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', 'ida@example.com', 'Ida', NULL, NULL, 'manager', false, '01a2ac41-2b96-7123-aace-86c94757890a', NULL, 'revoked', false, 3, '2026-12-25 10:11:21.991308+00', '2026-12-25 10:11:21.998254+00', '2026-12-27 10:11:21.995689+00'),
	('01a2ac41-2c10-7f13-82b6-ec92a5e1f948', 1, '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', 'jo@example.com', NULL, 'Ops', NULL, 'member', false, '01a2ac41-2b96-7123-aace-86c94757890a', NULL, 'pending', false, 0, '2026-12-25 10:11:22.000224+00', '2026-12-25 10:11:22.000224+00', '2026-12-27 10:11:22.000224+00'),
	('01a2ac41-2bca-7383-b9df-827acfffe5a9', 3, '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', NULL, NULL, NULL, NULL, 'manager', false, '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2bca-7383-b9df-827acfffe5a9', 'accepted', true, 0, '2026-12-25 10:11:21.928873+00', '2026-12-25 10:11:22.002051+00', '2026-12-27 10:11:21.928873+00');
INSERT INTO public.log_state VALUES
	(true, 2, 61, 2, 1);
INSERT INTO public.mail_deliveries VALUES
	('01a2ac41-2b96-71c8-83da-e1139d8287a0', '01a2ac41-2b96-71a3-a6f7-97112890a25e', 'verify_email', 'ana@example.com', '01a2ac41-2b96-7123-aace-86c94757890a', 1, 2, '', 'sent', 1, NULL, '2026-12-25 10:11:21.878066+00', '2026-12-25 10:11:31.881213+00', '2026-12-26 10:11:21.878066+00', '2026-12-25 10:11:21.882438+00'),
	('01a2ac41-2ba0-75e9-b59c-fcbec96a6ae9', '01a2ac41-2ba0-75e0-a936-d98be15b17f3', 'invitation', 'gus@example.com', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', 1, 2, '', 'sent', 1, NULL, '2026-12-25 10:11:21.88729+00', '2026-12-25 10:11:31.89127+00', '2026-12-27 10:11:21.88729+00', '2026-12-25 10:11:21.893288+00'),
	('01a2ac41-2c07-7ed4-b16b-673e7a856738', '01a2ac41-2c07-7ecc-bd24-e9268102e792', 'invitation', 'ida@example.com', '01a2ac41-2c07-7e94-9705-3a302e6328f9', 1, 2, '', 'sent', 1, NULL, '2026-12-25 10:11:21.991308+00', '2026-12-25 10:11:31.997642+00', '2026-12-27 10:11:21.991308+00', '2026-12-25 10:11:22.000918+00'),
	('01a2ac41-2c11-700c-bd1a-2af1c8454a9b', '01a2ac41-2c11-7005-91b2-ceb4cdce4833', 'invitation', 'jo@example.com', '01a2ac41-2c10-7f13-82b6-ec92a5e1f948', 1, 2, '', 'sent', 1, NULL, '2026-12-25 10:11:22.000224+00', '2026-12-25 10:11:32.008299+00', '2026-12-27 10:11:22.000224+00', '2026-12-25 10:11:22.009946+00'),
	('01a2ac41-2c0c-72c7-b611-61403c67a581', '01a2ac41-2c0c-72bc-8706-4026dfe3e4d6', 'invitation', 'ida@example.com', '01a2ac41-2c07-7e94-9705-3a302e6328f9', 3, 2, '', 'sent', 1, NULL, '2026-12-25 10:11:21.995689+00', '2026-12-25 10:11:32.007764+00', '2026-12-27 10:11:21.995689+00', '2026-12-25 10:11:22.011411+00'),
	('01a2ac41-2c18-78d9-aae8-2f348b59ccee', '01a2ac41-2c18-78cb-88c7-8d817f0860c6', 'passkey_added', 'ana@example.com', '01a2ac41-2b96-7123-aace-86c94757890a', 1, 2, '', 'sent', 1, NULL, '2026-12-25 10:11:22.007364+00', '2026-12-25 10:11:32.017797+00', '2026-12-28 10:11:22.007364+00', '2026-12-25 10:11:22.019811+00'),
	('01a2ac41-2c21-7358-b368-6f41c16d9c96', '01a2ac41-2c21-7350-9e07-9b139b653fd6', 'passkey_removed', 'ana@example.com', '01a2ac41-2b96-7123-aace-86c94757890a', 1, 2, '', 'sent', 1, NULL, '2026-12-25 10:11:22.01701+00', '2026-12-25 10:11:32.027978+00', '2026-12-28 10:11:22.01701+00', '2026-12-25 10:11:22.029477+00'),
	('01a2ac41-2c27-7288-9039-4befbfa05d0a', '01a2ac41-2c27-727b-8333-2c1f660ab6cf', 'passkey_added', 'ana@example.com', '01a2ac41-2b96-7123-aace-86c94757890a', 1, 2, '', 'sent', 1, NULL, '2026-12-25 10:11:22.021971+00', '2026-12-25 10:11:32.028606+00', '2026-12-28 10:11:22.021971+00', '2026-12-25 10:11:22.029852+00'),
	('01a2ac41-2c2e-7dde-b963-4f5a4c7aea84', '01a2ac41-2c2f-711e-8b31-6ee5c8d275b7', 'signup', 'undecided@example.com', '01a2ac41-2c2f-70ee-b85e-abefcfd9d945', 1, 2, '', 'sent', 1, NULL, '2026-12-25 10:11:22.030909+00', '2026-12-25 10:11:32.039296+00', '2026-12-26 10:11:22.030909+00', '2026-12-25 10:11:22.040556+00'),
	('01a2ac41-2c96-7eea-bdd8-1e0adbcef0d0', '01a2ac41-2c96-7ed7-8bb5-ebb84a7c8e23', 'api_key_created', 'ana@example.com', '01a2ac41-2b96-7123-aace-86c94757890a', 1, 2, '', 'sent', 1, NULL, '2026-12-25 10:11:22.134281+00', '2026-12-25 10:11:32.137916+00', '2026-12-28 10:11:22.134281+00', '2026-12-25 10:11:22.140332+00'),
	('01a2ac41-2c9e-75ab-a185-9a60e473250c', '01a2ac41-2c9e-759e-96df-4de42a987d6a', 'api_key_created', 'ana@example.com', '01a2ac41-2b96-7123-aace-86c94757890a', 1, 2, '', 'sent', 1, NULL, '2026-12-25 10:11:22.142097+00', '2026-12-25 10:11:32.147961+00', '2026-12-28 10:11:22.142097+00', '2026-12-25 10:11:22.149204+00'),
	('01a2ac41-2cad-786b-9cea-5b6b4995f6a5', '01a2ac41-2cad-7858-8fa8-bf9d6cc0d184', 'mfa_enabled', 'ana@example.com', '01a2ac41-2b96-7123-aace-86c94757890a', 3, 2, '', 'sent', 1, NULL, '2026-12-25 10:11:52.157501+00', '2026-12-25 10:13:02.16899+00', '2026-12-28 10:11:52.157501+00', '2026-12-25 10:12:52.170572+00'),
	('01a2ac41-2caf-7e71-81a0-d7d536a2e498', '01a2ac41-2caf-7e6a-a47d-93abb5a10898', 'recovery_codes_changed', 'ana@example.com', '01a2ac41-2b96-7123-aace-86c94757890a', 5, 2, '', 'sent', 1, NULL, '2026-12-25 10:12:22.159879+00', '2026-12-25 10:13:02.169559+00', '2026-12-28 10:12:22.159879+00', '2026-12-25 10:12:52.171726+00'),
	('01a2ac41-2ada-76c5-ba0f-ee790dda65dd', '01a2ac41-2ada-76ab-b49f-49c75eadb4bd', 'verify_email', 'flo@example.com', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', 1, 1, '', 'sent', 2, NULL, '2026-12-25 08:11:21.6904+00', '2026-12-25 10:13:02.196933+00', '2026-12-26 08:11:21.6904+00', '2026-12-25 10:12:52.201302+00');
INSERT INTO public.memberships VALUES
	('01a2ac41-2725-7cc2-a61a-9303b5d78420', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', 1, true, 'admin', NULL, NULL, 3, '2026-12-25 08:11:20.741822+00', '2026-12-25 08:11:20.741822+00'),
	('01a2ac41-2984-7145-86fd-a6c37a94e8df', '01a2ac41-2984-7144-b756-504cbefa02dc', 2, false, 'admin', NULL, NULL, 18, '2026-12-25 08:11:21.347646+00', '2026-12-25 08:11:21.462477+00'),
	('01a2ac41-2a1a-76ad-b76a-1b6c2a78c8d1', '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', 1, true, 'admin', NULL, NULL, 28, '2026-12-25 08:11:21.498428+00', '2026-12-25 08:11:21.498428+00'),
	('01a2ac41-2a8c-730f-bfa4-9143cf67af9a', '01a2ac41-2a8f-79e1-8827-b4e55c57721e', 1, true, 'admin', NULL, NULL, 36, '2026-12-25 08:11:21.614431+00', '2026-12-25 08:11:21.614431+00'),
	('01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', 1, true, 'admin', NULL, NULL, 41, '2026-12-25 08:11:21.6904+00', '2026-12-25 08:11:21.6904+00'),
	('01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2b96-7123-aace-86c94757890a', 1, true, 'admin', NULL, NULL, 61, '2026-12-25 10:11:21.878066+00', '2026-12-25 10:11:21.878066+00'),
	('01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2bca-7383-b9df-827acfffe5a9', 2, false, 'manager', NULL, NULL, 72, '2026-12-25 10:11:21.974011+00', '2026-12-25 10:11:21.981034+00'),
	('01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', 4, true, 'admin', NULL, 'employee-7', 67, '2026-12-25 10:11:21.921478+00', '2026-12-25 10:11:21.983686+00'),
	('01a2ac41-2c02-7c82-a405-0390e5abadcf', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', 1, true, 'admin', NULL, NULL, 81, '2026-12-25 10:11:21.986286+00', '2026-12-25 10:11:21.986286+00');
INSERT INTO public.orgs VALUES
	('01a2ac41-2725-7cc2-a61a-9303b5d78420', 1, 'Bolt', 'bolt', 'trial', '2027-01-08 08:11:20.741822+00', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', false, false, false, 1, '2026-12-25 08:11:20.741822+00', '2026-12-25 08:11:20.741822+00'),
	('01a2ac41-2984-7145-86fd-a6c37a94e8df', 2, NULL, NULL, 'trial', '2027-01-08 08:11:21.347646+00', '01a2ac41-2984-7144-b756-504cbefa02dc', false, false, true, 0, '2026-12-25 08:11:21.347646+00', '2026-12-25 08:11:21.462477+00'),
	('01a2ac41-2a1a-76ad-b76a-1b6c2a78c8d1', 1, 'Dial', 'dial', 'trial', '2027-01-08 08:11:21.498428+00', '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', false, false, false, 1, '2026-12-25 08:11:21.498428+00', '2026-12-25 08:11:21.498428+00'),
	('01a2ac41-2a8c-730f-bfa4-9143cf67af9a', 1, 'Edge', 'edge', 'trial', '2027-01-08 08:11:21.614431+00', '01a2ac41-2a8f-79e1-8827-b4e55c57721e', true, false, false, 1, '2026-12-25 08:11:21.614431+00', '2026-12-25 08:11:21.614431+00'),
	('01a2ac41-2ada-7638-ba22-f858f9c3cf7f', 4, 'Flow', 'flow', 'team', NULL, '01a2ac41-2ada-7637-88a0-6d17fa0767a1', false, false, false, 1, '2026-12-25 08:11:21.6904+00', '2026-12-25 08:11:21.705807+00'),
	('01a2ac41-2b96-7124-a7d9-78581fc2e0b0', 3, 'Café & Co', 'cafe-zurich', 'trial', '2027-01-08 10:11:21.878066+00', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', false, false, false, 2, '2026-12-25 10:11:21.878066+00', '2026-12-25 10:11:21.983686+00'),
	('01a2ac41-2c02-7c82-a405-0390e5abadcf', 1, 'Gust', 'gust', 'trial', '2027-01-08 10:11:21.986286+00', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', false, false, false, 1, '2026-12-25 10:11:21.986286+00', '2026-12-25 10:11:21.986286+00');
INSERT INTO public.passkeys VALUES
	('01a2ac41-2c27-724b-96d6-f3a2f2656ca2', 3, '01a2ac41-2b96-7123-aace-86c94757890a', 'Laptop', 't_NTUgIPRwyui2ylkdk9Ug', 'pAEBAycgBiFYIAN0WQhFv6J_tSOQg7qSysf7bhESgsrWoLM4LW-qJjJp', NULL, false, 1, '2026-12-25 10:11:22.021971+00', '2026-12-25 10:11:22.027043+00');
INSERT INTO public.private_records VALUES
	(1, 'email', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '\x008a5ed5f7d0d28da8eab51f06a2572e', '\x22626f406578616d706c652e636f6d22'),
	(2, 'org_name', '01a2ac41-2725-7cc2-a61a-9303b5d78420', '\x47682ca6772c4caa812360ff5b75fb11', '\x22426f6c7422'),
	(2, 'org_slug', '01a2ac41-2725-7cc2-a61a-9303b5d78420', '\x161807c515efd485dd336456c0b3b6a9', '\x22626f6c7422'),
	(6, 'profile', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '\xd08662bf3745fe6938b2e2da9f1904c8', '\x7b226e616d65223a22426f2042657267222c2266697273745f6e616d65223a22426f227d'),
	(8, 'email', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '\xd09923d82d1c13508a8dba3c6d29de2c', '\x22626f406578616d706c652e6f726722'),
	(11, 'password', '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '\xfb74d9b4b1e8d393042da52394839485', '\x22246172676f6e32696424763d3139246d3d31393435362c743d322c703d31247a73452f3049502b424657354e6c4d78686c2b366e51243235554d4a354a794e356f595446586d7167496a56737170593142357434395673647643696349634d434522'),
	(26, 'email', '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', '\x3d3c6529ff2ef357b97104fbcc3b39ec', '\x226469406578616d706c652e636f6d22'),
	(26, 'profile', '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', '\xe0c1c6a775a3d365b63857bd2a1014de', '\x7b226e616d65223a226469227d'),
	(27, 'org_name', '01a2ac41-2a1a-76ad-b76a-1b6c2a78c8d1', '\xe9583c69ce1e8f62f4d84b75cd44ea06', '\x224469616c22'),
	(27, 'org_slug', '01a2ac41-2a1a-76ad-b76a-1b6c2a78c8d1', '\x854142aea337ba8618fc1294c75639ad', '\x226469616c22'),
	(32, 'google', '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', '\x4fb30f0a9429c4092e2281522d732913', '\x223130303122'),
	(34, 'email', '01a2ac41-2a8f-79e1-8827-b4e55c57721e', '\x60ea2c5c291101463b039512ca5e4071', '\x226564406578616d706c652e636f6d22'),
	(34, 'profile', '01a2ac41-2a8f-79e1-8827-b4e55c57721e', '\x95a4d8f4ae39ffe186ab7b72ea971539', '\x7b226e616d65223a224564227d'),
	(35, 'org_name', '01a2ac41-2a8c-730f-bfa4-9143cf67af9a', '\x3e95cd0a69e057e6aefe1d514535dddd', '\x224564676522'),
	(35, 'org_slug', '01a2ac41-2a8c-730f-bfa4-9143cf67af9a', '\x28041fed7914a6301aba4e0a47da18c8', '\x226564676522'),
	(37, 'password', '01a2ac41-2a8f-79e1-8827-b4e55c57721e', '\x6b834f862a694505189b93f22f29f415', '\x22246172676f6e32696424763d3139246d3d31393435362c743d322c703d312476663652567778765374776a443054315844466c6e77243065626b58584b3041412b586c6d4c72494f47476f3446494f574e74492f75356a6365506e5a4639784d3022'),
	(39, 'email', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '\x489c73b14a5f3b29605b579d6421bfdb', '\x22666c6f406578616d706c652e636f6d22'),
	(39, 'profile', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '\x2bb91d5c400d20d402acdebec99391dc', '\x7b226e616d65223a22666c6f227d'),
	(39, 'password', '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '\xa17638a0211fef61bc7f702eace8dbe4', '\x22246172676f6e32696424763d3139246d3d31393435362c743d322c703d312475706d45666d784a68756259746939706e5573686477244b646f7176734c614753715573616c4e516c624e576956556d47744c624c6c357a735152566951584d6f4122'),
	(40, 'org_name', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '\x1f2f2aa6c9218b9ad2fe9c85e8602eb6', '\x22466c6f7722'),
	(40, 'org_slug', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', '\x06c093e92efb00c21ba303246af5a65c', '\x22666c6f7722'),
	(94, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x580eebdbcdd11b121ec5ece878cc73a7', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(95, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x783171582eaf59dadfc73b56c106da69', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(96, 'passkey/01a2ac41-2c27-724b-96d6-f3a2f2656ca2', '01a2ac41-2b96-7123-aace-86c94757890a', '\xff0616a1a2812d68c84d8d534f7585b6', '\x7b226e616d65223a224c6170746f70222c2263726564656e7469616c5f6964223a22745f4e5455674950527779756932796c6b646b395567222c227075626c69635f6b6579223a2270414542417963674269465949414e305751684676364a5f74534f51673771537973663762684553677372576f4c4d344c572d714a6a4a70227d'),
	(96, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\xe959fdb9a33b166503de96a4ffaff9eb', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(97, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x5fecf487a457c0491af8e1292d532cba', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(98, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\xb59af4de8b50a5e4f225e0f7452a35e5', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(99, 'email', '01a2ac41-2c2f-70ee-b85e-abefcfd9d945', '\x66f96e166ae41513016c355a23b3d8bd', '\x22756e64656369646564406578616d706c652e636f6d22'),
	(99, 'client', '01a2ac41-2c2f-70ee-b85e-abefcfd9d945', '\x7d8e0c0a4442669c7db7467cad5738cc', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(100, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x8add8ec2ccfe7f9994e3b7102220daed', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(101, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x8062a826a58482aabd082433aa82f781', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(102, 'api_key/01a2ac41-2c9d-7eab-bd14-46c88beafdf1', '01a2ac41-2b96-7123-aace-86c94757890a', '\xe8c313ae0b3bc3c3c7fb59ea1365d0c3', '\x7b226e616d65223a225265706f727473222c2268617368223a2237633934656536623465306330653064663933393236633937643434613632643162323138313164343834353761333664656361313230613663323561336639227d'),
	(102, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x80061d9659024e267d9eb4f38369be6e', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(107, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x5d59ea0859993f17dba76e5a9a834ba1', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(108, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\xa23ba25a7483cf43f10df0f5f4a149b6', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(109, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x505756ffeca0114ef25a9f23aad66bb9', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(110, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\xc97489d89f37ba3110b7568064653027', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(63, 'org_name', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '\x16df082ddce3aa6b150e8c39fb35d447', '\x22436166c3a9205c753030323620436f22'),
	(63, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x268f9c318e8c8e98a6dbc407c70fc49e', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(64, 'invitee', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '\xccd1ba6fa04b5a0582a963fbc13a3eb6', '\x7b22656d61696c223a22677573406578616d706c652e636f6d227d'),
	(64, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x47b46ff74da1ae5b4b9b3a93f294f914', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(74, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x9f27b06b34659074bcf2e7c4943b6981', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(75, 'member/01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '\x09d87eafac200660499bbbd1d5843991', '\x7b226c696e6b65645f656e746974795f6964223a22656d706c6f7965652d37227d'),
	(75, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\xaf660b43730809fab47c724541231c0e', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(76, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x47def98a00f599ec881eac57412994ce', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(78, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x6d72e57f5d20ca94a0450fddae02ac39', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(79, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x6a2fba8cf0fad223ee819baa68f7f0e3', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(80, 'org_name', '01a2ac41-2c02-7c82-a405-0390e5abadcf', '\xd685a59e0d4ae8e17d780eb316d502fe', '\x224775737422'),
	(80, 'org_slug', '01a2ac41-2c02-7c82-a405-0390e5abadcf', '\x77de4b610021a5a56f3ce204cab7a869', '\x226775737422'),
	(80, 'client', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '\xb04d7834ac442a725c12972d9b1dedb7', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(81, 'client', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '\x751066479ec906994e2faa678808e7d1', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(82, 'client', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '\xf07a7eb3327a3f1db632edf6d0d84f5b', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(83, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\xe7cf8350a5fa894419f0b518a129f1b9', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(84, 'invitee', '01a2ac41-2c07-7e94-9705-3a302e6328f9', '\xbd978a35839b4ce694e27712439153fd', '\x7b22656d61696c223a22696461406578616d706c652e636f6d222c226e616d65223a22496461227d'),
	(84, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\xc773d4532c945007fe5e4cec601a42ee', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(85, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\xabe593fe2594817d5b4fbfd295be5a82', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(87, 'invitee', '01a2ac41-2c10-7f13-82b6-ec92a5e1f948', '\xf7eb530f7cba2e40e893e9056d1991f2', '\x7b22656d61696c223a226a6f406578616d706c652e636f6d222c226465706172746d656e74223a224f7073227d'),
	(87, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x42efb75bd70444d4793cf0943417ff76', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(88, 'client', '00000000-0000-0000-0000-000000000000', '\x623a5d7aa19471efd4a36957dfda4f72', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(89, 'client', '00000000-0000-0000-0000-000000000000', '\x93e64616ea9dbb5d143520e28ee842cd', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(90, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x44f5358c7443b4f753550d774234c501', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(91, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x6e58771676a26db85bdd2117e3de9948', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(92, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x892f0f1e70e3037cbceea674bc80ef66', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(93, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\xc15aee461e0f55b8879bf5c3e177cb23', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(103, 'totp', '01a2ac41-2b96-7123-aace-86c94757890a', '\x6046671a0e48e328ae52983a451f838b', '\x2276312e6637666661306366393466632e475478694947455278735f554e6b3955384e4e307653524a3751594c4a516563436a6d476b6e5476362d33685175554a717845305678726759427755754b466c50573272554a6d70327251316a505733507670743257675877456a336d35464822'),
	(103, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x64a2a69c357b5466bff2960f626d6a7a', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(104, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x53ebf1aa6a2e486f4bab12f1891b84a0', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(105, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\xe749527cb334a1c49436f0f9eaf7b4c1', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(106, 'recovery', '01a2ac41-2b96-7123-aace-86c94757890a', '\x42f694db2f2439bcd5a5b0106e048681', '\x5b2237363437356239386135356239386665306230613366323138356164396135323061343562333238313566303763616138383536353433313639646362653038222c2236336463323339633433643466363035393562323964636130303033656464316530616565346336383233343136346262633566636630316134333030663562222c2234643732303635656237626330623433643638616233356535626364313464346431393038393965313837616461313330346461396330366538376265336231222c2235623564316664313165383661623361383236306435613666333164623034353230623534646165373731363237316562626664663934383734366230386130222c2236393335623738353233636137366264333439363234663536393361636464633166353262316463623563383662376636346538656462343766383032636165222c2237393661363433383133666138326565386232343431636334316236626165353731373038353161353366303633363238623533303436313734353334623166222c2236616537363362633834663339643531636161356633353964386230653132653863306533393738656232363761363031303233343837363266343162343234222c2237386538386531303462643366376561613262663838626264633262303331393263346237643130353363356566643535613663353930323036363436656138222c2233623362636431313761626631623465323062316563376136613032623334663237343632386263626535646362623663363961653566613761376135333737222c2263323663373232383561346463623363376538363861303961386433356631373962336662376636353161633065663734613735393033313137333961363233225d'),
	(106, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x2b98ad46402ae92e01ec555cb2efa974', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(59, 'email', '01a2ac41-2b96-7123-aace-86c94757890a', '\x24f823111d2cc4c10cd7fb8f6903b430', '\x22616e61406578616d706c652e636f6d22'),
	(59, 'profile', '01a2ac41-2b96-7123-aace-86c94757890a', '\x21aa3f136ca77c71f7dc05d31132e07d', '\x7b226e616d65223a22616e61227d'),
	(59, 'password', '01a2ac41-2b96-7123-aace-86c94757890a', '\x88b03af3c54655923591af0c6900de86', '\x22246172676f6e32696424763d3139246d3d31393435362c743d322c703d3124466c4447455456446156614a2f434c696f6c4c7662412452533936325439625536466c7a656655494f333676327261423968446a76676e6278385351736e56666d6322'),
	(59, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x9fa1b70b1c7b7a38ab70cc1baf99c75d', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(60, 'org_slug', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', '\x82b8557f3a4ae9384ddd95a062f35f08', '\x22636166652d7a757269636822'),
	(60, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x70878d1030d67dc0a55807afa7da4de0', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(61, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\xf9d5b24b36173ae9430cca8a0aacbfae', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(62, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\x8464db2fb1f6ec92ef2481c61c080ae7', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(65, 'email', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '\x6808fe937fdc703552e3227a33443383', '\x22677573406578616d706c652e636f6d22'),
	(65, 'profile', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '\xa67592d10ab94b1debc891480ca8a7b1', '\x7b226e616d65223a22477573227d'),
	(65, 'password', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '\xd361327f99683c7170b7950bf0ad0964', '\x22246172676f6e32696424763d3139246d3d31393435362c743d322c703d3124586342524b56674d326171356258323579722f6c3041244c5a58694b4234446e6f576435486f63367a4a74635a4f51594f544a4a63793572546f6c332b4f6773505522'),
	(65, 'client', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '\x118f8ed7d3470207cede99e77b2d5d01', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(66, 'client', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '\x078136b7dc4e0c44d79e7c539d391bbf', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(67, 'client', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '\x62b0730bae61446ff6c1724f7b183ff0', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(68, 'client', '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '\x7f74aac3c67da35f21b0f7648c092094', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(69, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\xc1ac599264eafcd2c3e47821432a1e54', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d'),
	(86, 'client', '01a2ac41-2b96-7123-aace-86c94757890a', '\xaa2270693263c7385ccd512cfdfdf792', '\x7b226970223a223132372e302e302e31222c22757365725f6167656e74223a22476f2d687474702d636c69656e742f312e31227d');
INSERT INTO public.relay_state VALUES
	(true, '538d1fb2-48c2-410c-9fdf-3305fdd2c54c', '2026-12-25 08:11:25.693777+00', 110, '\xc89d760ea26cfe5df079015134edb54b58c5cd8167bf868721435e4e715f8d0a', 110);
INSERT INTO public.schema_migrations VALUES
	(1, 0, true, '2026-12-25 08:11:20.638017'),
	(2, 1, true, '2026-12-25 08:11:20.64069');
INSERT INTO public.sessions VALUES
	('01a2ac41-272b-7a37-a74a-bda203d375c4', 1, '01a2ac41-2725-7cc0-82bb-9ea394e52fb5', '01a2ac41-2725-7cc2-a61a-9303b5d78420', 'body', 'pwd', '2026-12-25 08:11:20.741822+00', 1, 1, 4, '2026-12-25 08:11:20.741822+00', '2027-01-24 08:11:20.741822+00'),
	('01a2ac41-2984-77c4-8831-32393555da73', 1, '01a2ac41-2984-7144-b756-504cbefa02dc', '01a2ac41-2984-7145-86fd-a6c37a94e8df', 'split', 'pwd', '2026-12-25 08:11:21.347646+00', 1, 1, 19, '2026-12-25 08:11:21.347646+00', '2027-01-24 08:11:21.347646+00'),
	('01a2ac41-29f0-705d-8ad5-97bb0cce3397', 1, '01a2ac41-2984-7144-b756-504cbefa02dc', '01a2ac41-2984-7145-86fd-a6c37a94e8df', 'split', 'email', '2026-12-25 08:11:21.453922+00', 2, 1, 21, '2026-12-25 08:11:21.453922+00', '2027-01-24 08:11:21.453922+00'),
	('01a2ac41-2a1b-7333-be21-66402180b351', 1, '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', '01a2ac41-2a1a-76ad-b76a-1b6c2a78c8d1', 'body', 'pwd', '2026-12-25 08:11:21.498428+00', 1, 1, 29, '2026-12-25 08:11:21.498428+00', '2027-01-24 08:11:21.498428+00'),
	('01a2ac41-2a87-7c9a-9f6f-342738e6ee17', 1, '01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', '01a2ac41-2a1a-76ad-b76a-1b6c2a78c8d1', 'split', 'google', '2026-12-25 08:11:21.606251+00', 4, 1, 33, '2026-12-25 08:11:21.606251+00', '2027-01-24 08:11:21.606251+00'),
	('01a2ac41-2abc-7bff-a0d9-cc2b9a271399', 1, '01a2ac41-2a8f-79e1-8827-b4e55c57721e', '01a2ac41-2a8c-730f-bfa4-9143cf67af9a', 'body', 'pwd', '2026-12-25 08:11:21.659691+00', 2, 1, 38, '2026-12-25 08:11:21.659691+00', '2027-01-24 08:11:21.659691+00'),
	('01a2ac41-2adb-71d4-a3e5-d075517081d9', 1, '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', 'body', 'pwd', '2026-12-25 08:11:21.6904+00', 1, 1, 42, '2026-12-25 08:11:21.6904+00', '2027-01-24 08:11:21.6904+00'),
	('01a2ac41-2b16-7982-9d2e-cb96f459888c', 1, '01a2ac41-2ada-7637-88a0-6d17fa0767a1', '01a2ac41-2ada-7638-ba22-f858f9c3cf7f', 'body', 'pwd', '2026-12-25 08:11:21.748971+00', 5, 1, 52, '2026-12-25 08:11:21.748971+00', '2027-01-24 08:11:21.748971+00'),
	('01a2ac41-2b96-7bc1-a424-4fb3eb1ad7dd', 1, '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', 'body', 'pwd', '2026-12-25 10:11:21.878066+00', 1, 2, 62, '2026-12-25 10:11:21.878066+00', '2027-01-24 10:11:21.878066+00'),
	('01a2ac41-2bf6-7c16-8320-12af1cda9d3a', 1, '01a2ac41-2bca-7383-b9df-827acfffe5a9', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', 'body', 'pwd', '2026-12-25 10:11:21.974011+00', 1, 2, 73, '2026-12-25 10:11:21.974011+00', '2027-01-24 10:11:21.974011+00'),
	('01a2ac41-2bc2-7be5-a8bf-e0e1de54ecdf', 2, '01a2ac41-2ba0-754c-b978-28b72d3c8d2c', '01a2ac41-2c02-7c82-a405-0390e5abadcf', 'body', 'pwd', '2026-12-25 10:11:21.921478+00', 1, 2, 68, '2026-12-25 10:11:21.921478+00', '2027-01-24 10:11:21.921478+00'),
	('01a2ac41-2c1e-78e9-9628-a015fc523372', 1, '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', 'split', 'hwk user mfa', '2026-12-25 10:11:22.013362+00', 1, 2, 93, '2026-12-25 10:11:22.013362+00', '2027-01-24 10:11:22.013362+00'),
	('01a2ac41-2c2c-7a29-a674-daae6dbaba29', 1, '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', 'split', 'hwk user mfa', '2026-12-25 10:11:22.027043+00', 1, 2, 98, '2026-12-25 10:11:22.027043+00', '2027-01-24 10:11:22.027043+00'),
	('01a2ac41-2cd0-7986-a040-186f363f72ce', 1, '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', 'split', 'pwd otp mfa', '2026-12-25 10:12:52.191895+00', 6, 2, 108, '2026-12-25 10:12:52.191895+00', '2027-01-24 10:12:52.191895+00'),
	('01a2ac41-2cec-7762-89e2-1b5999b42764', 1, '01a2ac41-2b96-7123-aace-86c94757890a', '01a2ac41-2b96-7124-a7d9-78581fc2e0b0', 'split', 'pwd otp mfa', '2026-12-25 10:12:52.219929+00', 7, 2, 110, '2026-12-25 10:12:52.219929+00', '2027-01-24 10:12:52.219929+00');
INSERT INTO public.signing_keys VALUES
	('fb7cae26-25d8-423a-b1fb-a9e698b0f020', 'v1.f7ffa0cf94fc.Y2PtCrpdwRvnojLVGB7iSGpmTUMLCDxeENC_vu32ocX5YLOO-JSL1GwyczRGajgziVw24LndtxClGlGexElsZPvG5FOGsfRp', '2026-12-25 08:11:20.677435+00', '2026-12-25 08:11:21.710948+00', false),
	('6a232f8d-5cc3-411f-a90b-7d4ef6dc0fa4', 'v1.f7ffa0cf94fc.9cVa3yXFngQaH0i6U9avjrIcQPIJ4WgvykeX83dkBSMxSiv4XZYtyWdjCyHzwL8mIM9tAv4n9pC4iZJnH17kMvgv9AZmr4Bi', '2026-12-25 08:11:21.710948+00', NULL, false);
INSERT INTO public.signups VALUES
	('01a2ac41-2c2f-70ee-b85e-abefcfd9d945', 1, 'undecided@example.com', NULL, '2026-12-26 10:11:22.030909+00');
INSERT INTO public.users VALUES
	('01a2ac41-2ada-7637-88a0-6d17fa0767a1', 9, 'flo@example.com', false, 'flo@example.com', NULL, 'flo', NULL, NULL, NULL, 'PASSWORD', false, false, false, '$argon2id$v=19$m=19456,t=2,p=1$upmEfmxJhubYti9pnUshdw$KdoqvsLaGSqUsalNQlbNWiVUmGtLbLl5zsQRViQXMoA', NULL, NULL, false, 0, NULL, 0, 0, NULL, 0, 7, '01a2ac41-2b16-7982-9d2e-cb96f459888c', '2026-12-25 08:11:21.6904+00', '2026-12-25 08:11:21.793697+00', '2026-12-25 08:11:21.748971+00'),
	('01a2ac41-2ba0-754c-b978-28b72d3c8d2c', 1, 'gus@example.com', true, 'gus@example.com', NULL, 'Gus', NULL, NULL, NULL, 'PASSWORD', false, false, false, '$argon2id$v=19$m=19456,t=2,p=1$XcBRKVgM2aq5bX25yr/l0A$LZXiKB4DnoWd5Hoc6zJtcZOQYOTJJcy5rTol3+OgsPU', NULL, NULL, false, 0, NULL, 0, 0, NULL, 0, 0, NULL, '2026-12-25 10:11:21.921478+00', '2026-12-25 10:11:21.921478+00', '2026-12-25 10:11:21.921478+00'),
	('01a2ac41-2725-7cc0-82bb-9ea394e52fb5', 7, 'bo@example.org', true, 'bo@example.com bo@example.org', NULL, 'Bo Berg', 'Bo', NULL, NULL, 'PASSWORD', false, false, false, '$argon2id$v=19$m=19456,t=2,p=1$zsE/0IP+BFW5NlMxhl+6nQ$25UMJ5JyN5oYTFXmqgIjVsqpY1B5t49VsdvCicIcMCE', NULL, NULL, false, 0, NULL, 0, 7, NULL, 4, 7, NULL, '2026-12-25 08:11:20.741822+00', '2026-12-25 08:11:21.190793+00', '2026-12-25 08:11:21.214888+00'),
	('01a2ac41-2b96-7123-aace-86c94757890a', 7, 'ana@example.com', false, 'ana@example.com', NULL, 'ana', NULL, NULL, NULL, 'PASSWORD', false, false, false, '$argon2id$v=19$m=19456,t=2,p=1$FlDGETVDaVaJ/CLiolLvbA$RS962T9bU6FlzefUIO36v2raB9hDjvgnbx8SQsnVfmc', NULL, 'v1.f7ffa0cf94fc.GTxiIGERxs_UNk9U8NN0vSRJ7QYLJQecCjmGknTv6-3hQuUJqxE0VxrgYBwUuKFlPW2rUJmp2rQ1jPW3Pvpt2WgXwEj3m5FH', true, 59939785, '76475b98a55b98fe0b0a3f2185ad9a520a45b32815f07caa8856543169dcbe08 63dc239c43d4f60595b29dca0003edd1e0aee4c68234164bbc5fcf01a4300f5b 4d72065eb7bc0b43d68ab35e5bcd14d4d190899e187ada1304da9c06e87be3b1 5b5d1fd11e86ab3a8260d5a6f31db04520b54dae7716271ebbfdf948746b08a0 6935b78523ca76bd349624f5693acddc1f52b1dcb5c86b7f64e8edb47f802cae 796a643813fa82ee8b2441cc41b6bae57170851a53f063628b53046174534b1f 6ae763bc84f39d51caa5f359d8b0e12e8c0e3978eb267a60102348762f41b424 78e88e104bd3f7eaa2bf88bbdc2b03192c4b7d1053c5efd55a6c590206646ea8 3b3bcd117abf1b4e20b1ec7a6a02b34f274628bcbe5dcbb6c69ae5fa7a7a5377 c26c72285a4dcb3c7e868a09a8d35f179b3fb7f651ac0ef74a7590311739a623', 1, 0, NULL, 0, 3, '01a2ac41-2b96-7bc1-a424-4fb3eb1ad7dd', '2026-12-25 10:11:21.878066+00', '2026-12-25 10:11:52.157501+00', '2026-12-25 10:12:52.219929+00'),
	('01a2ac41-2bca-7383-b9df-827acfffe5a9', 3, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, false, true, NULL, NULL, NULL, false, 0, NULL, 0, 0, NULL, 0, 0, NULL, '2026-12-25 10:11:21.974011+00', '2026-12-25 10:11:22.002051+00', NULL),
	('01a2ac41-2984-7144-b756-504cbefa02dc', 3, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, false, true, NULL, NULL, NULL, false, 0, NULL, 0, 0, NULL, 0, 0, NULL, '2026-12-25 08:11:21.347646+00', '2026-12-25 08:11:21.462477+00', NULL),
	('01a2ac41-2a1a-76ac-86dc-75e3ae45dd7f', 4, 'di@example.com', true, 'di@example.com', NULL, 'di', NULL, NULL, NULL, 'PASSWORD', false, false, false, NULL, '1001', NULL, false, 0, NULL, 0, 3, NULL, 0, 3, NULL, '2026-12-25 08:11:21.498428+00', '2026-12-25 08:11:21.606251+00', '2026-12-25 08:11:21.606251+00'),
	('01a2ac41-2a8f-79e1-8827-b4e55c57721e', 2, 'ed@example.com', false, 'ed@example.com', NULL, 'Ed', NULL, NULL, NULL, 'PASSWORD', true, false, false, '$argon2id$v=19$m=19456,t=2,p=1$vf6RVwxvStwjD0T1XDFlnw$0ebkXXK0AA+XlmLrIOGGo4FIOWNtI/u5jcePnZF9xM0', NULL, NULL, false, 0, NULL, 0, 0, NULL, 0, 0, NULL, '2026-12-25 08:11:21.614431+00', '2026-12-25 08:11:21.614431+00', '2026-12-25 08:11:21.659691+00');
SELECT pg_catalog.setval('public.schema_migrations_id_seq', 2, true);
ALTER TABLE ONLY public.api_key_uses
    ADD CONSTRAINT api_key_uses_pkey PRIMARY KEY (key_id);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.claims
    ADD CONSTRAINT claims_pkey PRIMARY KEY (kind, value);
ALTER TABLE ONLY public.counters
    ADD CONSTRAINT counters_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_stream_stream_version_key UNIQUE (stream, stream_version);
ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_pkey PRIMARY KEY (id);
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
CREATE INDEX mail_deliveries_by_event ON public.mail_deliveries USING btree (event_id) WHERE (status = 'pending'::text);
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
CREATE INDEX signups_by_completer ON public.signups USING btree (completed_by) WHERE (completed_by IS NOT NULL);
CREATE INDEX signups_by_email ON public.signups USING btree (email);
CREATE INDEX signups_by_expiry ON public.signups USING btree (expires_at);
CREATE INDEX users_by_age ON public.users USING btree (created_at, id) WHERE (NOT erased);
CREATE INDEX users_by_email ON public.users USING btree (email);
CREATE INDEX users_by_google_sub ON public.users USING btree (google_sub) WHERE (google_sub IS NOT NULL);
CREATE INDEX users_by_imported_email ON public.users USING btree (split_part(held_emails, ' '::text, 1)) WHERE (imported AND (held_emails <> email));
CREATE INDEX users_deactivated ON public.users USING btree (id) WHERE deactivated;
CREATE TRIGGER events_are_append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.events FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_rewriting_history();
