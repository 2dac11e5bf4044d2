# docker compose up -d                                one node, on port 8000
# docker compose --profile mail up -d                 and Mailpit, on 8025
# docker compose --profile cluster up -d node-1 node-2   two nodes on three NATS servers, on 8001 and 8002
# docker compose --profile eventstore up -d on-eventstore   the log in EventStoreDB, on 8003
#
# Settings come from .env beside this file. See docs/deployment.md.

x-twofold: &twofold
  build: .
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s

# A name with no value is passed on only if it is set.
x-settings: &settings
  APP_KEY:
  APP_PREVIOUS_KEYS:
  TRUSTED_PROXIES:
  LOG_FORMAT:
  LOG_LEVEL:
  MAIL_HOST:
  MAIL_PORT:
  MAIL_ENCRYPTION:
  MAIL_USERNAME:
  MAIL_PASSWORD:
  MAIL_FROM_ADDRESS:

x-node-settings: &node-settings
  <<: *settings
  APP_URL: ${APP_URL:-http://localhost:8001}
  NATS_URL: nats://nats-1:4222,nats://nats-2:4222,nats://nats-3:4222
  NATS_REPLICAS: "3"
  NATS_USER: twofold
  NATS_PASSWORD: ${NATS_PASSWORD:-for-trying-out}

x-nats: &nats
  image: nats:2.15
  profiles: [cluster]
  command: [--config, /etc/nats/cluster.conf]
  restart: unless-stopped
  networks: [store]

x-nats-settings: &nats-settings
  NATS_CLIENT_ADDRESS: '"0.0.0.0:4222"'
  NATS_ROUTE_ADDRESS: '"0.0.0.0:6222"'
  NATS_ROUTES: >-
    ["nats://route:${NATS_ROUTE_PASSWORD:-for-trying-out}@nats-1:6222",
    "nats://route:${NATS_ROUTE_PASSWORD:-for-trying-out}@nats-2:6222",
    "nats://route:${NATS_ROUTE_PASSWORD:-for-trying-out}@nats-3:6222"]
  NATS_STORE: '"/data"'
  NATS_PASSWORD: '"${NATS_PASSWORD:-for-trying-out}"'
  NATS_ROUTE_PASSWORD: '"${NATS_ROUTE_PASSWORD:-for-trying-out}"'

services:
  twofold:
    <<: *twofold
    environment:
      <<: *settings
      APP_URL: ${APP_URL:-http://localhost:8000}
    ports: ["127.0.0.1:8000:8000"]
    volumes: ["twofold:/data"]

  mailpit:
    image: axllent/mailpit:v1.27
    profiles: [mail]
    ports: ["127.0.0.1:8025:8025"]

  node-1: &node
    <<: *twofold
    profiles: [cluster]
    environment: *node-settings
    depends_on: [nats-1, nats-2, nats-3]
    networks: [default, store]
    ports: ["127.0.0.1:8001:8000"]
    volumes: ["node-1:/data"]

  node-2:
    <<: *node
    ports: ["127.0.0.1:8002:8000"]
    volumes: ["node-2:/data"]

  nats-1:
    <<: *nats
    environment:
      <<: *nats-settings
      NATS_NAME: nats-1
    volumes: ["./deploy/nats:/etc/nats:ro", "nats-1:/data"]

  nats-2:
    <<: *nats
    environment:
      <<: *nats-settings
      NATS_NAME: nats-2
    volumes: ["./deploy/nats:/etc/nats:ro", "nats-2:/data"]

  nats-3:
    <<: *nats
    environment:
      <<: *nats-settings
      NATS_NAME: nats-3
    volumes: ["./deploy/nats:/etc/nats:ro", "nats-3:/data"]

  on-eventstore:
    <<: *twofold
    profiles: [eventstore]
    environment:
      <<: *settings
      APP_URL: ${APP_URL:-http://localhost:8003}
      EVENTSTORE_URL: esdb://eventstore:2113?tls=false
    depends_on: [eventstore]
    networks: [default, store]
    ports: ["127.0.0.1:8003:8000"]
    volumes: ["on-eventstore:/data"]

  eventstore:
    image: eventstore/eventstore:24.10
    profiles: [eventstore]
    restart: unless-stopped
    environment:
      EVENTSTORE_INSECURE: "true"
    networks: [store]
    volumes: ["eventstore:/var/lib/eventstore"]

networks:
  # Only Twofold reaches the stores, and they reach nothing.
  store:
    internal: true

volumes:
  twofold:
  node-1:
  node-2:
  nats-1:
  nats-2:
  nats-3:
  on-eventstore:
  eventstore:
