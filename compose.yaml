# The app, its worker and PostgreSQL on one host. Put your settings in .env, and a proxy with TLS before port 3000.
x-lanyard: &lanyard
  build: .
  init: true
  env_file: .env
  environment:
    DATABASE_URL: postgres://lanyard:${POSTGRES_PASSWORD:?Set it in .env, from openssl rand -hex 24}@database/lanyard
  stop_grace_period: 60s

services:
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: lanyard
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username lanyard
      interval: 2s
      retries: 30

  migrate:
    <<: *lanyard
    build: { context: ., target: worker }
    command: lanyard migrate
    depends_on:
      database: { condition: service_healthy }

  app:
    <<: *lanyard
    restart: unless-stopped
    ports:
      - 127.0.0.1:3000:3000
    depends_on:
      migrate: { condition: service_completed_successfully }
    healthcheck:
      test:
        [CMD, node, --eval, "fetch('http://127.0.0.1:3000/api/health/ready').then((r) => process.exit(r.ok ? 0 : 1))"]

  worker:
    <<: *lanyard
    restart: unless-stopped
    build: { context: ., target: worker }
    depends_on:
      migrate: { condition: service_completed_successfully }

volumes:
  database:
