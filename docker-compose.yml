# Wardroster on PostgreSQL and Redis. Put POSTGRES_PASSWORD in .env first: docs/deployment.md.
name: wardroster

# Docker keeps a container's log for ever unless it is told otherwise.
x-logging: &logging
  driver: json-file
  options:
    max-size: 20m
    max-file: "5"

x-app: &app
  build: .
  init: true
  logging: *logging
  restart: unless-stopped
  stop_grace_period: 20s  # Workers use up to 10 s to hand their runs back.
  environment:
    DATABASE_URL: postgres://wardroster@postgres/wardroster
    # Beside the URL and not in it, so that any character will do.
    PGPASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env}
    REDIS_URL: redis://redis:6379/0
    SECRET_KEY: ${SECRET_KEY:-}  # When empty, one is generated and kept in the data volume.
    ALLOWED_HOSTS: ${ALLOWED_HOSTS:-}
    BEHIND_HTTPS_PROXY: ${BEHIND_HTTPS_PROXY:-false}
    EMAIL_URL: ${EMAIL_URL:-}
    SITE_URL: ${SITE_URL:-}
    EMAIL_FROM: ${EMAIL_FROM:-wardroster@localhost}
    EMAIL_RATE: ${EMAIL_RATE:-}
    EMAIL_CA_FILE: ${EMAIL_CA_FILE:-}
    EMAIL_OAUTH_TENANT: ${EMAIL_OAUTH_TENANT:-}
    EMAIL_OAUTH_TOKEN_URL: ${EMAIL_OAUTH_TOKEN_URL:-}
    EMAIL_OAUTH_CLIENT_ID: ${EMAIL_OAUTH_CLIENT_ID:-}
    EMAIL_OAUTH_CLIENT_SECRET: ${EMAIL_OAUTH_CLIENT_SECRET:-}
    EMAIL_OAUTH_SCOPE: ${EMAIL_OAUTH_SCOPE:-}
    OIDC_ISSUER: ${OIDC_ISSUER:-}
    OIDC_CLIENT_ID: ${OIDC_CLIENT_ID:-}
    OIDC_CLIENT_SECRET: ${OIDC_CLIENT_SECRET:-}
    OIDC_NAME: ${OIDC_NAME:-}
    OIDC_CA_FILE: ${OIDC_CA_FILE:-}
    API_REQUESTS_A_MINUTE: ${API_REQUESTS_A_MINUTE:-600}
    WEB_PROCESSES: ${WEB_PROCESSES:-}
    LOG_LEVEL: ${LOG_LEVEL:-info}
    METRICS_TOKEN: ${METRICS_TOKEN:-}
  volumes:
    - data:/data
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

services:
  migrate:
    <<: *app
    command: [wardroster, migrate]
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy

  web:
    <<: *app
    command: [wardroster, serve, --web-only, --host, 0.0.0.0, --port, "8000"]
    ports:
      - 127.0.0.1:${PORT:-8000}:8000
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as r; r.build_opener(r.ProxyHandler({})).open("http://127.0.0.1:8000/healthz")
      interval: 15s
      start_period: 30s

  worker:
    <<: *app
    command: [wardroster, worker]
    cpu_shares: 128  # Pages go first when the cores are busy.
    healthcheck:
      test:
        - CMD-SHELL
        - python -m celery --app nsp_web inspect ping --timeout 10 --destination solves@$$(hostname)
      interval: 60s
      start_period: 180s  # The first start compiles the kernels.

  beat:
    <<: *app
    command: [wardroster, beat]

  postgres:
    image: postgres:17
    logging: *logging
    restart: unless-stopped
    environment:
      POSTGRES_USER: wardroster
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP: while it is first set up, the server answers on its socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, wardroster]
      interval: 5s
      start_period: 60s

  # A message is only a nudge, so Redis keeps nothing on disk.
  redis:
    image: redis:7
    logging: *logging
    restart: unless-stopped
    command: [redis-server, --save, "", --appendonly, "no"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  postgres:
