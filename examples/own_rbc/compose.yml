# Puts the example in the standard RBC's place. From the root of the checkout:
#
#   export ETCSIM_CORE_SECRET=$(openssl rand -hex 16) ETCSIM_SCENARIO=config/line.yaml
#   docker compose -f docker-compose.yml -f examples/own_rbc/compose.yml up --exit-code-from start

services:
  own-rbc:
    # Yours would be an image of its own.
    image: ${ETCSIM_IMAGE:-etcsim}
    pull_policy: never
    depends_on: [redis]
    init: true
    entrypoint: [python, /own_rbc/server.py, "0.0.0.0:50051"]
    environment: &secret
      ETCSIM_CORE_SECRET: ${ETCSIM_CORE_SECRET:?set it to a random text}
    healthcheck: {disable: true}
    volumes: ["./examples/own_rbc:/own_rbc:ro"]

  rbc:
    command: serve rbc --host 0.0.0.0 --core grpc://own-rbc:50051
    environment: *secret
