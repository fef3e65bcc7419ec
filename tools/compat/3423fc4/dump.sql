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

CREATE FUNCTION public.count_events() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    AS $$
DECLARE
  change record;
BEGIN
  FOR change IN
    SELECT (at AT TIME ZONE 'UTC')::date AS day, type, method,
      count(*) * CASE TG_OP WHEN 'INSERT' THEN 1 ELSE -1 END AS count
    FROM events WHERE method IS NOT NULL GROUP BY 1, 2, 3
  LOOP
    -- No sign-in waits for another. If every row of this total is in use, it adds one more.
    UPDATE "EventCount" SET count = count + change.count WHERE id = (
      SELECT id FROM "EventCount" WHERE day = change.day AND type = change.type AND method = change.method
      LIMIT 1 FOR UPDATE SKIP LOCKED
    );
    IF NOT FOUND THEN
      INSERT INTO "EventCount" (day, type, method, count) VALUES (change.day, change.type, change.method, change.count);
    END IF;
  END LOOP;
  RETURN NULL;
END $$;

CREATE FUNCTION public.note_deleted_user() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    AS $$
BEGIN
  INSERT INTO "DeletedUser" (id) VALUES (OLD.id) ON CONFLICT (id) DO UPDATE SET "deletedAt" = now(), swept = false;
  RETURN NULL;
END $$;

CREATE FUNCTION public.search_text(text) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $_$
  SELECT regexp_replace(
    ' ' || CASE WHEN octet_length($1) = length($1) THEN lower($1) ELSE
      replace(replace(replace(replace(
        translate(
          lower(regexp_replace(normalize($1, NFKD), '[\u0300-\u036f]', '', 'g')),
          'øØłŁđĐðÐħĦıςÆŒÞẞ’', 'oollddddhhiσæœþß '
        ),
      'ß', 'ss'), 'æ', 'ae'), 'œ', 'oe'), 'þ', 'th')
    END,
    '[[:space:][:punct:]]+', '  ', 'g'
  )
$_$;

CREATE FUNCTION public.search_trigrams(text) RETURNS text[]
    LANGUAGE sql IMMUTABLE COST 1000 PARALLEL SAFE
    AS $_$
  SELECT ARRAY(SELECT substr($1, start, 3) FROM generate_series(1, length($1) - 2) AS start)
$_$;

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

CREATE TABLE pgboss.ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541 (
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
    CONSTRAINT cjc CHECK ((name = 'send-report'::text))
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
    failures integer DEFAULT 0 NOT NULL,
    "idTokenReadAt" timestamp(3) with time zone,
    details jsonb,
    "failingSince" timestamp(3) with time zone,
    "lastError" text,
    "refreshedAt" timestamp(3) with time zone,
    "refreshedBy" text,
    "refusedAt" timestamp(3) with time zone,
    "consentedAt" timestamp(3) with time zone,
    "revokedAt" timestamp(3) with time zone,
    "tokenNames" text[] DEFAULT ARRAY[]::text[],
    "idTokenSubject" text,
    "signOuts" integer DEFAULT 0 NOT NULL
);

CREATE TABLE public."AccountClaim" (
    "accountId" text NOT NULL,
    name text NOT NULL,
    value jsonb NOT NULL,
    mode public."ClaimMode" NOT NULL,
    source public."ClaimSource" NOT NULL,
    "updatedAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "readAt" timestamp(3) with time zone
);

CREATE TABLE public."ApiKey" (
    id text NOT NULL,
    hash text NOT NULL,
    ending text NOT NULL,
    name text NOT NULL,
    scopes text[],
    "userId" text NOT NULL,
    "organizationId" text,
    "createdAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "expiresAt" timestamp(3) with time zone,
    "lastUsedAt" timestamp(3) with time zone,
    "accountId" text
);

CREATE TABLE public."Attempt" (
    id text NOT NULL,
    "browserHash" text NOT NULL,
    "stateHash" text,
    "userId" text,
    data text NOT NULL,
    "expiresAt" timestamp(3) with time zone NOT NULL,
    ways text[] DEFAULT ARRAY[]::text[]
);

CREATE TABLE public."AuditEvent" (
    id bigint NOT NULL,
    at timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    type text NOT NULL,
    "userId" text,
    actor text,
    method text,
    ip text,
    details jsonb,
    target text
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
    "lastStep" integer DEFAULT 0 NOT NULL,
    "setUpIn" text
);

CREATE TABLE public."Code" (
    holder text NOT NULL,
    hash text NOT NULL,
    "expiresAt" timestamp(3) with time zone NOT NULL
);

CREATE TABLE public."Connection" (
    id text NOT NULL,
    "organizationId" text NOT NULL,
    "isOn" boolean DEFAULT false NOT NULL,
    trial jsonb,
    "triedAt" timestamp(3) with time zone
);

CREATE TABLE public."DailyFigure" (
    "userId" text NOT NULL,
    day date NOT NULL,
    value integer NOT NULL
);

CREATE TABLE public."DeletedUser" (
    id text NOT NULL,
    "deletedAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    swept boolean DEFAULT false NOT NULL
);

CREATE TABLE public."Delivery" (
    id text NOT NULL,
    "position" bigint NOT NULL,
    "eventId" text NOT NULL,
    event text NOT NULL,
    handler text NOT NULL,
    "userId" text,
    data text NOT NULL,
    "createdAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    tries integer DEFAULT 0 NOT NULL,
    "dueAt" timestamp(3) with time zone,
    "leasedUntil" timestamp(3) with time zone,
    error text
);

CREATE SEQUENCE public."Delivery_position_seq"
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public."Delivery_position_seq" OWNED BY public."Delivery"."position";

CREATE TABLE public."Domain" (
    "organizationId" text NOT NULL,
    name text NOT NULL,
    token text NOT NULL,
    "verifiedName" text
);

CREATE TABLE public."EventCount" (
    id bigint NOT NULL,
    day date NOT NULL,
    type text NOT NULL,
    method text NOT NULL,
    count integer NOT NULL
);

CREATE SEQUENCE public."EventCount_id_seq"
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public."EventCount_id_seq" OWNED BY public."EventCount".id;

CREATE UNLOGGED TABLE public."FormRecord" (
    id text NOT NULL,
    data text,
    "expiresAt" timestamp(3) with time zone NOT NULL
);

CREATE TABLE public."GrantCount" (
    id integer NOT NULL,
    counts jsonb NOT NULL,
    "countedAt" timestamp(3) with time zone NOT NULL,
    "dueAt" timestamp(3) with time zone NOT NULL
);

CREATE TABLE public."GroupRole" (
    "connectionId" text NOT NULL,
    "group" text NOT NULL,
    role text NOT NULL
);

CREATE TABLE public."ImportedUser" (
    source text NOT NULL,
    "userId" text NOT NULL,
    parts text[]
);

CREATE TABLE public."Invitation" (
    id text NOT NULL,
    target text NOT NULL,
    email text NOT NULL,
    role text,
    "senderId" text,
    joined boolean DEFAULT false NOT NULL,
    "createdAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "expiresAt" timestamp(3) with time zone NOT NULL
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

CREATE TABLE public."KnownBrowser" (
    id text NOT NULL,
    "tokenHash" text NOT NULL,
    "userId" text NOT NULL,
    "expiresAt" timestamp(3) with time zone NOT NULL
);

CREATE TABLE public."Member" (
    "organizationId" text NOT NULL,
    "userId" text NOT NULL,
    role text NOT NULL,
    "createdAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "givenRole" text
);

CREATE TABLE public."OAuthAuthorization" (
    id text NOT NULL,
    "consentId" text NOT NULL,
    scopes text[],
    resources text[],
    "createdAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);

CREATE TABLE public."OAuthClient" (
    id text NOT NULL,
    kind text NOT NULL,
    name text NOT NULL,
    metadata jsonb NOT NULL,
    "secretHash" text,
    "skipConsent" boolean DEFAULT false NOT NULL,
    "createdAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "allowedAt" timestamp(3) with time zone,
    "freshUntil" timestamp(3) with time zone
);

CREATE TABLE public."OAuthConsent" (
    id text NOT NULL,
    "userId" text NOT NULL,
    "clientId" text NOT NULL,
    scopes text[],
    approvals text[],
    "createdAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "lastUsedAt" timestamp(3) with time zone
);

CREATE TABLE public."OAuthRecord" (
    hash text NOT NULL,
    payload text NOT NULL,
    "authorizationId" text,
    scopes text[] DEFAULT ARRAY[]::text[],
    audience text,
    "userCode" text,
    "enteredBy" text,
    "consumedAt" timestamp(3) with time zone,
    "createdAt" timestamp(3) with time zone NOT NULL,
    "expiresAt" timestamp(3) with time zone NOT NULL
);

CREATE TABLE public."OneTime" (
    hash text NOT NULL,
    "expiresAt" timestamp(3) with time zone NOT NULL
);

CREATE TABLE public."OpenIdClient" (
    "connectionId" text NOT NULL,
    issuer text NOT NULL,
    "clientId" text NOT NULL,
    "clientSecret" text NOT NULL,
    scopes text NOT NULL,
    claims text NOT NULL
);

CREATE TABLE public."Organization" (
    id text NOT NULL,
    slug text NOT NULL,
    name text NOT NULL,
    "createdAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "connectionsRemoved" integer DEFAULT 0 NOT NULL,
    "requiresProvider" boolean DEFAULT false NOT NULL,
    "requiresSecondFactor" boolean DEFAULT false NOT NULL
);

CREATE TABLE public."Password" (
    "userId" text NOT NULL,
    hash text NOT NULL,
    "updatedAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);

CREATE TABLE public."ProviderFailure" (
    provider text NOT NULL,
    kind text NOT NULL,
    error text NOT NULL,
    at timestamp(3) with time zone NOT NULL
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
    "expiresAt" timestamp(3) with time zone NOT NULL,
    ways text[] DEFAULT ARRAY[]::text[]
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

CREATE TABLE public."ServiceKey" (
    id text NOT NULL,
    name text NOT NULL,
    hash text NOT NULL,
    providers text[],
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
    "expiresAt" timestamp(3) with time zone NOT NULL,
    "rememberedHash" text,
    ways text[] DEFAULT ARRAY[]::text[],
    stored text,
    "impersonatedId" text,
    "impersonatedUntil" timestamp(3) with time zone
);

CREATE TABLE public."SharedGrant" (
    id text NOT NULL,
    "organizationId" text NOT NULL,
    "userId" text,
    "isBot" boolean NOT NULL,
    label text NOT NULL,
    "createdAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    provider text NOT NULL,
    "providerAccountId" text NOT NULL,
    issuer text NOT NULL,
    access_token text,
    refresh_token text,
    expires_at bigint,
    token_type text,
    scope text,
    "tokenIssuedAt" timestamp(3) with time zone,
    "tokenNames" text[] DEFAULT ARRAY[]::text[],
    details jsonb,
    generation integer DEFAULT 0 NOT NULL,
    "leaseUntil" timestamp(3) with time zone,
    "retryAt" timestamp(3) with time zone,
    "keepAliveAt" timestamp(3) with time zone,
    "deadAt" timestamp(3) with time zone,
    "revokedAt" timestamp(3) with time zone,
    failures integer DEFAULT 0 NOT NULL,
    "failingSince" timestamp(3) with time zone,
    "lastError" text,
    "refusedAt" timestamp(3) with time zone,
    "refreshedAt" timestamp(3) with time zone,
    "refreshedBy" text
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
    "createdAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "signUpFields" jsonb,
    "browserLocale" text,
    locale text,
    "oldSignInAt" timestamp(3) with time zone,
    "accessRevokedAt" timestamp(3) with time zone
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

ALTER TABLE ONLY pgboss.job ATTACH PARTITION pgboss.ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541 FOR VALUES IN ('send-report');

ALTER TABLE ONLY public."AuditEvent" ALTER COLUMN id SET DEFAULT nextval('public."AuditEvent_id_seq"'::regclass);

ALTER TABLE ONLY public."Delivery" ALTER COLUMN "position" SET DEFAULT nextval('public."Delivery_position_seq"'::regclass);

ALTER TABLE ONLY public."EventCount" ALTER COLUMN id SET DEFAULT nextval('public."EventCount_id_seq"'::regclass);

INSERT INTO pgboss.ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541 (id, name, priority, data, state, retry_limit, retry_count, retry_delay, retry_backoff, start_after, started_on, singleton_key, singleton_on, expire_in, created_on, completed_on, keep_until, output, dead_letter, policy) VALUES ('d4958560-7ec3-4993-be1d-4a6fe1e16955', 'send-report', 0, '{"key": "a5e39473-03f2-4e80-bc5a-33c3e2378794", "payload": {"month": "May"}}', 'created', 3, 0, 30, true, '2026-12-30 07:13:26.102915+00', NULL, NULL, NULL, '00:15:00', '2026-12-30 07:13:26.102915+00', NULL, '2027-01-13 07:13:26.102915+00', NULL, NULL, 'singleton');

INSERT INTO pgboss.queue (name, policy, retry_limit, retry_delay, retry_backoff, expire_seconds, retention_minutes, dead_letter, partition_name, created_on, updated_on) VALUES ('send-report', 'singleton', NULL, NULL, NULL, NULL, NULL, NULL, 'ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541', '2026-12-30 07:13:26.055142+00', '2026-12-30 07:13:26.055142+00');

INSERT INTO pgboss.version (version, maintained_on, cron_on, monitored_on) VALUES (24, NULL, NULL, NULL);

INSERT INTO public."Account" (id, "userId", type, provider, "providerAccountId", issuer, label, picture, "createdAt", "claimsReadAt", access_token, refresh_token, id_token, expires_at, token_type, scope, session_state, "tokenIssuedAt", "keepAliveAt", "deadAt", generation, "leaseUntil", "retryAt", failures, "idTokenReadAt", details, "failingSince", "lastError", "refreshedAt", "refreshedBy", "refusedAt", "consentedAt", "revokedAt", "tokenNames", "idTokenSubject", "signOuts") VALUES ('f3df2ab1-b6df-4a20-88c0-b2e6510a394b', 'a08e687f-6863-4d8b-95b5-709874ab6653', 'oauth', 'acme', '792695231044', 'https://id.acme.example', 'mira792695231044', 'https://images.example/mira.png', '2026-12-30 07:13:20.476+00', '2026-12-30 07:13:20.476+00', 'v1.30206871.MPmT992uKsqheworrG3U-AS_0Vadcdoczx0AlECDi-QER_eO0tJZePF7Anj96GouTF0okF0Kvdl6Y-qsou9qWZ5ldc_kM8c', 'v1.30206871.nRifX5vfaZ_0zswtavEnYtlxLJdfm3SV11-DD0peXW5nAgJLc5YrZh4TR4QgwyceIZ40S1Obwb_zFhYJ6kGx80vxghEcTGN5', 'v1.30206871.V5R-FgUAz_hXPlcRVte8dpa4a-6Q0NGwJB5nhFe2OkSTijJ1wn6NPGhNu8_1GdT4zPAom26jmfv92BW-1Q0ao1DSUfRfPZGLWdWZik8KQfMCkCDtbfaMjt-RxLApM72mPnjmOKOOcPxVOxnLSVf9U5EamjVOo0fIYqybzVnnRDh37vRZLjRCHkIujuVrndO21eXZYoMG1-SFSj7yjCIc2yM8XaiRUcCOY0uG8B0wgV89vDCoTaRsdJkj5NG928be1niyNyGeerOrk04Zg42nZz2zhyVGGfi2UrpnLqtG1dRXRcZhbFJYip1N_alUVzg1i7-5-VzPEqpKq8kiTGH3twVhEjsm0UB-Gra9SVtwml0oh8aAjrfyVau1tSmS3Qo8dULbJFE85_XmKtj1gMr3qItmNvce6565s0XllgkBARxgMJ9ZIfsmp8q7-2iaPYwyErGQht2M4NA1xSXWOQRgfRsq0L_1cyWnjJ5gO3qzGtJT8eYhrt5s1ZQs0CN9lrZg8h25sKLEVqdja_jQUJxkRUXIM-XIBu4YMN3W4zCjAJsZtmagPDCdDQIAnPjBUTFzkjCgMvOEKv4Dt2j8xRPmAMAq8YeQXiKUtk6nyPhhkpuAA5xLSJa33z1WRPnSv_jkaZt-WkVg9wwSbdKfCmbNGLAK4s9UOKbQ293zy2R9Gd3q-vQFCQEHrSECu8WU-q0NEzHlM24VdZGnRqRyknPjvy1t6tWqRI9_OeQWvd3cFQ8i9aZEy9bVv8N_rzGSS_qqac_lUPH3Uy1BPXwazEs3B4OrOqY-PdkPtJwn6Oy_fExMPsHYDIfL021ll3BkK7lb9qv_i1_k7XOcMpScQPLaIF5rSCtCOHoHm9tKZIOV_DNvDNdbBN032aBuD7V5u7nyqdbQcHdtF4l2j2YF-zATQFzmgcDBi3-FlP-IqSeHQyYWEo_pTTi3YvOof_NTWZpAkiPvtBeNka7zp-29zySZF3PsfGpFSFOQXxUPA_EaxGge9a5ixPWc76W4mvfVk4zdImpvT6S_sULEtGpnR4vMlS2xhwJP0oSUE5lR_cDFF8Ks0zOXXd5b3gYJkYKTkWVNKcvqmW8_-_mvnea19z80gGsh95_48BdJaOofBiOedYFR8eln-BeJcc_2dUvDOqW6oEjUn9Zk', 1798618399, 'bearer', 'openid profile email', NULL, '2026-12-30 07:13:19+00', '2027-01-06 07:13:19+00', NULL, 1, NULL, NULL, 0, NULL, '{}', NULL, NULL, NULL, NULL, NULL, '2026-12-30 07:13:19+00', NULL, '{}', NULL, 0);
INSERT INTO public."Account" (id, "userId", type, provider, "providerAccountId", issuer, label, picture, "createdAt", "claimsReadAt", access_token, refresh_token, id_token, expires_at, token_type, scope, session_state, "tokenIssuedAt", "keepAliveAt", "deadAt", generation, "leaseUntil", "retryAt", failures, "idTokenReadAt", details, "failingSince", "lastError", "refreshedAt", "refreshedBy", "refusedAt", "consentedAt", "revokedAt", "tokenNames", "idTokenSubject", "signOuts") VALUES ('9cf22e4f-2f5d-4cda-baad-ad2e918330b8', 'b0092834-450f-49b7-92b7-58e14de862a7', 'oauth', 'sso-aa952bc7a7d970e8326e', '190032716017', 'https://id.acme.example', 'mira190032716017', 'https://images.example/mira.png', '2026-12-30 07:13:22.307+00', '2026-12-30 07:13:22.307+00', 'v1.30206871.SELJh72oSle4oNrCdZCTHBrGVvKqO2Y4iMOnX83lz2JXzYYRsDwwPJzvfz4cSso9YXV1rfdmSPY0rd25uxugubl5BT3IQg0', 'v1.30206871.pdIIXdYZ2CaqQP156L-HZN4Nh_c6hfkNtURHJnEJWaXUGFLKrbdZUhRAc5GLeliDXKpXcaxTdHOaA4jQdZRKwVWS4x6zjhYC', 'v1.30206871.Y6j2ORpJ6uU1iD6fUBNuTHugyLz1cQQLmUJGegOP_ycSDhXskQkQOKkN6ddAFK_i2xV80w5Z8qddGQyVRfw9TwFAqMD3LHQs-oaSQ-WJhlkwh3WE6yUTSfsyIdZ0hw3a9CzyK6WHknThcPSwvX7tjmrnxAW7l-V44nhBVWQ5RjEhC_UndEnyU5C9R5BS5e_xcWi0BWnlPG_z-JreSgjR3jNT0NWXJSHpgfiWw7cb9bMG48xoV2MvZ658x1ss0SNsHgRlhELUu7uZPTw70oeEkLxNzRlPy9Dedykpa6tAXAiy9I5sjEBIvgPG-0HwWnQMX4n9R5_yUJQ2TOzCPd-lwapVtBDmJR8NdudsDt-gNZB3VhR0rY7EhAMIjmepW5KR4K-b4b9WFILSoyKKbb7cIP_lfPecDWLKIWI2WXsJilp2mFjDfbpUKRy0Z5WRTyRN_kGZ0b8tKz9OXqmBPRj4iA0BveB8HB9MkVuQgO78s4HLiNJguwcmMbvV5Pehlh_QeGsqfk7fofFyDI2HBaiPH0VG0sb6WhynkNU7iqtteIYhYoNFhVLDHlEje_G8k0PNKGIPIEMKAp-JUMhplrn26iQzMGfjobVmhjgL5_Zi6nd7Z9gAhKIeEFUFK7zTKUICgHqWaIGGnHCa2T7yE3BPpk-9QLoupPZZ7-Mldg91zH8giYvfTOPnIw4E2CFX7q12kcmE8n_c9eWFXQWPD_5INBIU70ckz9e1vd52zTSDy4DcyhVH8BgjhLy5_a1W8jPVmHlRVAU6JHMjfRN-O-FDM_lKb0wd6vXs5KFl5hKXW1wS99kcnJWT_OcwQTJqctN_Pk9FlwYVRPQe2DoD6EE8geYj3ljBvz-0SlEgDJPu6ICWmHjHYpPc8jUpkrrgG-uuwrbYF5ruhM5ZVviLslVF7fYOze8LIqGOwMpfu4JazxfrD0aq1gWuIAmV0lJrubTgWYqDhk4eeNJkk8tYxlPt5_Joi-GN1q4aaYI3rM-XQOuOdrmVnXuw0z_1l3IffyT3q2mRrUtUiXxWx-GqUvaBbm8pJ9u97JesdUZyVGkSfhB9baFWHCDmXCAnJT9D2b8N6ygRLvTglFsgDWBoXpdirs5Y', 1798618402, 'bearer', 'openid profile email', NULL, '2026-12-30 07:13:22+00', '2027-01-06 07:13:22+00', NULL, 1, NULL, NULL, 0, NULL, '{}', NULL, NULL, NULL, NULL, NULL, '2026-12-30 07:13:22+00', NULL, '{}', NULL, 0);

INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt", "readAt") VALUES ('f3df2ab1-b6df-4a20-88c0-b2e6510a394b', 'urn:acme:name', '"Mira Holt"', 'sync', 'userinfo', '2026-12-30 07:13:20.433+00', NULL);
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt", "readAt") VALUES ('f3df2ab1-b6df-4a20-88c0-b2e6510a394b', 'urn:acme:given_name', '"Mira"', 'sync', 'userinfo', '2026-12-30 07:13:20.433+00', NULL);
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt", "readAt") VALUES ('f3df2ab1-b6df-4a20-88c0-b2e6510a394b', 'urn:acme:family_name', '"Holt"', 'sync', 'userinfo', '2026-12-30 07:13:20.433+00', NULL);
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt", "readAt") VALUES ('f3df2ab1-b6df-4a20-88c0-b2e6510a394b', 'urn:acme:preferred_username', '"mira792695231044"', 'sync', 'userinfo', '2026-12-30 07:13:20.433+00', NULL);
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt", "readAt") VALUES ('f3df2ab1-b6df-4a20-88c0-b2e6510a394b', 'urn:acme:picture', '"https://images.example/mira.png"', 'sync', 'userinfo', '2026-12-30 07:13:20.433+00', NULL);
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt", "readAt") VALUES ('f3df2ab1-b6df-4a20-88c0-b2e6510a394b', 'urn:acme:locale', '"en-GB"', 'sync', 'userinfo', '2026-12-30 07:13:20.433+00', NULL);
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt", "readAt") VALUES ('f3df2ab1-b6df-4a20-88c0-b2e6510a394b', 'urn:acme:email', '"mira.792695231044@example.com"', 'sync', 'userinfo', '2026-12-30 07:13:20.433+00', NULL);
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt", "readAt") VALUES ('f3df2ab1-b6df-4a20-88c0-b2e6510a394b', 'urn:acme:department', '"Design"', 'sync', 'userinfo', '2026-12-30 07:13:20.433+00', NULL);
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt", "readAt") VALUES ('9cf22e4f-2f5d-4cda-baad-ad2e918330b8', 'urn:sso-aa952bc7a7d970e8326e:name', '"Mira Holt"', 'sync', 'userinfo', '2026-12-30 07:13:22.292+00', NULL);
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt", "readAt") VALUES ('9cf22e4f-2f5d-4cda-baad-ad2e918330b8', 'urn:sso-aa952bc7a7d970e8326e:given_name', '"Mira"', 'sync', 'userinfo', '2026-12-30 07:13:22.292+00', NULL);
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt", "readAt") VALUES ('9cf22e4f-2f5d-4cda-baad-ad2e918330b8', 'urn:sso-aa952bc7a7d970e8326e:family_name', '"Holt"', 'sync', 'userinfo', '2026-12-30 07:13:22.292+00', NULL);
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt", "readAt") VALUES ('9cf22e4f-2f5d-4cda-baad-ad2e918330b8', 'urn:sso-aa952bc7a7d970e8326e:preferred_username', '"mira190032716017"', 'sync', 'userinfo', '2026-12-30 07:13:22.292+00', NULL);
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt", "readAt") VALUES ('9cf22e4f-2f5d-4cda-baad-ad2e918330b8', 'urn:sso-aa952bc7a7d970e8326e:picture', '"https://images.example/mira.png"', 'sync', 'userinfo', '2026-12-30 07:13:22.292+00', NULL);
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt", "readAt") VALUES ('9cf22e4f-2f5d-4cda-baad-ad2e918330b8', 'urn:sso-aa952bc7a7d970e8326e:locale', '"en-GB"', 'sync', 'userinfo', '2026-12-30 07:13:22.292+00', NULL);
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt", "readAt") VALUES ('9cf22e4f-2f5d-4cda-baad-ad2e918330b8', 'urn:sso-aa952bc7a7d970e8326e:email', '"noor@harbor.example"', 'sync', 'userinfo', '2026-12-30 07:13:22.292+00', NULL);
INSERT INTO public."AccountClaim" ("accountId", name, value, mode, source, "updatedAt", "readAt") VALUES ('9cf22e4f-2f5d-4cda-baad-ad2e918330b8', 'urn:sso-aa952bc7a7d970e8326e:groups', '["leads"]', 'sync', 'userinfo', '2026-12-30 07:13:22.292+00', NULL);

INSERT INTO public."ApiKey" (id, hash, ending, name, scopes, "userId", "organizationId", "createdAt", "expiresAt", "lastUsedAt", "accountId") VALUES ('5e7b063d-1cc2-4c31-b803-75077e3cd0e0', 'wZ4PZEzqx3qen2zfOh8OZNkFfP36uU4qIAapmEb8Gu8', 'Cw4k', 'Script', '{profile,email,notes:read}', 'a08e687f-6863-4d8b-95b5-709874ab6653', NULL, '2026-12-30 07:13:23.716+00', NULL, NULL, 'f3df2ab1-b6df-4a20-88c0-b2e6510a394b');
INSERT INTO public."ApiKey" (id, hash, ending, name, scopes, "userId", "organizationId", "createdAt", "expiresAt", "lastUsedAt", "accountId") VALUES ('5c025f0a-b356-4b94-87d5-3d6ebef3600e', '2ld_p9qZLC4Mn46iSyx04CzEaNAH11ywtsyThKSouVQ', 'fS6o', 'Script', '{profile,email,notes:read}', 'b0092834-450f-49b7-92b7-58e14de862a7', 'c944e303-b805-46c9-be30-80ef6149f3f4', '2026-12-30 07:13:23.963+00', NULL, NULL, '9cf22e4f-2f5d-4cda-baad-ad2e918330b8');

INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (1, '2026-12-30 07:13:20.58+00', 'signed_up', 'a08e687f-6863-4d8b-95b5-709874ab6653', 'a08e687f-6863-4d8b-95b5-709874ab6653', 'acme', NULL, NULL, NULL);
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (2, '2026-12-30 07:13:20.594+00', 'signed_in', 'a08e687f-6863-4d8b-95b5-709874ab6653', 'a08e687f-6863-4d8b-95b5-709874ab6653', 'acme', NULL, NULL, NULL);
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (3, '2026-12-30 07:13:20.879+00', 'organization_created', 'a08e687f-6863-4d8b-95b5-709874ab6653', 'a08e687f-6863-4d8b-95b5-709874ab6653', NULL, NULL, '{"name": "Harbor", "organization": "harbor"}', 'organizations:c944e303-b805-46c9-be30-80ef6149f3f4');
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (4, '2026-12-30 07:13:20.929+00', 'member_added', 'a08e687f-6863-4d8b-95b5-709874ab6653', 'a08e687f-6863-4d8b-95b5-709874ab6653', NULL, NULL, '{"role": "owner", "organization": "harbor"}', 'organizations:c944e303-b805-46c9-be30-80ef6149f3f4');
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (5, '2026-12-30 07:13:21.016+00', 'domain_verified', NULL, 'cli', NULL, NULL, '{"domain": "harbor.example", "organization": "harbor"}', 'organizations:c944e303-b805-46c9-be30-80ef6149f3f4');
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (6, '2026-12-30 07:13:21.727+00', 'sso_saved', NULL, 'a08e687f-6863-4d8b-95b5-709874ab6653', NULL, NULL, '{"issuer": "https://id.acme.example", "organization": "harbor"}', 'organizations:c944e303-b805-46c9-be30-80ef6149f3f4');
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (7, '2026-12-30 07:13:21.821+00', 'sso_turned_on', NULL, 'a08e687f-6863-4d8b-95b5-709874ab6653', NULL, NULL, '{"organization": "harbor"}', 'organizations:c944e303-b805-46c9-be30-80ef6149f3f4');
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (8, '2026-12-30 07:13:21.981+00', 'group_mapped', NULL, 'a08e687f-6863-4d8b-95b5-709874ab6653', NULL, NULL, '{"role": "admin", "group": "leads", "organization": "harbor"}', 'organizations:c944e303-b805-46c9-be30-80ef6149f3f4');
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (9, '2026-12-30 07:13:22.352+00', 'member_added', 'b0092834-450f-49b7-92b7-58e14de862a7', 'b0092834-450f-49b7-92b7-58e14de862a7', NULL, NULL, '{"role": "member", "organization": "harbor"}', 'organizations:c944e303-b805-46c9-be30-80ef6149f3f4');
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (10, '2026-12-30 07:13:22.376+00', 'signed_up', 'b0092834-450f-49b7-92b7-58e14de862a7', 'b0092834-450f-49b7-92b7-58e14de862a7', 'sso-aa952bc7a7d970e8326e', NULL, NULL, NULL);
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (11, '2026-12-30 07:13:22.388+00', 'signed_in', 'b0092834-450f-49b7-92b7-58e14de862a7', 'b0092834-450f-49b7-92b7-58e14de862a7', 'sso-aa952bc7a7d970e8326e', NULL, NULL, NULL);
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (12, '2026-12-30 07:13:22.476+00', 'member_role_changed', 'b0092834-450f-49b7-92b7-58e14de862a7', 'system', NULL, NULL, '{"from": "member", "role": "admin", "organization": "harbor"}', 'organizations:c944e303-b805-46c9-be30-80ef6149f3f4');
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (13, '2026-12-30 07:13:22.777+00', 'signed_in', '5088cee0-4e80-428a-94e0-4b49a2a39ee4', '5088cee0-4e80-428a-94e0-4b49a2a39ee4', 'password', NULL, NULL, NULL);
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (14, '2026-12-30 07:13:22.968+00', 'invited', '5088cee0-4e80-428a-94e0-4b49a2a39ee4', 'a08e687f-6863-4d8b-95b5-709874ab6653', NULL, NULL, '{"role": "admin", "email": "omar@example.com", "organization": "harbor"}', 'organizations:c944e303-b805-46c9-be30-80ef6149f3f4');
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (15, '2026-12-30 07:13:23.496+00', 'shared_grant_connected', NULL, 'a08e687f-6863-4d8b-95b5-709874ab6653', 'acme', NULL, '{"organization": "harbor"}', 'organizations:c944e303-b805-46c9-be30-80ef6149f3f4');
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (16, '2026-12-30 07:13:23.724+00', 'api_key_created', 'a08e687f-6863-4d8b-95b5-709874ab6653', 'a08e687f-6863-4d8b-95b5-709874ab6653', NULL, NULL, '{"name": "Script", "scopes": ["profile", "email", "notes:read"]}', NULL);
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (17, '2026-12-30 07:13:23.99+00', 'api_key_created', 'b0092834-450f-49b7-92b7-58e14de862a7', 'b0092834-450f-49b7-92b7-58e14de862a7', NULL, NULL, '{"name": "Script", "scopes": ["profile", "email", "notes:read"], "organization": "harbor"}', 'organizations:c944e303-b805-46c9-be30-80ef6149f3f4');
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (18, '2026-12-30 07:13:24.167+00', 'service_key_created', NULL, 'cli', NULL, NULL, '{"key": "reports", "keyId": "deb90661-b8b8-42ac-be90-acd1fa29cd17", "providers": ["acme"]}', NULL);
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (19, '2026-12-30 07:13:24.195+00', 'client_created', NULL, 'cli', NULL, NULL, '{"name": "Desk", "client": "e7764ecb-ee69-4e1f-ab31-03b0865fb9cb", "skipConsent": false, "redirectUris": ["https://client.example/callback"]}', NULL);
INSERT INTO public."AuditEvent" (id, at, type, "userId", actor, method, ip, details, target) VALUES (20, '2026-12-30 07:13:25.797+00', 'app_allowed', 'a08e687f-6863-4d8b-95b5-709874ab6653', 'a08e687f-6863-4d8b-95b5-709874ab6653', NULL, NULL, '{"name": "Desk", "client": "e7764ecb-ee69-4e1f-ab31-03b0865fb9cb", "scopes": ["openid", "profile", "email"]}', NULL);

INSERT INTO public."AuthenticatorApp" ("userId", secret, "recoveryKey", "confirmedAt", "lastStep", "setUpIn") VALUES ('5088cee0-4e80-428a-94e0-4b49a2a39ee4', 'v1.30206871.glXAYEuL76mUfnukwekJCwTHGlIYk3bPx5wfJZYtazDDtya_MqS9X7IyO80wuPxoICes2MAQ3lGAt-9b', 'v1.30206871.dbkIifGHBY8ODYgSVODoudaLmgGlOrlHN517tQK0paN0kvzSaSLxvs-j8GJ2ysykb0scZlcN9eVoOWYuaxB6f7B5DLWHfZ4', '2026-12-30 07:13:22.821+00', 0, NULL);

INSERT INTO public."Connection" (id, "organizationId", "isOn", trial, "triedAt") VALUES ('sso-aa952bc7a7d970e8326e', 'c944e303-b805-46c9-be30-80ef6149f3f4', true, NULL, NULL);

INSERT INTO public."Delivery" (id, "position", "eventId", event, handler, "userId", data, "createdAt", tries, "dueAt", "leasedUntil", error) VALUES ('1d0c8680-980a-4251-9918-a4ed836cab8a', 4, 'ac06edc6-8d96-49fd-a311-c1d95d7d6d2c', 'claimsChanged', 'config', '5088cee0-4e80-428a-94e0-4b49a2a39ee4', 'v1.30206871.bvxeF3jEqw5h9wWr7Xlv4pl1T8lw8u9NYRCoWOfVHYmN9U6my3sDveZaGUHjRZrupVEiKTMe3IRvD7T1dzpX42Gw-G08cj4uFSO86C7dE__Y5rOHH88-nMx4ypyA9aNKai6xhuXFZsub2H70kRYONjnTN_NcrlwRu5QCsCgisBkwzsaAb5N7W9w1W2nAbtztjNxJKiuvsxUouLyMXwlt-O4--M9HrbJeG8xkUD2QETSN3dZtz96bvE2Me8TcKjSuQSg', '2026-12-30 07:13:26.03+00', 1, '2026-12-30 07:13:31.068+00', NULL, 'v1.30206871.Jp0SZZ_Hefy0WVKDMarLdmi6Dh1bJaB2cqj8E6sDlNsn2WGQMY9LdBAX4JwaMvNUt310zGWzUYM');

INSERT INTO public."Domain" ("organizationId", name, token, "verifiedName") VALUES ('c944e303-b805-46c9-be30-80ef6149f3f4', 'harbor.example', '8sMNUtW-vJFCy6a8x1QkIzDlNdhSV2_DcYbJIvSRiuY', 'harbor.example');

INSERT INTO public."EventCount" (id, day, type, method, count) VALUES (1, '2026-12-30', 'signed_up', 'acme', 1);
INSERT INTO public."EventCount" (id, day, type, method, count) VALUES (2, '2026-12-30', 'signed_in', 'acme', 1);
INSERT INTO public."EventCount" (id, day, type, method, count) VALUES (3, '2026-12-30', 'signed_up', 'sso-aa952bc7a7d970e8326e', 1);
INSERT INTO public."EventCount" (id, day, type, method, count) VALUES (4, '2026-12-30', 'signed_in', 'sso-aa952bc7a7d970e8326e', 1);
INSERT INTO public."EventCount" (id, day, type, method, count) VALUES (5, '2026-12-30', 'signed_in', 'password', 1);
INSERT INTO public."EventCount" (id, day, type, method, count) VALUES (6, '2026-12-30', 'shared_grant_connected', 'acme', 1);

INSERT INTO public."GroupRole" ("connectionId", "group", role) VALUES ('sso-aa952bc7a7d970e8326e', 'leads', 'admin');

INSERT INTO public."Invitation" (id, target, email, role, "senderId", joined, "createdAt", "expiresAt") VALUES ('d15858c4-a556-4adf-a268-8f45118dd54d', 'organizations:c944e303-b805-46c9-be30-80ef6149f3f4', 'omar@example.com', 'admin', 'a08e687f-6863-4d8b-95b5-709874ab6653', false, '2026-12-30 07:13:22.947+00', '2027-01-06 07:13:22.947+00');

INSERT INTO public."KnownBrowser" (id, "tokenHash", "userId", "expiresAt") VALUES ('5c93baa7-e59d-4dc9-90ba-c3f91b83aade', 'TigfBGi79y6JnP05npwA1AsbI27C65iK8_038w_CUzc', 'a08e687f-6863-4d8b-95b5-709874ab6653', '2027-12-30 07:13:20.64+00');
INSERT INTO public."KnownBrowser" (id, "tokenHash", "userId", "expiresAt") VALUES ('f4e35ec3-ccbf-4387-b5fe-0a0262714f6f', 'PXoLJziTw4slCRr3JcXYB7KyfNDdF__0iRqj-aSJWDA', 'b0092834-450f-49b7-92b7-58e14de862a7', '2027-12-30 07:13:22.603+00');
INSERT INTO public."KnownBrowser" (id, "tokenHash", "userId", "expiresAt") VALUES ('abdef3cd-e03b-4dbd-884f-2be63a440104', 'sfH3CdRsGms_857531XBdwc0YKtznnPTDXn3TZ68I20', '5088cee0-4e80-428a-94e0-4b49a2a39ee4', '2027-12-30 07:13:22.811+00');

INSERT INTO public."Member" ("organizationId", "userId", role, "createdAt", "givenRole") VALUES ('c944e303-b805-46c9-be30-80ef6149f3f4', 'a08e687f-6863-4d8b-95b5-709874ab6653', 'owner', '2026-12-30 07:13:20.902+00', NULL);
INSERT INTO public."Member" ("organizationId", "userId", role, "createdAt", "givenRole") VALUES ('c944e303-b805-46c9-be30-80ef6149f3f4', 'b0092834-450f-49b7-92b7-58e14de862a7', 'admin', '2026-12-30 07:13:22.344+00', 'member');

INSERT INTO public."OAuthAuthorization" (id, "consentId", scopes, resources, "createdAt") VALUES ('8e0d0896-5137-4a59-ab63-8bf531dbbe35', '42f1c1ca-7942-47f2-b7ac-8605b75f3531', '{openid,profile,email}', '{}', '2026-12-30 07:13:25.8+00');

INSERT INTO public."OAuthClient" (id, kind, name, metadata, "secretHash", "skipConsent", "createdAt", "allowedAt", "freshUntil") VALUES ('e7764ecb-ee69-4e1f-ab31-03b0865fb9cb', 'owner', 'Desk', '{"grant_types": ["authorization_code", "refresh_token"], "redirect_uris": ["https://client.example/callback"], "response_types": ["code"], "application_type": "web", "token_endpoint_auth_method": "client_secret_basic"}', 'Fs1G-XF75rlmClXsDMfZuRiRNAHy5uNTm9V4Rb5hzBE', false, '2026-12-30 07:13:24.186+00', '2026-12-30 07:13:25.788+00', NULL);

INSERT INTO public."OAuthConsent" (id, "userId", "clientId", scopes, approvals, "createdAt", "lastUsedAt") VALUES ('42f1c1ca-7942-47f2-b7ac-8605b75f3531', 'a08e687f-6863-4d8b-95b5-709874ab6653', 'e7764ecb-ee69-4e1f-ab31-03b0865fb9cb', '{openid,profile,email}', '{"https://client.example/callback app openid","https://client.example/callback app profile","https://client.example/callback app email"}', '2026-12-30 07:13:25.794+00', '2026-12-30 07:13:25.993+00');

INSERT INTO public."OAuthRecord" (hash, payload, "authorizationId", scopes, audience, "userCode", "enteredBy", "consumedAt", "createdAt", "expiresAt") VALUES ('AuthorizationCode:g6QLjmdUwT3RYIXZPjL0ktU8f-U3KiGHILDltGDKWJA', '{"iat":1798614805,"exp":1798614865,"accountId":"a08e687f-6863-4d8b-95b5-709874ab6653","authTime":1798614800,"codeChallenge":"Jhu3qwSFMlILlTLlLcGpBQ-LPPdEYR3gd0DpbV4tPrE","codeChallengeMethod":"S256","grantId":"8e0d0896-5137-4a59-ab63-8bf531dbbe35","redirectUri":"https://client.example/callback","scope":"openid profile email","sessionUid":"a08e687f-6863-4d8b-95b5-709874ab6653","kind":"AuthorizationCode","clientId":"e7764ecb-ee69-4e1f-ab31-03b0865fb9cb"}', '8e0d0896-5137-4a59-ab63-8bf531dbbe35', '{}', NULL, NULL, NULL, '2026-12-30 07:13:25.963+00', '2026-12-30 07:13:25.878+00', '2026-12-30 07:14:25.878+00');
INSERT INTO public."OAuthRecord" (hash, payload, "authorizationId", scopes, audience, "userCode", "enteredBy", "consumedAt", "createdAt", "expiresAt") VALUES ('VdRyzSHm7zH-1sp8llTg53BFcamo1Szl2Noq7SGkoTI', '{"iat":1798614805,"exp":1798618405,"accountId":"a08e687f-6863-4d8b-95b5-709874ab6653","grantId":"8e0d0896-5137-4a59-ab63-8bf531dbbe35","gty":"authorization_code","sessionUid":"a08e687f-6863-4d8b-95b5-709874ab6653","kind":"AccessToken","clientId":"e7764ecb-ee69-4e1f-ab31-03b0865fb9cb","scope":"openid profile email"}', '8e0d0896-5137-4a59-ab63-8bf531dbbe35', '{openid,profile,email}', NULL, NULL, NULL, NULL, '2026-12-30 07:13:25.974+00', '2026-12-30 08:13:25.974+00');
INSERT INTO public."OAuthRecord" (hash, payload, "authorizationId", scopes, audience, "userCode", "enteredBy", "consumedAt", "createdAt", "expiresAt") VALUES ('RefreshToken:tFJR0r9XaF4nKKHb3KMeoJnh9UCGfmrbtsfsAZK6Bnw', '{"iat":1798614805,"exp":1801206805,"accountId":"a08e687f-6863-4d8b-95b5-709874ab6653","authTime":1798614800,"grantId":"8e0d0896-5137-4a59-ab63-8bf531dbbe35","gty":"authorization_code","rotations":0,"scope":"openid profile email","sessionUid":"a08e687f-6863-4d8b-95b5-709874ab6653","kind":"RefreshToken","clientId":"e7764ecb-ee69-4e1f-ab31-03b0865fb9cb","iiat":1798614805}', '8e0d0896-5137-4a59-ab63-8bf531dbbe35', '{}', NULL, NULL, NULL, NULL, '2026-12-30 07:13:25.982+00', '2027-01-29 07:13:25.982+00');

INSERT INTO public."OneTime" (hash, "expiresAt") VALUES ('otapTkZZ06Vt2-JgzGrNkcpUUNy5amUBcrzAZPaDrD0', '2026-12-30 07:14:23.74+00');
INSERT INTO public."OneTime" (hash, "expiresAt") VALUES ('EamR9hX1Vz1zbEWBJVXXwl78SQKzzOjy08s6k-P9dP0', '2026-12-30 07:14:24.036+00');

INSERT INTO public."OpenIdClient" ("connectionId", issuer, "clientId", "clientSecret", scopes, claims) VALUES ('sso-aa952bc7a7d970e8326e', 'https://id.acme.example', 'stand-in-client', 'v1.30206871.RabESPcZ50GurL8MQlkPf0eJRvjBTkUVAEiQGwgfIJqOXQo8pqHPLJ4LPQ', '', '');

INSERT INTO public."Organization" (id, slug, name, "createdAt", "connectionsRemoved", "requiresProvider", "requiresSecondFactor") VALUES ('c944e303-b805-46c9-be30-80ef6149f3f4', 'harbor', 'Harbor', '2026-12-30 07:13:20.874+00', 0, false, false);

INSERT INTO public."Password" ("userId", hash, "updatedAt") VALUES ('5088cee0-4e80-428a-94e0-4b49a2a39ee4', '$argon2id$v=19$m=19456,t=2,p=1$LgrrazcZMsKN9je3Yrt0sQ$tGPO4zSNyZRVp2o75oIh8NC5UYYdA1ie46kZ4OgAvwc', '2026-12-30 07:13:22.696+00');

INSERT INTO public."RateLimit" (key, points, expire) VALUES ('organizations-creator:Kd-LkDn_9Mt6-Ff4xl-W6iDL9NEAUh2uRg0R42-n9pw', 1, 1798618400854);
INSERT INTO public."RateLimit" (key, points, expire) VALUES ('connection-saves:Kd-LkDn_9Mt6-Ff4xl-W6iDL9NEAUh2uRg0R42-n9pw', 1, 1798615401587);
INSERT INTO public."RateLimit" (key, points, expire) VALUES ('invitations-sender:Kd-LkDn_9Mt6-Ff4xl-W6iDL9NEAUh2uRg0R42-n9pw', 1, 1798618402895);
INSERT INTO public."RateLimit" (key, points, expire) VALUES ('invitations-mailbox:j-h2FkAv9OJOHZNFda-8TtutTpvVH8Bj6pU6Vszanno', 1, 1798618402901);

INSERT INTO public."ServiceKey" (id, name, hash, providers, "createdAt") VALUES ('deb90661-b8b8-42ac-be90-acd1fa29cd17', 'reports', '5qymFweckYsv_UCwZYwqyBhL-3qE1P-HwXj0fF9Wpxk', '{acme}', '2026-12-30 07:13:24.156+00');

INSERT INTO public."Session" (id, "tokenHash", "userId", provider, "accountId", "providerSessionId", claims, persistent, "pendingEmail", ip, "userAgent", "createdAt", "authenticatedAt", "lastSeenAt", "expiresAt", "rememberedHash", ways, stored, "impersonatedId", "impersonatedUntil") VALUES ('2116a96d-ef1c-4f41-bc30-cb2a2265f0c0', 'feynbAhzBH_6cQadA8OUJvtUrgvFxUFQCiPIWErnAbs', 'a08e687f-6863-4d8b-95b5-709874ab6653', 'acme', 'f3df2ab1-b6df-4a20-88c0-b2e6510a394b', '3ed565ab-61ce-47ff-9f02-35b26647ab03', '7SzT9pTjwzcfusIArqa3FGzIJVSmgUKA775redWAXsZsHUhCs5_hfl7Te66dL7d70BIXAxzg0X2uEGq2_fCTJjKa9zuak99PVex_TV1ftXV_QHwx47u6aBDgQryqyIK8-bZAOUQYJAJnyeGG5rcNbo-gE5JHb2ZDibPY3zAm3hjkzjPJkGOpeHuyxVHBV1U', false, NULL, NULL, NULL, '2026-12-30 07:13:20.615+00', '2026-12-30 07:13:20.615+00', '2026-12-30 07:13:20.615+00', '2027-01-29 07:13:20.615+00', NULL, '{account:f3df2ab1-b6df-4a20-88c0-b2e6510a394b}', NULL, NULL, NULL);
INSERT INTO public."Session" (id, "tokenHash", "userId", provider, "accountId", "providerSessionId", claims, persistent, "pendingEmail", ip, "userAgent", "createdAt", "authenticatedAt", "lastSeenAt", "expiresAt", "rememberedHash", ways, stored, "impersonatedId", "impersonatedUntil") VALUES ('bc227564-5a88-48aa-bbc8-7593c6267cab', 'WaPFkgSGiDnP2W6SAdWxsLbeHt-dN5QKpUr8jCyhrL8', 'b0092834-450f-49b7-92b7-58e14de862a7', 'sso-aa952bc7a7d970e8326e', '9cf22e4f-2f5d-4cda-baad-ad2e918330b8', 'c9d8f4b5-fd88-4fce-bbc2-bba6733cb510', NULL, false, NULL, NULL, NULL, '2026-12-30 07:13:22.597+00', '2026-12-30 07:13:22.597+00', '2026-12-30 07:13:22.597+00', '2027-01-29 07:13:22.596+00', NULL, '{account:9cf22e4f-2f5d-4cda-baad-ad2e918330b8}', NULL, NULL, NULL);
INSERT INTO public."Session" (id, "tokenHash", "userId", provider, "accountId", "providerSessionId", claims, persistent, "pendingEmail", ip, "userAgent", "createdAt", "authenticatedAt", "lastSeenAt", "expiresAt", "rememberedHash", ways, stored, "impersonatedId", "impersonatedUntil") VALUES ('64f273f9-846b-4377-a67d-07941bae03fb', 'Ur2ub2Z3T-qunHbRLxzj7rUcIlESOUj7nnWcfFDBb7Q', '5088cee0-4e80-428a-94e0-4b49a2a39ee4', 'password', NULL, NULL, NULL, false, NULL, NULL, NULL, '2026-12-30 07:13:22.805+00', '2026-12-30 07:13:22.805+00', '2026-12-30 07:13:22.805+00', '2027-01-29 07:13:22.805+00', NULL, '{password:5088cee0-4e80-428a-94e0-4b49a2a39ee4}', NULL, NULL, NULL);

INSERT INTO public."SharedGrant" (id, "organizationId", "userId", "isBot", label, "createdAt", provider, "providerAccountId", issuer, access_token, refresh_token, expires_at, token_type, scope, "tokenIssuedAt", "tokenNames", details, generation, "leaseUntil", "retryAt", "keepAliveAt", "deadAt", "revokedAt", failures, "failingSince", "lastError", "refusedAt", "refreshedAt", "refreshedBy") VALUES ('3bdee71d-1920-4ab9-84f3-3a40cfcfe1c0', 'c944e303-b805-46c9-be30-80ef6149f3f4', 'a08e687f-6863-4d8b-95b5-709874ab6653', false, 'mira485061244429', '2026-12-30 07:13:23.483+00', 'acme', '485061244429', 'https://id.acme.example', 'v1.30206871.gCWfstyObYKTfU7u8KB7NFkqa8BxhUbMHA8o3EmrXzBmGuEBqqfxqM8GqmMyTmiyQCPW4Fzkj8ibIzG-pTDFIHlc8x39JhA', 'v1.30206871.6476yPkoXMmV4_LZJa7eNEGBAg9PrLCwou86pz4GCDDKFkOXSN7UoNWAfVADVM_kkHuhgJSQPqLBwspPFcHjIXg0xRxC8eCJ', 1798618403, 'bearer', 'openid profile email', '2026-12-30 07:13:23+00', '{}', '{}', 0, NULL, NULL, '2027-01-06 07:13:23+00', NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL);

INSERT INTO public."SigningKey" (id, "publicJwk", "privateKey", "signsFrom") VALUES ('pys5QOZhKvrWg-jO7R8ae2fds-kQ2Y5LgUdtlIrUcJk', '{"x": "1ED25NqGI5HCbD0cDlKsOXCQQli8JGJ0JHMK7hNysd0", "y": "O_j10JvVBVC3CTRfXxTpzwEM-17Xk3UdxvkOpWx3mcc", "alg": "ES256", "crv": "P-256", "kid": "pys5QOZhKvrWg-jO7R8ae2fds-kQ2Y5LgUdtlIrUcJk", "kty": "EC", "use": "sig"}', 'v1.30206871.3tpXTEsQwa4ZyHjSO0361wz1aEAoMZ3jSk_fO4N5732s7omeV6ecLKXKuMLewnukXYUG0FAXCn_UQ9ekyiRWo3bQfij11Xf9idmevZ9o3HTyARYoT5vBW7KEnhPAejbt4spgu6wqjK9a_co1p7vYmBsWLVHNlHrcwbu3CIBGhYjQQpbUYfm5TyusQNOXI6ir4csBEjvFRXyb2QuduOk0XITshQ9nkyENENoRmiDfkc9OYix6IzheteCHWFwO3Rhnd2yz52hOufeYF1kf_Lb6IO_Eivo3k5UiiJrMJzbZFwPuP3B1HIFW6plRr-SOzG3QrH-vEdGcivcEat7gGlA3VzbdfjDFPP4Oz2IVOw', '2026-12-30 07:13:25.49+00');

INSERT INTO public."User" (id, name, email, "emailVerified", image, "imageChosen", "givenName", "familyName", "userName", "emailHint", roles, "lockedUntil", "createdAt", "signUpFields", "browserLocale", locale, "oldSignInAt", "accessRevokedAt") VALUES ('a08e687f-6863-4d8b-95b5-709874ab6653', 'Mira Holt', 'mira.792695231044@example.com', '2026-12-30 07:13:20.435+00', 'https://images.example/mira.png', false, 'Mira', 'Holt', NULL, NULL, '{Visitor}', NULL, '2026-12-30 07:13:20.45+00', NULL, 'en', NULL, NULL, NULL);
INSERT INTO public."User" (id, name, email, "emailVerified", image, "imageChosen", "givenName", "familyName", "userName", "emailHint", roles, "lockedUntil", "createdAt", "signUpFields", "browserLocale", locale, "oldSignInAt", "accessRevokedAt") VALUES ('b0092834-450f-49b7-92b7-58e14de862a7', 'Noor Haddad', 'noor@harbor.example', '2026-12-30 07:13:22.292+00', 'https://images.example/mira.png', false, 'Mira', 'Holt', NULL, NULL, '{Visitor}', NULL, '2026-12-30 07:13:22.293+00', NULL, 'en', NULL, NULL, NULL);
INSERT INTO public."User" (id, name, email, "emailVerified", image, "imageChosen", "givenName", "familyName", "userName", "emailHint", roles, "lockedUntil", "createdAt", "signUpFields", "browserLocale", locale, "oldSignInAt", "accessRevokedAt") VALUES ('5088cee0-4e80-428a-94e0-4b49a2a39ee4', 'Ines Marlow', 'omar@example.com', '2026-12-30 07:13:22.614+00', NULL, false, NULL, NULL, NULL, NULL, '{}', NULL, '2026-12-30 07:13:22.696+00', NULL, 'en', NULL, NULL, NULL);

INSERT INTO public."UserClaim" ("userId", name, value, "updatedAt") VALUES ('5088cee0-4e80-428a-94e0-4b49a2a39ee4', 'plan', '"team"', '2026-12-30 07:13:26.033+00');

INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('672dee0f-24e6-4c07-b957-fb190c694fe2', '2b29aa8b23954d2ff6f76bca890383953f8fb4ef1b396220394f17377fa74bb1', '2026-12-30 07:13:18.075691+00', '20261225114607_grant_failures_and_details', NULL, NULL, '2026-12-30 07:13:18.073164+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('cb8b5b95-4106-406e-a239-718a85710146', '19cafc89371b4284b48371c56bb842878a823bc19aa868d0836e0b933a0310ce', '2026-12-30 07:13:18.009693+00', '20261225000000_init', NULL, NULL, '2026-12-30 07:13:17.938826+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('cd779d4f-9c58-4cb9-837c-f00a3dcebe60', '3ebc0ad9fbf53bd22d54d5831e1b3ca7d46d7bbd60b41eab99e24d51627ce359', '2026-12-30 07:13:18.014644+00', '20261225000100_user_search', NULL, NULL, '2026-12-30 07:13:18.010173+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('0b4aa995-8a49-455f-b659-c1ee449373b0', '0bb572c9760c57750749d5a8f8d35e80204ac3667b66bea556d30bdc2c297c05', '2026-12-30 07:13:18.158652+00', '20261225145440_api_keys', NULL, NULL, '2026-12-30 07:13:18.151398+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('664389cc-d7cb-4986-a0b6-733a497e4681', '741f1b99f4618bceeb4b2ef1847b60e0fb9a0337c97afcf3ada3005447a10f8f', '2026-12-30 07:13:18.022387+00', '20261225105417_known_browsers', NULL, NULL, '2026-12-30 07:13:18.015084+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('9ff48568-c643-439d-8323-460a15942651', '299b26728a412df35ad9edb441505d589b1c9fd46973b71cc47e697134b4f403', '2026-12-30 07:13:18.079414+00', '20261225115640_security_events', NULL, NULL, '2026-12-30 07:13:18.076414+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('8fc59111-abe2-4fd9-9ade-b03ff6825f7e', '88e1cdc13b81dee118e27dccaac11f43c4cdf05e468aa20e553fc4c7c5185911', '2026-12-30 07:13:18.027087+00', '20261225105658_ways_in', NULL, NULL, '2026-12-30 07:13:18.022863+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('0cd57ead-d0fe-47cd-ae08-6bd7bbdb9e6e', '5b93fdbe861dc8d810a56fd425a220c97fb49ac96360eee5f81c5ab1971d187f', '2026-12-30 07:13:18.033628+00', '20261225105800_deleted_users', NULL, NULL, '2026-12-30 07:13:18.027918+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('88aa29cd-2bda-4f69-8e91-8591137bb4b5', 'eb88fe31504e0729be7bbdf0d839686c6f5d0a67846a6c67dbe7780522d67b69', '2026-12-30 07:13:18.118546+00', '20261225122400_impersonation', NULL, NULL, '2026-12-30 07:13:18.116541+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('fa47c54e-aea1-4b69-8d50-a4303a0f0d54', '0f3d52a929d5e8a683364a38d6b506681df1a6adea4700c6b7ba4e39e9e005fb', '2026-12-30 07:13:18.041768+00', '20261225105801_event_counts', NULL, NULL, '2026-12-30 07:13:18.034493+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('64d1bbfb-f80f-46dd-abe8-aa793490e2c8', 'c66c20baae517781416f965946d6d00c39addc53a1785c020c24e176160e5661', '2026-12-30 07:13:18.081674+00', '20261225115938_languages', NULL, NULL, '2026-12-30 07:13:18.079822+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('678878a3-02cb-4b31-a7ae-f46ac5a44037', '887dc25cd9dea3cbaa0cf23d3f366550df3df6af520ee058007d5b993e34ee61', '2026-12-30 07:13:18.048654+00', '20261225105802_earlier_events', NULL, NULL, '2026-12-30 07:13:18.042279+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('bb71be7b-bae7-4b4a-a1ee-245cce13834b', '96b9402b78aaf4e014e4c9ad423d50d91f9db5bd6dbb6a435a52ea34d5daea69', '2026-12-30 07:13:18.05547+00', '20261225105803_event_indexes', NULL, NULL, '2026-12-30 07:13:18.049136+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('00e83e2a-ad98-4bb7-a999-9d3803f6e7e5', '51ce6417f3458bdd91ea7a2b30d3cc8be302bb537d4787a9f35ef74ebb5ba60c', '2026-12-30 07:13:18.0583+00', '20261225110500_id_token_read_time', NULL, NULL, '2026-12-30 07:13:18.055938+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('120f13a2-93bb-46bd-ac1b-999e4193e85f', '7b475b6075fa2d95cd13476f615e6ce0c4c7419a0c9e3ccf4f814edc4340f593', '2026-12-30 07:13:18.087767+00', '20261225120241_invitations', NULL, NULL, '2026-12-30 07:13:18.081997+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('22b6c7cc-bfbc-4127-97a4-633b3d84ae80', '1e4fcdd23cc4e2653e26e808fe42b085a814003ea1a6f65251ecfc1fd7563337', '2026-12-30 07:13:18.060527+00', '20261225113000_sign_up_fields', NULL, NULL, '2026-12-30 07:13:18.058698+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('5fcaaef6-8575-4739-9c13-939dd13c5b8e', '398702069269b77e1f281941c9777013755cc554cc96886e556990fd1fa05f90', '2026-12-30 07:13:18.067475+00', '20261225113004_deliveries', NULL, NULL, '2026-12-30 07:13:18.060976+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('0a249837-dc25-4df3-8060-d47d799ac8ae', 'c2a8e3a347dcb443f75ed050a105eeda491ad683cf4959356e30b27fe57ae247', '2026-12-30 07:13:18.070236+00', '20261225113242_stored_keys', NULL, NULL, '2026-12-30 07:13:18.068+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('c7ee7ae0-2065-4227-969a-d3555d7c21b7', 'cd2268eebb70636c2144f0d2fa210b8874b01d080f6c24861f7a394f8278cd8b', '2026-12-30 07:13:18.096167+00', '20261225120300_service_keys_and_provider_health', NULL, NULL, '2026-12-30 07:13:18.088182+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('84f9d5ef-af45-418a-a52a-ea5298b311d9', '8ad6753f9e84ba49a4ef790f203ba165199b733d1c81277139463a4475c22b60', '2026-12-30 07:13:18.072511+00', '20261225113500_claim_read_time', NULL, NULL, '2026-12-30 07:13:18.070818+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('665170f6-bdd4-4a1a-80fc-1c6e7608eeed', '2bf99c8951e6626c84ba814af288e46ba171beb7764ce07f82c8f80a034afa33', '2026-12-30 07:13:18.120801+00', '20261225144709_revoked_access', NULL, NULL, '2026-12-30 07:13:18.118974+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('e8fa5440-57d9-42ad-b659-12179640e12e', '7e2cea5cf5d90b9bad3c56929d15fa35ba40b55c2269288369ea5c6f08fa0428', '2026-12-30 07:13:18.09941+00', '20261225120310_user_list', NULL, NULL, '2026-12-30 07:13:18.097116+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('30cb733d-f8e1-498a-8999-50fdc706982e', 'e825bd320e3e3b99bb582e94d36941db13b03a6df6c5160239fed00e15910d42', '2026-12-30 07:13:18.108345+00', '20261225120311_user_list_indexes', NULL, NULL, '2026-12-30 07:13:18.099841+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('9c76ba0b-753d-49b2-88fd-21041a222fea', 'aeb2fd9c1761c5ebac8cac1062dad92e0c4458528f56f8506a24d08ede554105', '2026-12-30 07:13:18.13154+00', '20261225144752_organizations', NULL, NULL, '2026-12-30 07:13:18.121192+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('b7214ce8-b921-4629-80f8-326288994c3c', '51ff0cab15c0dc54f78c36b33e5238b46aa8699f14cf9bc71fba02ac86cedabf', '2026-12-30 07:13:18.112502+00', '20261225120316_form_records', NULL, NULL, '2026-12-30 07:13:18.108789+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('36d4d357-cea2-46ae-b11b-52f057f349d5', '3559387fbf535342f289db37ca94813c19bd57150dafe66e94d175bc68a10de9', '2026-12-30 07:13:18.116129+00', '20261225122100_provider_sign_outs', NULL, NULL, '2026-12-30 07:13:18.112909+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('ab7edbf4-abc1-4d8d-9412-1642d7096d4b', '43b3232960287397b4696cff4040644603b9bb8a088818ba819a7b0050011844', '2026-12-30 07:13:18.17443+00', '20261225150127_single_sign_on', NULL, NULL, '2026-12-30 07:13:18.159101+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('ec438d92-dd1c-4a71-ac92-95134d079f0d', '05b7a50231f750883d18643260eee6f71a1e5c797789cc355e29408fa03dfc61', '2026-12-30 07:13:18.135449+00', '20261225144753_event_target_index', NULL, NULL, '2026-12-30 07:13:18.132543+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('ab7fb943-18ae-422a-b92e-8384a79ba393', 'dfda9a5ddc220ac9fb6299eb2008e855a31355d41a16f880e50656e8d0013feb', '2026-12-30 07:13:18.150925+00', '20261225145426_oauth_server', NULL, NULL, '2026-12-30 07:13:18.135943+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('9ef463a5-019b-4064-8786-d7452bf3e7d5', 'b4b68d226c0c9f1a1d82f30378b35dc5e7ae3de7b5aed82d3aa8a5f1543ac5d0', '2026-12-30 07:13:18.183634+00', '20261225150434_shared_grants', NULL, NULL, '2026-12-30 07:13:18.174883+00', 1);
INSERT INTO public._prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES ('a2e0016f-470a-414b-b55c-72a5f3928314', 'ff3b923b06e31728da102cdb362192fa6300247723cab42fab3fe4d317a08b6e', '2026-12-30 07:13:18.185785+00', '20261225151745_api_key_account', NULL, NULL, '2026-12-30 07:13:18.183997+00', 1);

SELECT pg_catalog.setval('public."AuditEvent_id_seq"', 20, true);

SELECT pg_catalog.setval('public."Delivery_position_seq"', 5, true);

SELECT pg_catalog.setval('public."EventCount_id_seq"', 6, true);

ALTER TABLE ONLY pgboss.archive
    ADD CONSTRAINT archive_pkey PRIMARY KEY (name, id);

ALTER TABLE ONLY pgboss.job
    ADD CONSTRAINT job_pkey PRIMARY KEY (name, id);

ALTER TABLE ONLY pgboss.ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541
    ADD CONSTRAINT ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541_pkey PRIMARY KEY (name, id);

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

ALTER TABLE ONLY public."ApiKey"
    ADD CONSTRAINT "ApiKey_pkey" PRIMARY KEY (id);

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

ALTER TABLE ONLY public."Connection"
    ADD CONSTRAINT "Connection_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."DailyFigure"
    ADD CONSTRAINT "DailyFigure_pkey" PRIMARY KEY ("userId", day);

ALTER TABLE ONLY public."DeletedUser"
    ADD CONSTRAINT "DeletedUser_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."Delivery"
    ADD CONSTRAINT "Delivery_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."Domain"
    ADD CONSTRAINT "Domain_pkey" PRIMARY KEY ("organizationId", name);

ALTER TABLE ONLY public."EventCount"
    ADD CONSTRAINT "EventCount_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."FormRecord"
    ADD CONSTRAINT "FormRecord_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."GrantCount"
    ADD CONSTRAINT "GrantCount_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."GroupRole"
    ADD CONSTRAINT "GroupRole_pkey" PRIMARY KEY ("connectionId", "group");

ALTER TABLE ONLY public."ImportedUser"
    ADD CONSTRAINT "ImportedUser_pkey" PRIMARY KEY (source, "userId");

ALTER TABLE ONLY public."Invitation"
    ADD CONSTRAINT "Invitation_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."JobCursor"
    ADD CONSTRAINT "JobCursor_pkey" PRIMARY KEY (job, walk);

ALTER TABLE ONLY public."JobSchedule"
    ADD CONSTRAINT "JobSchedule_pkey" PRIMARY KEY (job);

ALTER TABLE ONLY public."KnownBrowser"
    ADD CONSTRAINT "KnownBrowser_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."Member"
    ADD CONSTRAINT "Member_pkey" PRIMARY KEY ("organizationId", "userId");

ALTER TABLE ONLY public."OAuthAuthorization"
    ADD CONSTRAINT "OAuthAuthorization_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."OAuthClient"
    ADD CONSTRAINT "OAuthClient_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."OAuthConsent"
    ADD CONSTRAINT "OAuthConsent_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."OAuthRecord"
    ADD CONSTRAINT "OAuthRecord_pkey" PRIMARY KEY (hash);

ALTER TABLE ONLY public."OneTime"
    ADD CONSTRAINT "OneTime_pkey" PRIMARY KEY (hash);

ALTER TABLE ONLY public."OpenIdClient"
    ADD CONSTRAINT "OpenIdClient_pkey" PRIMARY KEY ("connectionId");

ALTER TABLE ONLY public."Organization"
    ADD CONSTRAINT "Organization_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."Password"
    ADD CONSTRAINT "Password_pkey" PRIMARY KEY ("userId");

ALTER TABLE ONLY public."ProviderFailure"
    ADD CONSTRAINT "ProviderFailure_pkey" PRIMARY KEY (provider, kind);

ALTER TABLE ONLY public."RateLimit"
    ADD CONSTRAINT "RateLimit_pkey" PRIMARY KEY (key);

ALTER TABLE ONLY public."RecoveryCode"
    ADD CONSTRAINT "RecoveryCode_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."RememberedBrowser"
    ADD CONSTRAINT "RememberedBrowser_pkey" PRIMARY KEY ("tokenHash");

ALTER TABLE ONLY public."Revocation"
    ADD CONSTRAINT "Revocation_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."ServiceKey"
    ADD CONSTRAINT "ServiceKey_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."Session"
    ADD CONSTRAINT "Session_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."SharedGrant"
    ADD CONSTRAINT "SharedGrant_pkey" PRIMARY KEY (id);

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

CREATE UNIQUE INDEX ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541_i1 ON pgboss.ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541 USING btree (name, COALESCE(singleton_key, ''::text)) WHERE ((state = 'created'::pgboss.job_state) AND (policy = 'short'::text));

CREATE UNIQUE INDEX ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541_i2 ON pgboss.ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541 USING btree (name, COALESCE(singleton_key, ''::text)) WHERE ((state = 'active'::pgboss.job_state) AND (policy = 'singleton'::text));

CREATE UNIQUE INDEX ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541_i3 ON pgboss.ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541 USING btree (name, state, COALESCE(singleton_key, ''::text)) WHERE ((state <= 'active'::pgboss.job_state) AND (policy = 'stately'::text));

CREATE UNIQUE INDEX ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541_i4 ON pgboss.ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541 USING btree (name, singleton_on, COALESCE(singleton_key, ''::text)) WHERE ((state <> 'cancelled'::pgboss.job_state) AND (singleton_on IS NOT NULL));

CREATE INDEX ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541_i5 ON pgboss.ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541 USING btree (name, start_after) INCLUDE (priority, created_on, id) WHERE (state < 'active'::pgboss.job_state);

CREATE INDEX "Account_idTokenSubject_idx" ON public."Account" USING btree ("idTokenSubject");

CREATE INDEX "Account_keepAliveAt_idx" ON public."Account" USING btree ("keepAliveAt");

CREATE INDEX "Account_provider_id_idx" ON public."Account" USING btree (provider, id);

CREATE UNIQUE INDEX "Account_provider_providerAccountId_key" ON public."Account" USING btree (provider, "providerAccountId");

CREATE INDEX "Account_refreshedBy_refreshedAt_idx" ON public."Account" USING btree ("refreshedBy", "refreshedAt");

CREATE INDEX "Account_tokenNames_idx" ON public."Account" USING gin ("tokenNames");

CREATE INDEX "Account_userId_idx" ON public."Account" USING btree ("userId");

CREATE UNIQUE INDEX "ApiKey_hash_key" ON public."ApiKey" USING btree (hash);

CREATE INDEX "ApiKey_organizationId_userId_idx" ON public."ApiKey" USING btree ("organizationId", "userId");

CREATE INDEX "ApiKey_userId_idx" ON public."ApiKey" USING btree ("userId");

CREATE INDEX "Attempt_expiresAt_idx" ON public."Attempt" USING btree ("expiresAt");

CREATE UNIQUE INDEX "Attempt_stateHash_key" ON public."Attempt" USING btree ("stateHash");

CREATE INDEX "Attempt_userId_idx" ON public."Attempt" USING btree ("userId");

CREATE INDEX "AuditEvent_actor_id_idx" ON public."AuditEvent" USING btree (actor, id);

CREATE INDEX "AuditEvent_actor_idx" ON public."AuditEvent" USING btree (actor) WHERE ((ip IS NOT NULL) AND (("userId" IS NULL) OR ("userId" <> actor)));

CREATE INDEX "AuditEvent_at_id_idx" ON public."AuditEvent" USING btree (at, id);

CREATE INDEX "AuditEvent_target_id_idx" ON public."AuditEvent" USING btree (target, id);

CREATE INDEX "AuditEvent_type_at_idx" ON public."AuditEvent" USING btree (type, at);

CREATE INDEX "AuditEvent_type_id_idx" ON public."AuditEvent" USING btree (type, id);

CREATE INDEX "AuditEvent_userId_id_idx" ON public."AuditEvent" USING btree ("userId", id);

CREATE INDEX "AuditEvent_userId_type_id_idx" ON public."AuditEvent" USING btree ("userId", type, id);

CREATE INDEX "Authenticator_userId_idx" ON public."Authenticator" USING btree ("userId");

CREATE INDEX "Code_expiresAt_idx" ON public."Code" USING btree ("expiresAt");

CREATE UNIQUE INDEX "Connection_organizationId_key" ON public."Connection" USING btree ("organizationId");

CREATE INDEX "DeletedUser_swept_id_idx" ON public."DeletedUser" USING btree (swept, id);

CREATE INDEX "Delivery_dueAt_idx" ON public."Delivery" USING btree ("dueAt");

CREATE INDEX "Delivery_userId_handler_position_idx" ON public."Delivery" USING btree ("userId", handler, "position");

CREATE UNIQUE INDEX "Domain_verifiedName_key" ON public."Domain" USING btree ("verifiedName");

CREATE INDEX "EventCount_day_type_method_idx" ON public."EventCount" USING btree (day, type, method);

CREATE INDEX "FormRecord_expiresAt_idx" ON public."FormRecord" USING btree ("expiresAt");

CREATE UNIQUE INDEX "Invitation_email_target_key" ON public."Invitation" USING btree (email, target);

CREATE INDEX "Invitation_expiresAt_idx" ON public."Invitation" USING btree ("expiresAt");

CREATE INDEX "Invitation_senderId_idx" ON public."Invitation" USING btree ("senderId");

CREATE INDEX "Invitation_target_email_idx" ON public."Invitation" USING btree (target, email);

CREATE UNIQUE INDEX "KnownBrowser_tokenHash_userId_key" ON public."KnownBrowser" USING btree ("tokenHash", "userId");

CREATE INDEX "KnownBrowser_userId_idx" ON public."KnownBrowser" USING btree ("userId");

CREATE INDEX "Member_givenRole_idx" ON public."Member" USING btree ("givenRole");

CREATE INDEX "Member_organizationId_createdAt_userId_idx" ON public."Member" USING btree ("organizationId", "createdAt", "userId");

CREATE INDEX "Member_organizationId_role_idx" ON public."Member" USING btree ("organizationId", role);

CREATE INDEX "Member_userId_idx" ON public."Member" USING btree ("userId");

CREATE INDEX "OAuthAuthorization_consentId_idx" ON public."OAuthAuthorization" USING btree ("consentId");

CREATE INDEX "OAuthClient_kind_createdAt_idx" ON public."OAuthClient" USING btree (kind, "createdAt");

CREATE INDEX "OAuthConsent_clientId_idx" ON public."OAuthConsent" USING btree ("clientId");

CREATE UNIQUE INDEX "OAuthConsent_userId_clientId_key" ON public."OAuthConsent" USING btree ("userId", "clientId");

CREATE INDEX "OAuthRecord_authorizationId_idx" ON public."OAuthRecord" USING btree ("authorizationId");

CREATE INDEX "OAuthRecord_expiresAt_idx" ON public."OAuthRecord" USING btree ("expiresAt");

CREATE UNIQUE INDEX "OAuthRecord_userCode_key" ON public."OAuthRecord" USING btree ("userCode");

CREATE INDEX "OneTime_expiresAt_idx" ON public."OneTime" USING btree ("expiresAt");

CREATE UNIQUE INDEX "Organization_slug_key" ON public."Organization" USING btree (slug);

CREATE INDEX "RecoveryCode_userId_idx" ON public."RecoveryCode" USING btree ("userId");

CREATE INDEX "RememberedBrowser_userId_idx" ON public."RememberedBrowser" USING btree ("userId");

CREATE UNIQUE INDEX "ServiceKey_hash_key" ON public."ServiceKey" USING btree (hash);

CREATE UNIQUE INDEX "ServiceKey_name_key" ON public."ServiceKey" USING btree (name);

CREATE INDEX "Session_accountId_idx" ON public."Session" USING btree ("accountId");

CREATE INDEX "Session_expiresAt_idx" ON public."Session" USING btree ("expiresAt");

CREATE INDEX "Session_providerSessionId_idx" ON public."Session" USING btree ("providerSessionId");

CREATE UNIQUE INDEX "Session_tokenHash_key" ON public."Session" USING btree ("tokenHash");

CREATE INDEX "Session_userId_idx" ON public."Session" USING btree ("userId");

CREATE INDEX "SharedGrant_keepAliveAt_idx" ON public."SharedGrant" USING btree ("keepAliveAt");

CREATE UNIQUE INDEX "SharedGrant_organizationId_provider_key" ON public."SharedGrant" USING btree ("organizationId", provider);

CREATE INDEX "SharedGrant_provider_providerAccountId_idx" ON public."SharedGrant" USING btree (provider, "providerAccountId");

CREATE INDEX "SharedGrant_refreshedBy_refreshedAt_idx" ON public."SharedGrant" USING btree ("refreshedBy", "refreshedAt");

CREATE INDEX "SharedGrant_userId_idx" ON public."SharedGrant" USING btree ("userId");

CREATE INDEX "User_address_search_idx" ON public."User" USING btree (COALESCE(email, lower("emailHint")) COLLATE "C");

CREATE INDEX "User_createdAt_id_idx" ON public."User" USING btree ("createdAt", id);

CREATE INDEX "User_domain_search_idx" ON public."User" USING btree (split_part(COALESCE(email, lower("emailHint")), '@'::text, 2) COLLATE "C");

CREATE UNIQUE INDEX "User_email_key" ON public."User" USING btree (email);

CREATE INDEX "User_lockedUntil_idx" ON public."User" USING btree ("lockedUntil");

CREATE INDEX "User_name_parts_idx" ON public."User" USING gin (public.search_trigrams(public.search_text(name)) COLLATE "C");

CREATE INDEX "User_name_search_idx" ON public."User" USING gin (to_tsvector('simple'::regconfig, name));

CREATE INDEX "User_roles_idx" ON public."User" USING gin (roles);

CREATE UNIQUE INDEX "User_userName_key" ON public."User" USING btree ("userName");

ALTER INDEX pgboss.job_pkey ATTACH PARTITION pgboss.ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541_pkey;

CREATE TRIGGER count_deleted_events AFTER DELETE ON public."AuditEvent" REFERENCING OLD TABLE AS events FOR EACH STATEMENT EXECUTE FUNCTION public.count_events();

CREATE TRIGGER count_new_events AFTER INSERT ON public."AuditEvent" REFERENCING NEW TABLE AS events FOR EACH STATEMENT EXECUTE FUNCTION public.count_events();

CREATE TRIGGER note_deleted_user AFTER DELETE ON public."User" FOR EACH ROW EXECUTE FUNCTION public.note_deleted_user();

ALTER TABLE ONLY pgboss.ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541
    ADD CONSTRAINT dlq_fkey FOREIGN KEY (dead_letter) REFERENCES pgboss.queue(name) ON DELETE RESTRICT DEFERRABLE INITIALLY DEFERRED;

ALTER TABLE ONLY pgboss.ja39366d3fdfa4d0f19ecd57760d7be878e71aa02458997f7c3701541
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

ALTER TABLE ONLY public."ApiKey"
    ADD CONSTRAINT "ApiKey_organizationId_userId_fkey" FOREIGN KEY ("organizationId", "userId") REFERENCES public."Member"("organizationId", "userId") ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."ApiKey"
    ADD CONSTRAINT "ApiKey_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."Attempt"
    ADD CONSTRAINT "Attempt_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."AuthenticatorApp"
    ADD CONSTRAINT "AuthenticatorApp_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."Authenticator"
    ADD CONSTRAINT "Authenticator_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."Connection"
    ADD CONSTRAINT "Connection_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES public."Organization"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."DailyFigure"
    ADD CONSTRAINT "DailyFigure_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."Domain"
    ADD CONSTRAINT "Domain_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES public."Organization"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."GroupRole"
    ADD CONSTRAINT "GroupRole_connectionId_fkey" FOREIGN KEY ("connectionId") REFERENCES public."Connection"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."Invitation"
    ADD CONSTRAINT "Invitation_senderId_fkey" FOREIGN KEY ("senderId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."KnownBrowser"
    ADD CONSTRAINT "KnownBrowser_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."Member"
    ADD CONSTRAINT "Member_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES public."Organization"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."Member"
    ADD CONSTRAINT "Member_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."OAuthAuthorization"
    ADD CONSTRAINT "OAuthAuthorization_consentId_fkey" FOREIGN KEY ("consentId") REFERENCES public."OAuthConsent"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."OAuthConsent"
    ADD CONSTRAINT "OAuthConsent_clientId_fkey" FOREIGN KEY ("clientId") REFERENCES public."OAuthClient"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."OAuthConsent"
    ADD CONSTRAINT "OAuthConsent_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."OAuthRecord"
    ADD CONSTRAINT "OAuthRecord_authorizationId_fkey" FOREIGN KEY ("authorizationId") REFERENCES public."OAuthAuthorization"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."OpenIdClient"
    ADD CONSTRAINT "OpenIdClient_connectionId_fkey" FOREIGN KEY ("connectionId") REFERENCES public."Connection"(id) ON UPDATE CASCADE ON DELETE CASCADE;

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

ALTER TABLE ONLY public."SharedGrant"
    ADD CONSTRAINT "SharedGrant_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES public."Organization"(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public."SharedGrant"
    ADD CONSTRAINT "SharedGrant_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE SET NULL;

ALTER TABLE ONLY public."UserClaim"
    ADD CONSTRAINT "UserClaim_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;
