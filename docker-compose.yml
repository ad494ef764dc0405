# Copy .env.example to .env and fill it in first. See docs/server.md.
name: oborot

x-oborot: &oborot
  build: .
  init: true
  restart: unless-stopped
  volumes:
    - caches:/data
  environment:
    DATABASE_URL: postgres://oborot:${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}@postgres:5432/oborot
    REDIS_URL: redis://redis:6379/0
    OBOROT_SECRET_KEY: ${OBOROT_SECRET_KEY:?set OBOROT_SECRET_KEY in .env}
    OBOROT_HOSTS: ${OBOROT_HOSTS:-}
    OBOROT_HTTPS: ${OBOROT_HTTPS:-yes}
    OBOROT_URL: ${OBOROT_URL:-}
    OBOROT_LANGUAGE: ${OBOROT_LANGUAGE:-ru}
    OBOROT_TIME_ZONE: ${OBOROT_TIME_ZONE:-Europe/Moscow}
    EMAIL_URL: ${EMAIL_URL:-}
    OBOROT_MAIL_FROM: ${OBOROT_MAIL_FROM:-}

services:
  web:
    <<: *oborot
    command: oborot serve --host 0.0.0.0 --port 8000 --workers 0
    ports:
      - ${OBOROT_BIND:-127.0.0.1:8000}:8000
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/ready/', timeout=8)"]
      interval: 10s
      timeout: 10s
      start_period: 120s

  worker:
    <<: *oborot
    command: celery -A depot.celery worker --concurrency ${OBOROT_WORKERS:-2} --without-gossip --without-mingle
    depends_on:
      web: {condition: service_healthy} # it migrates the database
    healthcheck:
      test: [CMD-SHELL, "celery -A depot.celery inspect ping --timeout 10 --destination celery@$$(hostname)"]
      interval: 60s
      timeout: 30s
      start_period: 60s

  beat:
    <<: *oborot
    command: celery -A depot.celery beat
    depends_on:
      web: {condition: service_healthy}
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - "import json, urllib.request as r; assert json.load(r.urlopen(r.Request('http://web:8000/ready/', headers={'Host': 'localhost'}), timeout=8))['beat']"
      interval: 30s
      timeout: 10s
      start_period: 60s

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: oborot
      POSTGRES_DB: oborot
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, oborot]
      interval: 5s
      start_period: 60s

  redis:
    image: redis:7
    restart: unless-stopped
    # It only wakes the workers, so it needs no disk.
    command: redis-server --save "" --appendonly no
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  database:
  caches:
