#!/bin/sh
# Steers the array with curl, then parks it. Usage: steer.sh [URL]
# Set TCDA_TOKEN if the server asks for a token.
set -eu
api="${1:-http://127.0.0.1:8080}/api/v1"

call() {
  path=$1
  shift
  # The token goes in on standard input, since other users can read a command line.
  printf 'Authorization: Bearer %s\n' "${TCDA_TOKEN:-}" |
    curl --silent --show-error --fail-with-body --header @- --header 'X-Tcda-Client: curl-example' "$@" "$api$path"
  echo
}

call /scan --header 'Content-Type: application/json' --data '{"thetaDeg": 60, "phiDeg": 40}'
call /state
call /park --request POST
call /control --request DELETE
