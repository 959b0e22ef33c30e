# Not verified: this file has never been run.
# `docker compose logs` shows the address of the page.
# Run commands with `docker compose exec fiveleaf 5chan board list`.
services:
  fiveleaf:
    build: .
    init: true
    restart: unless-stopped
    # The page listens only on 127.0.0.1, which a published port cannot reach.
    network_mode: host
    environment:
      # With "public", peers on other machines can dial this one.
      FIVELEAF_NETWORK: local
      # For boards on a PKC RPC node:
      # PKC_RPC_WS_URL: ws://localhost:9138/YOUR-KEY
    volumes:
      - data:/data

volumes:
  data:
