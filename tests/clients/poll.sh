#!/bin/sh
# A requester in a few lines of shell. The first argument replaces the media type of its updates.
login="$ROADPROOF_USERNAME:$ROADPROOF_PASSWORD"
while true; do
  curl -sS -u "$login" "$ROADPROOF_URL/status/$ROADPROOF_IMPLEMENTER/$ROADPROOF_REQUESTER" >/dev/null
  curl -sS -u "$login" -X PUT -H "Content-Type: ${1:-application/json}" \
    -d "{\"triggerState\": {\"value\": \"enabled\"}, \"serviceRequester\": \"$ROADPROOF_REQUESTER\"}" \
    "$ROADPROOF_URL/trigger/$ROADPROOF_IMPLEMENTER/$ROADPROOF_STRATEGY"
  sleep 0.3
done
