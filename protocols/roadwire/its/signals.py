"""The enumerations of a SPAT, in the order of their numbers."""

from typing import Any

STATES = (
    *("unavailable", "dark", "stop-Then-Proceed", "stop-And-Remain", "pre-Movement", "permissive-Movement-Allowed"),
    *("protected-Movement-Allowed", "permissive-clearance", "protected-clearance", "caution-Conflicting-Traffic"),
)
REASONS = (
    *("unknown", "publicTransportPriority", "emergencyVehiclePriority", "trainPriority", "bridgeOpen"),
    *("vehicleHeight", "weather", "trafficJam", "tunnelClosure", "meteringActive", "truckPriority"),
    *("bicyclePlatoonPriority", "vehiclePlatoonPriority"),
)
EUROPE = 3
"""The regionId of the European extensions."""


def reason_byte(reason: int) -> int:
    return 0x40 + 2 * reason


def reason_of(event: dict[str, Any]) -> str | None:
    """The stateChangeReason of a decoded event."""
    known = {f"{reason_byte(number):02x}": name for number, name in enumerate(REASONS)}
    found = (known.get(each["regExtValue"]) for each in event.get("regional", ()) if each["regionId"] == EUROPE)
    return next(found, None)
