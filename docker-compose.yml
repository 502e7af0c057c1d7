# One run, with each service in its own container. docs/deployment.md describes the variables.
#
#   docker compose up                            runs the example, and ends by itself
#   docker compose up --exit-code-from start     the same, with the run's exit code

x-container: &container
  image: ${ETCSIM_IMAGE:-etcsim}
  environment: &environment
    ETCSIM_REDIS: redis://redis:6379
    # The redis container writes a new password here for each run.
    ETCSIM_REDIS_PASSWORD_FILE: /run/etcsim/redis-password
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # The name of a container that is gone must not be asked of outside servers.
  dns: 127.0.0.1

x-service: &service
  <<: *container
  pull_policy: never
  depends_on: [redis]
  volumes: ["password:/run/etcsim:ro"]

services:
  redis:
    <<: *container
    pull_policy: never
    build:
      context: .
      dockerfile: deploy/Dockerfile
      args:
        BASE: ${ETCSIM_BASE:-python:3.15-slim}
        ETCSIM_PURE: ${ETCSIM_PURE:-}
    command: serve redis --host 0.0.0.0
    volumes: ["password:/run/etcsim"]

  onboard:
    <<: *service
    command: serve onboard --host 0.0.0.0
    deploy:
      replicas: ${ETCSIM_WORKERS:-1}

  rbc:
    <<: *service
    command: serve rbc --host 0.0.0.0
    deploy:
      replicas: ${ETCSIM_RBC_WORKERS:-1}

  leu:
    <<: *service
    command: serve leu --host 0.0.0.0

  interlocking:
    <<: *service
    command: serve interlocking --host 0.0.0.0

  recorder:
    <<: *service
    # Root only until deploy/as-owner.sh has handed the results folder to the host's user.
    user: root
    cap_add: [CHOWN, FOWNER, SETUID, SETGID]
    entrypoint: [sh, /opt/etcsim/bin/as-owner.sh]
    command: serve recorder --host 0.0.0.0
    ports: ["127.0.0.1:${ETCSIM_UI_PORT-8076}:8076"]
    volumes:
      - password:/run/etcsim:ro
      - ${ETCSIM_RUNS:-./runs}:/work/runs
      - ./docker-compose.yml:/checkout:ro

  start:
    <<: *service
    depends_on: [redis, onboard, rbc, leu, interlocking, recorder]
    command: >-
      start "/scenario/${ETCSIM_SCENARIO:-config/mixed.yaml}" --junit-with-results
      --workers ${ETCSIM_WORKERS:-1} --rbc-workers ${ETCSIM_RBC_WORKERS:-1} ${ETCSIM_OPTIONS:-}
    environment:
      <<: *environment
      ETCSIM_PUBLISHED_UI_PORT: "${ETCSIM_UI_PORT-8076}"
    healthcheck: {disable: true}
    secrets:
      - source: scenario
        target: /scenario/${ETCSIM_SCENARIO:-config/mixed.yaml}

# The one way to mount a file by any relative or absolute path that Compose 1.29 and 2 agree on.
secrets:
  scenario:
    file: ${ETCSIM_SCENARIO:-config/mixed.yaml}

volumes:
  password:
