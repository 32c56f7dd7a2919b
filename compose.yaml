# ghostref on Redis, with web and workers apart. Put the App's credentials in .env, then:
#   docker compose up --build --scale worker=2
name: ghostref

x-ghostref: &ghostref
  build: .
  env_file: .env
  environment:
    REDIS_URL: redis://redis:6379
    HOST: 0.0.0.0
    PORT: 3000
    CACHE_DIR: /var/cache/ghostref
  depends_on:
    redis:
      condition: service_healthy
  restart: unless-stopped
  # Longer than SHUTDOWN_SECONDS, so that work in hand can finish.
  stop_grace_period: 40s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']

services:
  web:
    <<: *ghostref
    command: [serve, --role, web]
    # For a reverse proxy on this machine, which provides TLS.
    ports: ['127.0.0.1:3000:3000']

  worker:
    <<: *ghostref
    command: [serve, --role, worker]
    volumes: ['clones:/var/cache/ghostref']

  redis:
    image: redis:7-alpine
    command: [redis-server, --appendonly, 'yes', --maxmemory-policy, noeviction]
    volumes: ['queue:/data']
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  clones:
  queue:
