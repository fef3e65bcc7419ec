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

CREATE SCHEMA pgboss;

CREATE TYPE pgboss.job_state AS ENUM (
    'created',
    'retry',
    'active',
    'completed',
    'cancelled',
    'failed'
);

CREATE TYPE public."ClaimMode" AS ENUM (
    'sync',
    'once'
);

CREATE TYPE public."ClaimSource" AS ENUM (
    'id_token',
    'userinfo'
);

CREATE FUNCTION pgboss.create_queue(queue_name text, options json) RETURNS void
    LANGUAGE plpgsql
    AS $_$
    DECLARE
      table_name varchar := 'j' || encode(sha224(queue_name::bytea), 'hex');
      queue_created_on timestamptz;
    BEGIN

      WITH q as (
      INSERT INTO pgboss.queue (
        name,
        policy,
        retry_limit,
        retry_delay,
        retry_backoff,
        expire_seconds,
        retention_minutes,
        dead_letter,
        partition_name
      )
      VALUES (
        queue_name,
        options->>'policy',
        (options->>'retryLimit')::int,
        (options->>'retryDelay')::int,
        (options->>'retryBackoff')::bool,
        (options->>'expireInSeconds')::int,
        (options->>'retentionMinutes')::int,
        options->>'deadLetter',
        table_name
      )
      ON CONFLICT DO NOTHING
      RETURNING created_on
      )
      SELECT created_on into queue_created_on from q;

      IF queue_created_on IS NULL THEN
        RETURN;
      END IF;

      EXECUTE format('CREATE TABLE pgboss.%I (LIKE pgboss.job INCLUDING DEFAULTS)', table_name);

      EXECUTE format('ALTER TABLE pgboss.%1$I ADD PRIMARY KEY (name, id)', table_name);
      EXECUTE format('ALTER TABLE pgboss.%1$I ADD CONSTRAINT q_fkey FOREIGN KEY (name) REFERENCES pgboss.queue (name) ON DELETE RESTRICT DEFERRABLE INITIALLY DEFERRED', table_name);
      EXECUTE format('ALTER TABLE pgboss.%1$I ADD CONSTRAINT dlq_fkey FOREIGN KEY (dead_letter) REFERENCES pgboss.queue (name) ON DELETE RESTRICT DEFERRABLE INITIALLY DEFERRED', table_name);
      EXECUTE format('CREATE UNIQUE INDEX %1$s_i1 ON pgboss.%1$I (name, COALESCE(singleton_key, '''')) WHERE state = ''created'' AND policy = ''short''', table_name);
      EXECUTE format('CREATE UNIQUE INDEX %1$s_i2 ON pgboss.%1$I (name, COALESCE(singleton_key, '''')) WHERE state = ''active'' AND policy = ''singleton''', table_name);
      EXECUTE format('CREATE UNIQUE INDEX %1$s_i3 ON pgboss.%1$I (name, state, COALESCE(singleton_key, '''')) WHERE state <= ''active'' AND policy = ''stately''', table_name);
      EXECUTE format('CREATE UNIQUE INDEX %1$s_i4 ON pgboss.%1$I (name, singleton_on, COALESCE(singleton_key, '''')) WHERE state <> ''cancelled'' AND singleton_on IS NOT NULL', table_name);
      EXECUTE format('CREATE INDEX %1$s_i5 ON pgboss.%1$I (name, start_after) INCLUDE (priority, created_on, id) WHERE state < ''active''', table_name);

      EXECUTE format('ALTER TABLE pgboss.%I ADD CONSTRAINT cjc CHECK (name=%L)', table_name, queue_name);
      EXECUTE format('ALTER TABLE pgboss.job ATTACH PARTITION pgboss.%I FOR VALUES IN (%L)', table_name, queue_name);
    END;
    $_$;

CREATE FUNCTION pgboss.delete_queue(queue_name text) RETURNS void
    LANGUAGE plpgsql
    AS $$
    DECLARE
      table_name varchar;
    BEGIN
      WITH deleted as (
        DELETE FROM pgboss.queue
        WHERE name = queue_name
        RETURNING partition_name
      )
      SELECT partition_name from deleted INTO table_name;

      EXECUTE format('DROP TABLE IF EXISTS pgboss.%I', table_name);
    END;
    $$;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE pgboss.archive (
    id uuid NOT NULL,
    name text NOT NULL,
    priority integer NOT NULL,
    data jsonb,
    state pgboss.job_state NOT NULL,
    retry_limit integer NOT NULL,
    retry_count integer NOT NULL,
    retry_delay integer NOT NULL,
    retry_backoff boolean NOT NULL,
    start_after timestamp with time zone NOT NULL,
    started_on timestamp with time zone,
    singleton_key text,
    singleton_on timestamp without time zone,
    expire_in interval NOT NULL,
    created_on timestamp with time zone NOT NULL,
    completed_on timestamp with time zone,
    keep_until timestamp with time zone NOT NULL,
    output jsonb,
    dead_letter text,
    policy text,
    archived_on timestamp with time zone DEFAULT now() NOT NULL
);

CREATE TABLE pgboss.job (
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    name text NOT NULL,
    priority integer DEFAULT 0 NOT NULL,
    data jsonb,
    state pgboss.job_state DEFAULT 'created'::pgboss.job_state NOT NULL,
    retry_limit integer DEFAULT 2 NOT NULL,
    retry_count integer DEFAULT 0 NOT NULL,
    retry_delay integer DEFAULT 0 NOT NULL,
    retry_backoff boolean DEFAULT false NOT NULL,
    start_after timestamp with time zone DEFAULT now() NOT NULL,
    started_on timestamp with time zone,
    singleton_key text,
    singleton_on timestamp without time zone,
    expire_in interval DEFAULT '00:15:00'::interval NOT NULL,
    created_on timestamp with time zone DEFAULT now() NOT NULL,
    completed_on timestamp with time zone,
    keep_until timestamp with time zone DEFAULT (now() + '14 days'::interval) NOT NULL,
    output jsonb,
    dead_letter text,
    policy text
)
PARTITION BY LIST (name);

CREATE TABLE pgboss.jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b (
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    name text NOT NULL,
    priority integer DEFAULT 0 NOT NULL,
    data jsonb,
    state pgboss.job_state DEFAULT 'created'::pgboss.job_state NOT NULL,
    retry_limit integer DEFAULT 2 NOT NULL,
    retry_count integer DEFAULT 0 NOT NULL,
    retry_delay integer DEFAULT 0 NOT NULL,
    retry_backoff boolean DEFAULT false NOT NULL,
    start_after timestamp with time zone DEFAULT now() NOT NULL,
    started_on timestamp with time zone,
    singleton_key text,
    singleton_on timestamp without time zone,
    expire_in interval DEFAULT '00:15:00'::interval NOT NULL,
    created_on timestamp with time zone DEFAULT now() NOT NULL,
    completed_on timestamp with time zone,
    keep_until timestamp with time zone DEFAULT (now() + '14 days'::interval) NOT NULL,
    output jsonb,
    dead_letter text,
    policy text,
    CONSTRAINT cjc CHECK ((name = 'collect-followers'::text))
);

CREATE TABLE pgboss.queue (
    name text NOT NULL,
    policy text,
    retry_limit integer,
    retry_delay integer,
    retry_backoff boolean,
    expire_seconds integer,
    retention_minutes integer,
    dead_letter text,
    partition_name text,
    created_on timestamp with time zone DEFAULT now() NOT NULL,
    updated_on timestamp with time zone DEFAULT now() NOT NULL
);

CREATE TABLE pgboss.schedule (
    name text NOT NULL,
    cron text NOT NULL,
    timezone text,
    data jsonb,
    options jsonb,
    created_on timestamp with time zone DEFAULT now() NOT NULL,
    updated_on timestamp with time zone DEFAULT now() NOT NULL
);

CREATE TABLE pgboss.subscription (
    event text NOT NULL,
    name text NOT NULL,
    created_on timestamp with time zone DEFAULT now() NOT NULL,
    updated_on timestamp with time zone DEFAULT now() NOT NULL
);

CREATE TABLE pgboss.version (
    version integer NOT NULL,
    maintained_on timestamp with time zone,
    cron_on timestamp with time zone,
    monitored_on timestamp with time zone
);

CREATE TABLE public."Account" (
    id text NOT NULL,
    "userId" text NOT NULL,
    type text NOT NULL,
    provider text NOT NULL,
    "providerAccountId" text NOT NULL,
    issuer text NOT NULL,
    label text,
    picture text,
    "createdAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "claimsReadAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    access_token text,
    refresh_token text,
    id_token text,
    expires_at bigint,
    token_type text,
    scope text,
    session_state text,
    "tokenIssuedAt" timestamp(3) with time zone,
    "keepAliveAt" timestamp(3) with time zone,
    "deadAt" timestamp(3) with time zone,
    generation integer DEFAULT 0 NOT NULL,
    "leaseUntil" timestamp(3) with time zone,
    "retryAt" timestamp(3) with time zone,
    failures integer DEFAULT 0 NOT NULL
);

CREATE TABLE public."AccountClaim" (
    "accountId" text NOT NULL,
    name text NOT NULL,
    value jsonb NOT NULL,
    mode public."ClaimMode" NOT NULL,
    source public."ClaimSource" NOT NULL,
    "updatedAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);

CREATE TABLE public."Attempt" (
    id text NOT NULL,
    "browserHash" text NOT NULL,
    "stateHash" text,
    "userId" text,
    data text NOT NULL,
    "expiresAt" timestamp(3) with time zone NOT NULL
);

CREATE TABLE public."AuditEvent" (
    id bigint NOT NULL,
    at timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    type text NOT NULL,
    "userId" text,
    actor text,
    method text,
    ip text,
    details jsonb
);

CREATE SEQUENCE public."AuditEvent_id_seq"
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public."AuditEvent_id_seq" OWNED BY public."AuditEvent".id;

CREATE TABLE public."Authenticator" (
    "credentialID" text NOT NULL,
    "userId" text NOT NULL,
    "providerAccountId" text NOT NULL,
    "credentialPublicKey" text NOT NULL,
    counter bigint NOT NULL,
    "credentialDeviceType" text NOT NULL,
    "credentialBackedUp" boolean NOT NULL,
    transports text,
    name text,
    "createdAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "lastUsedAt" timestamp(3) with time zone
);

CREATE TABLE public."AuthenticatorApp" (
    "userId" text NOT NULL,
    secret text NOT NULL,
    "recoveryKey" text,
    "confirmedAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "lastStep" integer DEFAULT 0 NOT NULL
);

CREATE TABLE public."Code" (
    holder text NOT NULL,
    hash text NOT NULL,
    "expiresAt" timestamp(3) with time zone NOT NULL
);

CREATE TABLE public."DailyFigure" (
    "userId" text NOT NULL,
    day date NOT NULL,
    value integer NOT NULL
);

CREATE TABLE public."ImportedUser" (
    source text NOT NULL,
    "userId" text NOT NULL,
    parts text[]
);

CREATE TABLE public."JobCursor" (
    job text NOT NULL,
    walk text NOT NULL,
    "accountId" text NOT NULL
);

CREATE TABLE public."JobSchedule" (
    job text NOT NULL,
    "firedAt" timestamp(3) with time zone NOT NULL
);

CREATE TABLE public."OneTime" (
    hash text NOT NULL,
    "expiresAt" timestamp(3) with time zone NOT NULL
);

CREATE TABLE public."Password" (
    "userId" text NOT NULL,
    hash text NOT NULL,
    "updatedAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);

CREATE TABLE public."RateLimit" (
    key character varying(255) NOT NULL,
    points integer DEFAULT 0 NOT NULL,
    expire bigint
);

CREATE TABLE public."RecoveryCode" (
    id text NOT NULL,
    "userId" text NOT NULL,
    hash text NOT NULL
);

CREATE TABLE public."RememberedBrowser" (
    "tokenHash" text NOT NULL,
    "userId" text NOT NULL,
    "expiresAt" timestamp(3) with time zone NOT NULL
);

CREATE TABLE public."Revocation" (
    id text NOT NULL,
    provider text NOT NULL,
    issuer text NOT NULL,
    subject text NOT NULL,
    tokens text NOT NULL,
    failures integer DEFAULT 0 NOT NULL,
    "retryAt" timestamp(3) with time zone NOT NULL,
    "createdAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);

CREATE TABLE public."Session" (
    id text NOT NULL,
    "tokenHash" text NOT NULL,
    "userId" text NOT NULL,
    provider text NOT NULL,
    "accountId" text,
    "providerSessionId" text,
    claims text,
    persistent boolean NOT NULL,
    "pendingEmail" text,
    ip text,
    "userAgent" text,
    "createdAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "authenticatedAt" timestamp(3) with time zone NOT NULL,
    "lastSeenAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "expiresAt" timestamp(3) with time zone NOT NULL
);

CREATE TABLE public."SigningKey" (
    id text NOT NULL,
    "publicJwk" jsonb NOT NULL,
    "privateKey" text NOT NULL,
    "signsFrom" timestamp(3) with time zone NOT NULL
);

CREATE TABLE public."Streak" (
    key text NOT NULL,
    failures integer NOT NULL,
    "pausedUntil" timestamp(3) with time zone,
    "updatedAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);

CREATE TABLE public."User" (
    id text NOT NULL,
    name text,
    email text,
    "emailVerified" timestamp(3) with time zone,
    image text,
    "imageChosen" boolean DEFAULT false NOT NULL,
    "givenName" text,
    "familyName" text,
    "userName" text,
    "emailHint" text,
    roles text[] DEFAULT ARRAY[]::text[],
    "lockedUntil" timestamp(3) with time zone,
    "createdAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);

CREATE TABLE public."UserClaim" (
    "userId" text NOT NULL,
    name text NOT NULL,
    value jsonb NOT NULL,
    "updatedAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);

CREATE TABLE public._prisma_migrations (
    id character varying(36) NOT NULL,
    checksum character varying(64) NOT NULL,
    finished_at timestamp with time zone,
    migration_name character varying(255) NOT NULL,
    logs text,
    rolled_back_at timestamp with time zone,
    started_at timestamp with time zone DEFAULT now() NOT NULL,
    applied_steps_count integer DEFAULT 0 NOT NULL
);

ALTER TABLE ONLY pgboss.job ATTACH PARTITION pgboss.jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b FOR VALUES IN ('collect-followers');

ALTER TABLE ONLY public."AuditEvent" ALTER COLUMN id SET DEFAULT nextval('public."AuditEvent_id_seq"'::regclass);

INSERT INTO pgboss.jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b (id, name, priority, data, state, retry_limit, retry_count, retry_delay, retry_backoff, start_after, started_on, singleton_key, singleton_on, expire_in, created_on, completed_on, keep_until, output, dead_letter, policy) VALUES ('cacf7a32-0fec-4cb5-b726-dad791601c0b', 'collect-followers', 0, '{}', 'created', 3, 0, 30, true, '2026-12-25 10:52:26.201696+00', NULL, NULL, NULL, '00:15:00', '2026-12-25 10:52:26.201696+00', NULL, '2027-01-08 10:52:26.201696+00', NULL, NULL, 'stately');

INSERT INTO pgboss.queue (name, policy, retry_limit, retry_delay, retry_backoff, expire_seconds, retention_minutes, dead_letter, partition_name, created_on, updated_on) VALUES ('collect-followers', 'stately', NULL, NULL, NULL, NULL, NULL, NULL, 'jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b', '2026-12-25 10:52:26.177445+00', '2026-12-25 10:52:26.177445+00');

INSERT INTO pgboss.version (version, maintained_on, cron_on, monitored_on) VALUES (24, NULL, NULL, NULL);

INSERT INTO public."Account" (id, "userId", type, provider, "providerAccountId", issuer, label, picture, "createdAt", "claimsReadAt", access_token, refresh_token, id_token, expires_at, token_type, scope, session_state, "tokenIssuedAt", "keepAliveAt", "deadAt", generation, "leaseUntil", "retryAt", failures) VALUES ('c106e942-f24b-4d03-b99a-e4091f841b86', '09d59b1c-a355-44a8-ba8d-1d174c8b11ba', 'oauth', 'acme', '769532498604', 'https://id.acme.example', 'mira769532498604', 'https://images.example/mira.png', '2026-12-25 10:52:23.14+00', '2026-12-25 10:52:23.14+00', 'v1.30206871.RinxN1v11jjdFrR9RLQw4IDMh2cG2Uc3VOSpAfTnRIKRV3uhkovb-fikddcMqllUbYGl-hWC3Ej_8p6lNPAenYmzHQV3Voo', 'v1.30206871.VXKHmDM1IsgBDhfqXcDD6P33H8Xh7w31bcSLrBWNXBov8v9NUbdI2eLR4DoIKzxO1EkQH8Ulge0lzOBsETMPtMkhb_jdf2W6', 'v1.30206871.I8XqWZVBIoyxMFVkaimTgbwQJyu2MEYYnyw6Uyq6ydu01OwNP_XCZbQdvwdRJZOzm3NA2bky_jq7mgm_8C5f48Gg_Wc0P0SOcktJj6BiNSWTLITKdsFBOecRniIsVejjdQYC3-xeDoE0pB-pvb5mtgCTts7CWr42MqKIQyx6GWCduG-kega8fC9pOef8i52SHPbGwLS_FSc_7DdiVXU0vUoGRfZNb7i4E7G_PD1MxsZTxY24ySudQD-h4iugd7F2zyk4MyysNtDeoL0arO_Ooh4xuODTm2g9FPCxfhFYJsmvTVi02Cyo81CPhMXaUE6z77kLE_gPu9qO1bSEn2piXBW9IJbvJeqe6FlrMdC4MV0nQvpSaCjFmVj-vQ55Qv2Sq2ytvPtOyYzbEurprIbw_Q7j5sW6jnL63rf7mTv-jRVw4BelVIhlELoxAcCd5E4YzWojCA2_nWmolO6HHBDC6HtQjeEqLLSnGupOqqgwhQoD94RQNtrKrDrwxk4V6OaSWiOqdNAPjmcqRGjynzSbiJBNVqnLBgiwV2rPpDNhRp7UlLAm7AE_kOUASpKRwYClsDiIujQMNtOYi4X76RXQMklR53HwMBYOEVOksRJ7yORoCVgiAy4n13YaoI4P2yAs13ff5NG5cjtaublllHR_SwfBAqY08rX3D-upSTYX6VDwzaOOwQn-sKJ3e3mn2LMUxkvFIVnp7ebZaJSyiCmc5Ap0kwjBS5TXR_W8r3b78kPl-5qoggKkvt_C5Ezf3oGir7Zg6Z5NUauiigcTh7cgHktWo5fDnmLcbW4G3NgHHkvZcBct7xleLA6pzYXr3RLZvdq__5vO_81aqcQwFF7vEqf4huk80sTG8G_pWaTCYj40zafHL0SDnLBDoGJJpw6bbbnaSEU9JM9JFVY29GzczlxD_qy9-vtaCuymQKDBu2-2TURMwilCJRDn2tWCQsYdJPdm5VmBUuNWjJh7w969ThZcQtO4LBMayL6bfM4viRuCkDTMzd-xsnAGJ_u7jAzuJTHR9Y4eH8m4ufi-UJKr5TbQEOjnSdZL_mEKd2tIhS7tshU7u6XtGPrNtv0EEjaZmh4NJS-8wiozWY6sHt1HE-0i4jISIdMrTbW29JwPFVjxzhl1o9t1d8tcKJDrqQ53v-zwrenA7yTeMjdX9ltlYiuVi4x89gdPNBnJ2ZlB_T9hEhUAImw0YSqi6npNye9gQvN8aNA61wdMCvoaq90', 1798199542, 'bearer', 'openid profile email', NULL, '2026-12-25 10:52:22+00', '2027-01-01 10:52:22+00', NULL, 1, NULL, NULL, 0);
INSERT INTO public."Account" (id, "userId", type, provider, "providerAccountId", issuer, label, picture, "createdAt", "claimsReadAt", access_token, refresh_token, id_token, expires_at, token_type, scope, session_state, "tokenIssuedAt", "keepAliveAt", "deadAt", generation, "leaseUntil", "retryAt", failures) VALUES ('addca010-1846-4759-9bde-bd0792ef8324', '09d59b1c-a355-44a8-ba8d-1d174c8b11ba', 'oauth', 'github', '279900895966', 'https://github.com/login/oauth', 'mira279900895966', 'https://images.example/mira.png', '2026-12-25 10:52:23.459+00', '2026-12-25 10:52:23.459+00', 'v1.30206871.CVMQIGqy-0XZ_qBr8YMYGUzpZUCNcpZch5d14e0qV69DN6R75BwCR7Lg6pG_GW4B-9jSInM4AWzikjzXWdDQDYhGfXw', 'v1.30206871.tIrSeIfnFl0mBdQwYHZ-D99NXh29UXYoIhAGgDe1nMsSdsKgQw_gMhK2fmN5TGLrowlGd0lzmvM_MYvsCpHuhsBnnvw', NULL, 1798224743, 'bearer', 'read:user user:email', NULL, '2026-12-25 10:52:23+00', '2027-01-01 10:52:23+00', NULL, 1, NULL, NULL, 0);

INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt") VALUES ('c106e942-f24b-4d03-b99a-e4091f841b86', 'urn:acme:name', '"Mira Holt"', 'sync', 'userinfo', '2026-12-25 10:52:23.119+00');
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt") VALUES ('c106e942-f24b-4d03-b99a-e4091f841b86', 'urn:acme:given_name', '"Mira"', 'sync', 'userinfo', '2026-12-25 10:52:23.119+00');
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt") VALUES ('c106e942-f24b-4d03-b99a-e4091f841b86', 'urn:acme:family_name', '"Holt"', 'sync', 'userinfo', '2026-12-25 10:52:23.119+00');
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt") VALUES ('c106e942-f24b-4d03-b99a-e4091f841b86', 'urn:acme:preferred_username', '"mira769532498604"', 'sync', 'userinfo', '2026-12-25 10:52:23.119+00');
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt") VALUES ('c106e942-f24b-4d03-b99a-e4091f841b86', 'urn:acme:picture', '"https://images.example/mira.png"', 'sync', 'userinfo', '2026-12-25 10:52:23.119+00');
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt") VALUES ('c106e942-f24b-4d03-b99a-e4091f841b86', 'urn:acme:locale', '"en-GB"', 'sync', 'userinfo', '2026-12-25 10:52:23.119+00');
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt") VALUES ('c106e942-f24b-4d03-b99a-e4091f841b86', 'urn:acme:email', '"mira.769532498604@example.com"', 'sync', 'userinfo', '2026-12-25 10:52:23.119+00');
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt") VALUES ('c106e942-f24b-4d03-b99a-e4091f841b86', 'urn:acme:department', '"Design"', 'sync', 'userinfo', '2026-12-25 10:52:23.119+00');
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt") VALUES ('c106e942-f24b-4d03-b99a-e4091f841b86', 'urn:acme:groups', '["editors"]', 'sync', 'userinfo', '2026-12-25 10:52:23.119+00');
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt") VALUES ('c106e942-f24b-4d03-b99a-e4091f841b86', 'urn:acme:hometown', '"Tromsø"', 'once', 'userinfo', '2026-12-25 10:52:23.119+00');
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt") VALUES ('addca010-1846-4759-9bde-bd0792ef8324', 'urn:github:name', '"Mira Holt"', 'sync', 'userinfo', '2026-12-25 10:52:23.459+00');
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt") VALUES ('addca010-1846-4759-9bde-bd0792ef8324', 'urn:github:preferred_username', '"mira279900895966"', 'sync', 'userinfo', '2026-12-25 10:52:23.459+00');
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt") VALUES ('addca010-1846-4759-9bde-bd0792ef8324', 'urn:github:picture', '"https://images.example/mira.png"', 'sync', 'userinfo', '2026-12-25 10:52:23.459+00');
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt") VALUES ('addca010-1846-4759-9bde-bd0792ef8324', 'urn:github:email', '"mira.279900895966@example.com"', 'sync', 'userinfo', '2026-12-25 10:52:23.459+00');
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt") VALUES ('addca010-1846-4759-9bde-bd0792ef8324', 'urn:github:login', '"mira279900895966"', 'sync', 'userinfo', '2026-12-25 10:52:23.459+00');
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt") VALUES ('addca010-1846-4759-9bde-bd0792ef8324', 'urn:github:url', '"https://github.com/mira279900895966"', 'sync', 'userinfo', '2026-12-25 10:52:23.459+00');

INSERT INTO public."Attempt" (id, "browserHash", "stateHash", "userId", data, "expiresAt") VALUES ('4bf2a582-a019-4934-8be9-ccdc761197f7', 'Su6FUHuid3m72l1cxKbMfdUvsv43TC6HrYbH61R3Pmc', NULL, NULL, 'v1.30206871.-9h4_XtYuRC1hko5d0qSnHMubN5YTKeFWxh8Awy5VLYyiGbVjo9D8vL4H_eBjyFnbaBNi_xLS-OO0vpYNbXU4r9C8rPl34dwKrTte_6K_l8ziNCA6mAr4hKeasWPKx3BYhfGJPSSKQ6S0z6V0x_XzKihv7RlHGypTTkgPnxo3EbVD82emr4y3MMaoc24ioBJDGr0cc20FYk4pVNEBqcGyC2dfOIQgr5I_KQ9X8_z3LC0HMi0WeGY0eKNJpoK7UaNlicp-zpAe1FgOiUog2iGG-wZW7jXwQiv_gKlvCVytGNA3Mcloh1l9xQJ8KnYftZAgSvNk_TsauPIy659jViKTyqvRij0MGQEiNxUZq4vKeRXVg6za0duZYNaYcOFRZ06Ansb7EQtXf5dENtvo-39mIgLwF9synQ687XGwU4m4EOP_NCWFpNZ3obtYagQo_LjeAVWNkvjwP-E7fH_FXEe9SKTa8omL4JTuHVaGF5dr5OMH8B-MykBgkZ6zqtjARclujMDaSI8T7o-2nIR6pNoVwUb9PWkvFmWp6WbUA', '2026-12-25 11:22:25.846+00');
INSERT INTO public."Attempt" (id, "browserHash", "stateHash", "userId", data, "expiresAt") VALUES ('ececf41c-e7d9-4550-9040-cc131e377fb5', 'axJ0Of1XyYe8Vl3oM0AMOaWIqJLspG2vt78IJzcEvw4', NULL, NULL, 'v1.30206871.4TPwqX90CeWcUffhjOZ0fxLOlV5yxIyH2yXBL_vjdJ43ew37OLSlh4zcuIPWfqAuoVcEGxryW3uD0826PZlBk6weUt7jexjGDeEAzLqm-Uhb9dU97M0CpLi2J25bVg6uaRNNVnlFSNYrBT74yHit0pOLx49hxsucaMLjxZ4F8JYhJ4iM-u-zwoHc0fr-cfW-lu9tFlTmiKALBhKPXhoK6GvawPrB3co9WtwZOBuTCT-fmCao_fqnAJSZM-vSWkbERBKCtt7FBnMFRA3FkxrQz8VXf0nuQV5yTvUp-Lu95yQ53TbhygOkjkKle5d2693JnJ-svr68LF2fuNyt2Gc0CftA1hRgAfQReL5sCsSDMEB7Ytige5uDJo8V6WeHX2839rHFYZVqL2mJDCqJSu9O0bkxBDI-k66hpKzUntW5_XjVUTRm8ssoQF9WEudtQlRmKZ1MCofxCRQPhy6P4LmzbbpVY-NPBjEQ5B4hC7YDd_xd5FfNhWicHr6przd_TUECZmpOFFDp5obj6pXxkc-JsyY7KSKKDAA4a7Q8Nfox-lhy2kaV2NJb9mUVejmAE6GWL-IQeunIpNp8hWCJ5NTlKt6WAOM5gjAIJk6MhMMIuVcULccXD8leNqUA9MM06Yk1R7yPSMpObbF6a-0e9NrAJdSilxmBw-WH3iUK78PUJgtGcqF4oAMSlSU2DqYFzDEsMTz3JCKq65Wg74ZL6aWuKcYzY-KMDAsCvvP6SVRhzjVKXFHO0p4AODlmGEaA6Q4VTYdSjP2jwKebsM7lPwg1knb8tUxgZl1fBx0VHsa7ZpJJ2pal-JpXmujWCg8wA_c93L0nO9FWciia9XU9trPTiBM-RFsJpqHyPJ2yNj6oxjgFYeIVCkphrCOTs7HEA0W9i-liu43jy-34albk-BvTKRURUmepI9URsi62GI1tviTNbuj_z3ngVfhMD63silUJc42J67g08rfNsI7aawcmTjwqp3C_a4QqvmsLdjjyM5ro2guqVUfUBtaMZ_KLP1IagaJnVqhVFdOUSNmKSji8oWCiap8EywzDjvzc_XzIzdnZitzz6KCqhTZCG2Lvx4O5vZcbmzu2T5QRh1QAuKxjdPfdansoQmxPEdd1F5qnLPda4yYPCWGAWgvK9aeCc7doUFfoJ95rubPLdsGozRx0OpU1BNjL2T6ZqJgAYEe8Ju_VWkD0pU47Il1LCtPy6I6loWIq3KM1YrJ7N8pDCskMQ8JyBjafc86UzSDvMuFxjWL-AArQOqBES53jPD_TR87kuff5Baym32JvkFeVezODT3ZWnCwzHhDqCAt1mHP86DwFrMqku1s1TK09cjv_pJj1KWGPIKCUPMmEivvhzRIUZNS1ytIjN_mdxH5sCYfXH-Y5GptrXnkf3Nvh0tJlcyjOf1QCQKWywAlcKlMoMBcjLHHE_MA6BdzGw3FHCd3nCrXbW8K1jdJoSRIN_CUxSZxNAiBoozk66Tj6kxC7FQUiniCZzF8CcBAwLNqTtygXordH2Y4Hlg29YgdEUuHskJuKcy_nBxvp0AUM7CpmFcJ_hLtdhQ_oWukmWqtLHwgbkDtiTpJS9y5dhohRxFuKm_kKydCxZ_9zPzEQvFVxGzTM49-7xIYo2jWJEIBGVaHMNrL_IzDhhFsPXl3WwjCYQFUVCyv5U6WCaG-G7Y49l4DoDvdzNlzltYh8ZqOc8pjqaV27J4ygTXXYxf08e4wueQKVM0KFclMQCGVO1tdcsFkcJoEh5MXy60xA94eWnEso5V8RtxVJMMcOgo5XAFDEKGldB8B9Xd8Bb4K4zxXgSukvPVWZEw75rAlIxgfqukmZzGQNEb8Z98_DeLDRChW13XqwcsFpUfG2iTDKpFFYYkHDZa5FH_JpjCodIvmOhDaCbRxLieL2lZl0DE8ern0x7zC0s6RNUprFRVnNPmCBiqXy5rwa9BnppUbhsJwE4mSGAv3Hz3i9vMzG1MrKfe35CX6BF3pSBh5ktv9XNeavr7DBvfjblhOIsMlOFBFLU1wPuEOX_T8anTFNjPkkksf-Ph_gxBEGJoWuBxC_O0rpcei9fvtReMeq_j9hMXSM6Lr2D-sxlldt-6pNFDXerTOxiwR73pFbjQBSLhjAEvOrjIi9V4QTv-zOPF0QMrVpmsVDkENkP889-p0hMhac1ZL-sPtH-XNwi0caUxOi2CmvrQ4ZKfIxISVGqdB8l8curVKFa1qrL3lq5o8ESsTJndCwPB7C9j_YQkk3fIB7aah1Q-rKJ_w9hp8SOtM71gtDjy7yqlajhgfjKEgiN9U-0baFmQBKm0-J5Z2jyPb4uZU7Wk2px-e-cNrWl2tPfv8eNUC2R5FM9S5n14jTSXSltXHBGEWpYMLL0lKk571LPKPXMXOQdlWQWcIH2ADczKPUC8dAI-Las66KgHWRozTSO8LIYPQpQ2RbFdLSrCKRB-glnwbs64E2p1rAxeAA5PhMOVWEiR9hh6jf9uS31eJSqgVgK_i6_2dzAHjzI3O29mgwPLSPU00qddr_JvlOD0mtlqtsp8YEvh9qJOsQ8Prb4vCacKo5Go82h6ayYqz0U1PKCwglXRpIKzAPsAOJzDm4GX6shgVIfXfm82yCz--h9M9RbYwmp3OQUxWo4QgP5bVZ13iFhOabrgXqVEWIHAgSXBlTf3rVtsXvNFGyTE6o0-r67KMU4toUaYWG3NIvDR0WBbPkrwC-BX9ptnHR64Xlou_AXlfZ30hq7X98fgfep7GEGeVeaU7q-yy5RzxD1xVJuWCt-NIyBlQsmgTa36lXS0M1k1uF4e8qP5sP1NnsA4GVxgcGI9WfgvqnmoSa2onPA16EtJkhjeHs0WDTOLQ2aEojy1ZBJF68Fq9j3Ohcbq1I2-C_5x3wm-dyxbQ8navntu-FXuruWoKDPk_YHS9EBBd3ahEc3o9e0UPRA5cx6LOOrFAHfvsfFWGbB7fl8RLdJZGB4Qfaa9Q7xQeWh-CGX1hIgC8Vd64ierOXJQNPPACF4DH_BIrbHtFoGSFlTdi8a0wWqxwV8bfn8z9qCBgc16wdY5cj_RoxruwRnBTKFOUM1arkXW_l4M4GQmwyjAvYRR-X5uNkkkrcE_4', '2026-12-25 11:22:26.104+00');
INSERT INTO public."Attempt" (id, "browserHash", "stateHash", "userId", data, "expiresAt") VALUES ('31f32cb9-4e5f-408d-9843-be224f688b16', 'Lo-gOR17j5fIn9L-flJu2liaFsy5CQxtlpvk17FiU7c', NULL, '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', 'v1.30206871.KHXcqKb3618TEh7rnA7foQykZyge841zA0TBbHTT4b6ed8ZiKWtkS-XG-ImpAeWL6dWI_2asGmrOgSkWV-LMAGMF0QCg3w09jXi8XwWU4qt7-P1bUpfXTCy4SbP-ZZAkrf3qiuUrbw4Vwn-5EoivN5-s9wvkKiDyB--vdktmFZvelXLc5Ez363Er9ufHnnRc3WxDdemlA5MpN0tFU4ji4Cl3Ovm4Yvdr8A9zPveTEV8JAYawylQqNnjdRlKohdUcbB6yQAXJW86hOyxPRsQocFz_NnJ_wc3Uvv5sn-jzlijEdu86m4M0NTdg-WzuTaEf34b9xxZ99M9qYmJx2x8fLgxvxvjusDSCghR7CopuN8oimH4n-2RXyjEl_g46LCCJiBifFFu5QsDjzEOQfIUfgRm3I5vbixmsnts', '2026-12-25 11:22:26.164+00');

INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details) VALUES (1, '2026-12-25 10:52:23.189+00', 'signed_up', '09d59b1c-a355-44a8-ba8d-1d174c8b11ba', '09d59b1c-a355-44a8-ba8d-1d174c8b11ba', 'acme', NULL, NULL);
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details) VALUES (2, '2026-12-25 10:52:23.194+00', 'signed_in', '09d59b1c-a355-44a8-ba8d-1d174c8b11ba', '09d59b1c-a355-44a8-ba8d-1d174c8b11ba', 'acme', NULL, NULL);
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details) VALUES (3, '2026-12-25 10:52:23.48+00', 'linked', '09d59b1c-a355-44a8-ba8d-1d174c8b11ba', '09d59b1c-a355-44a8-ba8d-1d174c8b11ba', 'github', NULL, NULL);
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details) VALUES (4, '2026-12-25 10:52:24.642+00', 'signed_up', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', 'password', NULL, NULL);
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details) VALUES (5, '2026-12-25 10:52:24.65+00', 'signed_in', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', 'password', NULL, NULL);
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details) VALUES (6, '2026-12-25 10:52:24.786+00', 'passkey_added', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', NULL, NULL, '{"name": "Laptop"}');
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details) VALUES (7, '2026-12-25 10:52:24.995+00', 'second_factor_on', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', NULL, NULL, NULL);
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details) VALUES (8, '2026-12-25 10:52:25.37+00', 'recovery_code_used', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', NULL, NULL, NULL);
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details) VALUES (9, '2026-12-25 10:52:25.699+00', 'signed_in', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', 'password', NULL, NULL);
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details) VALUES (10, '2026-12-25 10:52:25.81+00', 'signed_out', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', 'password', NULL, NULL);

INSERT INTO public."Authenticator" ("credentialID", "userId", "providerAccountId", "credentialPublicKey", counter, "credentialDeviceType", "credentialBackedUp", transports, name, "createdAt", "lastUsedAt") VALUES ('etFSQL4Jq31yOtaf4pnXzw', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', 'NjNmMWI4ZGItM2FhNi00ODJiLWEyNWMtM2MzZmEyNGQwZmI4', 'pQECAyYgASFYILC2HPBQrFIomc8GqRVQn4b7EJU9KS1SIudIVNNQe_0nIlgg2cZKsHQY99YdDCO1EdL-JiwFsyX0awbZUW4_gcXht68', 0, 'singleDevice', false, 'internal', 'Laptop', '2026-12-25 10:52:24.783+00', NULL);

INSERT INTO public."AuthenticatorApp" ("userId", secret, "recoveryKey", "confirmedAt", "lastStep") VALUES ('63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', 'v1.30206871.e7uPaOCRhA9YjUZ7SSk5V3OjkPSeqs-hNx0zolyW0tIkbyKcAuPZiGH0wRGyRHDGy1G7SKhSqsw-pzJY', 'v1.30206871.8h1d8QIJBWEWuWo0dWBdwIheu-fSqlEWkK9ZsknbKN0-gDlSkGLNogAke3emyisILQF7F3SMgmBnoZKtvmiQge-s6LpbkXk', '2026-12-25 10:52:24.987+00', 59939863);

INSERT INTO public."Code" (holder, hash, "expiresAt") VALUES ('4bf2a582-a019-4934-8be9-ccdc761197f7', '_ScebW4PHjfu35dLk3M9AaY29F6WfMakL2d0wOmDPxo', '2026-12-25 11:02:25.852+00');

INSERT INTO public."Password" ("userId", hash, "updatedAt") VALUES ('63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', '$argon2id$v=19$m=19456,t=2,p=1$nqSEWwXtPiAO+wQM41osaQ$TSZQc+2XJBQF0an/V4hV8HKr5xmz91JjoWLCq6Af05k', '2026-12-25 10:52:24.631+00');

INSERT INTO public."RateLimit" (key, points, expire) VALUES ('code-mails-holder:jtgMdQm1b2JHLuoyiiudtLbll6AYNMsvIs_JmnQFoDQ', 1, 1798197744385);
INSERT INTO public."RateLimit" (key, points, expire) VALUES ('code-mails-address:DeYbERBGJDVK_dfDLX7_IMgMxa9g5Dow6HqV6Lm9GzQ', 1, 1798199544386);
INSERT INTO public."RateLimit" (key, points, expire) VALUES ('code-guesses-holder:jtgMdQm1b2JHLuoyiiudtLbll6AYNMsvIs_JmnQFoDQ', 0, 1798197744591);
INSERT INTO public."RateLimit" (key, points, expire) VALUES ('code-guesses-address:DeYbERBGJDVK_dfDLX7_IMgMxa9g5Dow6HqV6Lm9GzQ', 0, 1798199544593);
INSERT INTO public."RateLimit" (key, points, expire) VALUES ('code-mails-holder:z0zfM-XEnCSq3eWBmIN_iOjL2w9Ztq64EpTIqZynQb0', 1, 1798197745851);
INSERT INTO public."RateLimit" (key, points, expire) VALUES ('code-mails-address:JMN9_FcYbXYAjjOdKLPvxj0WuaP3kkMxdLOYGXbDuAQ', 1, 1798199545852);

INSERT INTO public."RecoveryCode" (id, "userId", hash) VALUES ('be8b2104-221f-4256-bdb2-0a0255bf3899', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', 'IOFSEJNv2JDq5f3Z-55Kd8C-Hkb-PG0GIkfjFHRe0bw');
INSERT INTO public."RecoveryCode" (id, "userId", hash) VALUES ('75e2929a-f3f7-4677-a366-f71dfddb38e6', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', 'Ck0u7A9ICbnXkmNdEOGomdknnrE1XDlSR0JsNMqP4tU');
INSERT INTO public."RecoveryCode" (id, "userId", hash) VALUES ('25189539-2c5e-4b9d-bc6f-b65e578acbdc', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', 'A_rBj2PTBXFK99DhPXOgxdI0_z59WR1aFC9yTVSIr60');
INSERT INTO public."RecoveryCode" (id, "userId", hash) VALUES ('53128e35-76f9-4739-b33b-9cecf554bc25', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', 'duU72Ze9URY8dnjLjviISvPiJBf9KxrhE5c57EXY7DQ');
INSERT INTO public."RecoveryCode" (id, "userId", hash) VALUES ('5a2e7cd9-0692-46a4-8ad7-5d96a3e36ebd', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', 'NRvJOpwR8cXX74pNVMJqKskhOTPXp0Gs74G5YH_P7jQ');
INSERT INTO public."RecoveryCode" (id, "userId", hash) VALUES ('021877bf-5a27-4dca-8872-a4fddb47a79d', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', 'PZInD461xOsd00zIZAGZwmnLRK6_Mkxes1S3-0_jSpY');
INSERT INTO public."RecoveryCode" (id, "userId", hash) VALUES ('1b96c518-c92f-4b12-a118-b540ea0a9267', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', 'Dgs1mEZ3TTEfMl-c-Z1-ZazHTERiUNYEUwRbVVKD33Y');
INSERT INTO public."RecoveryCode" (id, "userId", hash) VALUES ('8ebfb40a-f772-42be-8fe2-5686578c829d', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', '4_OnV2x081SqcQ82vD2zlHM8WOSwB-oISXMGz43z4bg');
INSERT INTO public."RecoveryCode" (id, "userId", hash) VALUES ('81ba788b-6fb4-4df2-95ab-497e9278d596', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', 'fSIYw3T8tD-RK6WjwAWDJTq56XLyHrxoTbJe78bttKY');

INSERT INTO public."RememberedBrowser" ("tokenHash", "userId", "expiresAt") VALUES ('Z4zIEsONTXZgzrtkgyVy1ie8W8INTVvyAxTPgVeKsL0', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', '2027-01-24 10:52:25.729+00');

INSERT INTO public."Session" (id, "tokenHash", "userId", provider, "accountId", "providerSessionId", claims, persistent, "pendingEmail", ip, "userAgent", "createdAt", "authenticatedAt", "lastSeenAt", "expiresAt") VALUES ('b056d2ff-187d-49f7-99db-ac7bef3b9e5d', 'zjZ62BNlbV-w3ewpSYpbiFlAH4Gbo6ZxTFl9OVfyGb8', '09d59b1c-a355-44a8-ba8d-1d174c8b11ba', 'acme', 'c106e942-f24b-4d03-b99a-e4091f841b86', '3e3aad7e-f5d4-46f7-834d-420a9cae96f2', 'mo06FsWn1sLGLl7so9t8sEhF7JuNfJTWos2Q5sGCk5rJMtbz6bykBq45tjpbolyrJgDYHJpelALvt6dHgWDoPcwclO5l0KoL-Bf9HrvaoZWNOWyPIyCoGMOXxvv_0W2yjz4sJAMDF3GGqtiVkVZSUA2W0MS1fjMoSABRkDNnYLG0jTiCziWs8VIBI3JBVkP9LyYULm54Twob2c6flKpB_4ktKG47IJ6N2w1DTskjtPFdg3S9rOboeaEE2vPHjvDB2cUjbCkXWHjifg2xTVtE-5z2Fi4GkVZKa2ojF4S-oUfhDxd3_DBH9SigF6bF1KpGMOlaZe-cNxLKKyRciow', false, NULL, NULL, NULL, '2026-12-25 10:52:23.226+00', '2026-12-25 10:52:23.218+00', '2026-12-25 10:52:23.226+00', '2027-01-24 10:52:23.217+00');
INSERT INTO public."Session" (id, "tokenHash", "userId", provider, "accountId", "providerSessionId", claims, persistent, "pendingEmail", ip, "userAgent", "createdAt", "authenticatedAt", "lastSeenAt", "expiresAt") VALUES ('6956b168-186c-43a6-8acf-ca781ed3109f', '4HhENzV29O16xzleogVPg_YPFtt1qGskgMeNEe33iWY', '63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', 'password', NULL, NULL, '-bJFngJZq4sjaC1ESZbK1ty4UpfMFTw12mNubxpgyu2Dxe38CS70fzzX_9yXvlkj0wYsJHqqI1vKfIz1SsO_O3PB5jbwrmTAB8-xASarZcjA6KTDWSYlUePIcoozqwxQmcIpUqDQvjAH0p2QlvFZ1UjymmiirNwX90Ln_yy-Eg3SC-hQGWH3Ivo1HtG_WSIk', false, NULL, NULL, NULL, '2026-12-25 10:52:24.662+00', '2026-12-25 10:52:24.659+00', '2026-12-25 10:52:24.662+00', '2027-01-24 10:52:24.658+00');

INSERT INTO public."SigningKey" (id, "publicJwk", "privateKey", "signsFrom") VALUES ('Hoq9rgBBLaTMd0uIs07xrRHf2GAKNGwmJ8L4d-5iEG8', '{"x": "JXOJTc13EmeD2F9kiS7hhPFFwtaw2_9Cyg-KcO9WJx4", "y": "q2HkghZZQBU5K19uO8b7kIdEL2epGKkv3FLg5bRcJFs", "alg": "ES256", "crv": "P-256", "kid": "Hoq9rgBBLaTMd0uIs07xrRHf2GAKNGwmJ8L4d-5iEG8", "kty": "EC", "use": "sig"}', 'v1.30206871.4R3FdZhJfdAYPqP0g0kqaxR8AYy1QT79m2-6riggZA_wwVkAzycWqsQLNG6T6frTCqxtTWQ3lm7NUasRrnsSAYrAkgxndtItwemk-ZaAj_P6LQrUn1DDZaSPu_v-4O2zgF7nbv2xvNnz6kegXOioPJAAs7rHuK_ImIQtv0I7ROeZf8DbhcKqFc-deDERXZeHF4hAiXC8V_aiBlX8xvrXdIr5dZhoZz8xtXcVxs9gZ0iIXXwow_zDCXry41F09m9LX5oKNVJ-AK5wctmgQO7J9V_95G5s9pcZQ8nvUmuqexdlsv75D6y_kEBynToUaUazPIRCszd7tvSLUXciAgKx6GwB6icmmPPIdG1H2Q', '2026-12-25 10:52:23.579+00');

INSERT INTO public."User" (id, name, email, "emailVerified", image, "imageChosen", "givenName", "familyName", "userName", "emailHint", roles, "lockedUntil", "createdAt") VALUES ('09d59b1c-a355-44a8-ba8d-1d174c8b11ba', 'Mira Holt', 'mira.769532498604@example.com', '2026-12-25 10:52:23.121+00', 'https://images.example/mira.png', false, 'Mira', 'Holt', NULL, NULL, '{Visitor}', NULL, '2026-12-25 10:52:23.134+00');
INSERT INTO public."User" (id, name, email, "emailVerified", image, "imageChosen", "givenName", "familyName", "userName", "emailHint", roles, "lockedUntil", "createdAt") VALUES ('63f1b8db-3aa6-482b-a25c-3c3fa24d0fb8', 'Omar Vale', 'omar@example.com', '2026-12-25 10:52:24.618+00', NULL, false, NULL, NULL, NULL, NULL, '{Visitor}', NULL, '2026-12-25 10:52:24.627+00');

INSERT INTO public."UserClaim" ("userId", name, value, "updatedAt") VALUES ('09d59b1c-a355-44a8-ba8d-1d174c8b11ba', 'plan', '{"name": "team", "seats": 5}', '2026-12-25 10:52:23.497+00');

INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('05c7020b-052c-4e9c-8c3d-b0bc26377ad8', '19cafc89371b4284b48371c56bb842878a823bc19aa868d0836e0b933a0310ce', '2026-12-25 10:52:21.414628+00', '20261225000000_init', NULL, NULL, '2026-12-25 10:52:21.330221+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('a6e1208d-6b96-4d27-bf34-422f8cf66a2b', '3ebc0ad9fbf53bd22d54d5831e1b3ca7d46d7bbd60b41eab99e24d51627ce359', '2026-12-25 10:52:21.425749+00', '20261225000100_user_search', NULL, NULL, '2026-12-25 10:52:21.417982+00', 1);

SELECT pg_catalog.setval('public."AuditEvent_id_seq"', 10, true);

ALTER TABLE ONLY pgboss.archive
    ADD CONSTRAINT archive_pkey PRIMARY KEY (name, id);

ALTER TABLE ONLY pgboss.job
    ADD CONSTRAINT job_pkey PRIMARY KEY (name, id);

ALTER TABLE ONLY pgboss.jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b
    ADD CONSTRAINT jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b_pkey PRIMARY KEY (name, id);

ALTER TABLE ONLY pgboss.queue
    ADD CONSTRAINT queue_pkey PRIMARY KEY (name);

ALTER TABLE ONLY pgboss.schedule
    ADD CONSTRAINT schedule_pkey PRIMARY KEY (name);

ALTER TABLE ONLY pgboss.subscription
    ADD CONSTRAINT subscription_pkey PRIMARY KEY (event, name);

ALTER TABLE ONLY pgboss.version
    ADD CONSTRAINT version_pkey PRIMARY KEY (version);

ALTER TABLE ONLY public."AccountClaim"
    ADD CONSTRAINT "AccountClaim_pkey" PRIMARY KEY ("accountId", name);

ALTER TABLE ONLY public."Account"
    ADD CONSTRAINT "Account_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."Attempt"
    ADD CONSTRAINT "Attempt_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."AuditEvent"
    ADD CONSTRAINT "AuditEvent_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."AuthenticatorApp"
    ADD CONSTRAINT "AuthenticatorApp_pkey" PRIMARY KEY ("userId");

ALTER TABLE ONLY public."Authenticator"
    ADD CONSTRAINT "Authenticator_pkey" PRIMARY KEY ("credentialID");

ALTER TABLE ONLY public."Code"
    ADD CONSTRAINT "Code_pkey" PRIMARY KEY (holder);

ALTER TABLE ONLY public."DailyFigure"
    ADD CONSTRAINT "DailyFigure_pkey" PRIMARY KEY ("userId", day);

ALTER TABLE ONLY public."ImportedUser"
    ADD CONSTRAINT "ImportedUser_pkey" PRIMARY KEY (source, "userId");

ALTER TABLE ONLY public."JobCursor"
    ADD CONSTRAINT "JobCursor_pkey" PRIMARY KEY (job, walk);

ALTER TABLE ONLY public."JobSchedule"
    ADD CONSTRAINT "JobSchedule_pkey" PRIMARY KEY (job);

ALTER TABLE ONLY public."OneTime"
    ADD CONSTRAINT "OneTime_pkey" PRIMARY KEY (hash);

ALTER TABLE ONLY public."Password"
    ADD CONSTRAINT "Password_pkey" PRIMARY KEY ("userId");

ALTER TABLE ONLY public."RateLimit"
    ADD CONSTRAINT "RateLimit_pkey" PRIMARY KEY (key);

ALTER TABLE ONLY public."RecoveryCode"
    ADD CONSTRAINT "RecoveryCode_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."RememberedBrowser"
    ADD CONSTRAINT "RememberedBrowser_pkey" PRIMARY KEY ("tokenHash");

ALTER TABLE ONLY public."Revocation"
    ADD CONSTRAINT "Revocation_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."Session"
    ADD CONSTRAINT "Session_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."SigningKey"
    ADD CONSTRAINT "SigningKey_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."Streak"
    ADD CONSTRAINT "Streak_pkey" PRIMARY KEY (key);

ALTER TABLE ONLY public."UserClaim"
    ADD CONSTRAINT "UserClaim_pkey" PRIMARY KEY ("userId", name);

ALTER TABLE ONLY public."User"
    ADD CONSTRAINT "User_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public._prisma_migrations
    ADD CONSTRAINT _prisma_migrations_pkey PRIMARY KEY (id);

CREATE INDEX archive_i1 ON pgboss.archive USING btree (archived_on);

CREATE UNIQUE INDEX jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b_i1 ON pgboss.jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b USING btree (name, COALESCE(singleton_key, ''::text)) WHERE ((state = 'created'::pgboss.job_state) AND (policy = 'short'::text));

CREATE UNIQUE INDEX jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b_i2 ON pgboss.jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b USING btree (name, COALESCE(singleton_key, ''::text)) WHERE ((state = 'active'::pgboss.job_state) AND (policy = 'singleton'::text));

CREATE UNIQUE INDEX jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b_i3 ON pgboss.jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b USING btree (name, state, COALESCE(singleton_key, ''::text)) WHERE ((state <= 'active'::pgboss.job_state) AND (policy = 'stately'::text));

CREATE UNIQUE INDEX jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b_i4 ON pgboss.jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b USING btree (name, singleton_on, COALESCE(singleton_key, ''::text)) WHERE ((state <> 'cancelled'::pgboss.job_state) AND (singleton_on IS NOT NULL));

CREATE INDEX jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b_i5 ON pgboss.jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b USING btree (name, start_after) INCLUDE (priority, created_on, id) WHERE (state < 'active'::pgboss.job_state);

CREATE INDEX "Account_keepAliveAt_idx" ON public."Account" USING btree ("keepAliveAt");

CREATE INDEX "Account_provider_id_idx" ON public."Account" USING btree (provider, id);

CREATE UNIQUE INDEX "Account_provider_providerAccountId_key" ON public."Account" USING btree (provider, "providerAccountId");

CREATE INDEX "Account_userId_idx" ON public."Account" USING btree ("userId");

CREATE INDEX "Attempt_expiresAt_idx" ON public."Attempt" USING btree ("expiresAt");

CREATE UNIQUE INDEX "Attempt_stateHash_key" ON public."Attempt" USING btree ("stateHash");

CREATE INDEX "Attempt_userId_idx" ON public."Attempt" USING btree ("userId");

CREATE INDEX "AuditEvent_type_at_idx" ON public."AuditEvent" USING btree (type, at);

CREATE INDEX "AuditEvent_userId_id_idx" ON public."AuditEvent" USING btree ("userId", id);

CREATE INDEX "Authenticator_userId_idx" ON public."Authenticator" USING btree ("userId");

CREATE INDEX "Code_expiresAt_idx" ON public."Code" USING btree ("expiresAt");

CREATE INDEX "OneTime_expiresAt_idx" ON public."OneTime" USING btree ("expiresAt");

CREATE INDEX "RecoveryCode_userId_idx" ON public."RecoveryCode" USING btree ("userId");

CREATE INDEX "RememberedBrowser_userId_idx" ON public."RememberedBrowser" USING btree ("userId");

CREATE INDEX "Session_accountId_idx" ON public."Session" USING btree ("accountId");

CREATE INDEX "Session_expiresAt_idx" ON public."Session" USING btree ("expiresAt");

CREATE INDEX "Session_providerSessionId_idx" ON public."Session" USING btree ("providerSessionId");

CREATE UNIQUE INDEX "Session_tokenHash_key" ON public."Session" USING btree ("tokenHash");

CREATE INDEX "Session_userId_idx" ON public."Session" USING btree ("userId");

CREATE INDEX "User_address_search_idx" ON public."User" USING btree (COALESCE(email, lower("emailHint")) COLLATE "C");

CREATE INDEX "User_createdAt_idx" ON public."User" USING btree ("createdAt");

CREATE UNIQUE INDEX "User_email_key" ON public."User" USING btree (email);

CREATE INDEX "User_name_search_idx" ON public."User" USING gin (to_tsvector('simple'::regconfig, name));

CREATE INDEX "User_roles_idx" ON public."User" USING gin (roles);

CREATE UNIQUE INDEX "User_userName_key" ON public."User" USING btree ("userName");

ALTER INDEX pgboss.job_pkey ATTACH PARTITION pgboss.jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b_pkey;

ALTER TABLE ONLY pgboss.jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b
    ADD CONSTRAINT dlq_fkey FOREIGN KEY (dead_letter) REFERENCES pgboss.queue(name) ON DELETE RESTRICT DEFERRABLE INITIALLY DEFERRED;

ALTER TABLE ONLY pgboss.jd0eb0f0d3df77ff289bad2f1286468b75027526b38d04063b1f0fb6b
    ADD CONSTRAINT q_fkey FOREIGN KEY (name) REFERENCES pgboss.queue(name) ON DELETE RESTRICT DEFERRABLE INITIALLY DEFERRED;

ALTER TABLE ONLY pgboss.queue
    ADD CONSTRAINT queue_dead_letter_fkey FOREIGN KEY (dead_letter) REFERENCES pgboss.queue(name);

ALTER TABLE ONLY pgboss.schedule
    ADD CONSTRAINT schedule_name_fkey FOREIGN KEY (name) REFERENCES pgboss.queue(name) ON DELETE CASCADE;

ALTER TABLE ONLY pgboss.subscription
    ADD CONSTRAINT subscription_name_fkey FOREIGN KEY (name) REFERENCES pgboss.queue(name) ON DELETE CASCADE;

ALTER TABLE ONLY public."AccountClaim"
    ADD CONSTRAINT "AccountClaim_accountId_fkey" FOREIGN KEY ("accountId") REFERENCES public."Account"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."Account"
    ADD CONSTRAINT "Account_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."Attempt"
    ADD CONSTRAINT "Attempt_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."AuthenticatorApp"
    ADD CONSTRAINT "AuthenticatorApp_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."Authenticator"
    ADD CONSTRAINT "Authenticator_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."DailyFigure"
    ADD CONSTRAINT "DailyFigure_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."Password"
    ADD CONSTRAINT "Password_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."RecoveryCode"
    ADD CONSTRAINT "RecoveryCode_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."RememberedBrowser"
    ADD CONSTRAINT "RememberedBrowser_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."Session"
    ADD CONSTRAINT "Session_accountId_fkey" FOREIGN KEY ("accountId") REFERENCES public."Account"(id) ON UPDATE CASCADE ON DELETE SET NULL;

ALTER TABLE ONLY public."Session"
    ADD CONSTRAINT "Session_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."UserClaim"
    ADD CONSTRAINT "UserClaim_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;
