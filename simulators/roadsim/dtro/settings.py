"""What can be changed in the D-TRO service. Most of it is what the public sources do not establish."""

import re
from dataclasses import dataclass

from roadsim.runtime.settings import Settings, setting
from roadwire.dtro.order import MAX_REQUEST_BYTES
from roadwire.errors import InputError

_CHOICES = {
    "event_window": ("", "created", "changed"),
    "past_last_page": ("404", "empty"),
    "geometry_match": ("intersects", "within"),
    "refusal_body": ("gateway", "message", "empty"),
}


@dataclass(frozen=True)
class DtroSettings(Settings):
    state: str = setting("", "An SQLite file that keeps the orders across restarts.")
    schemas: str = setting("", "A folder of official schemas, as VERSION/schema.json, to serve and judge by.")
    active_versions: str = setting("", "Those it takes, with commas, or all. By default the three newest, or 3.2.4.")
    orders: int = setting(130, "How many invented orders it starts with.", most=1e6)
    tra_code: int = setting(9001, "The authority of the sample publisher.", least=1)
    other_tra_codes: str = setting("", "Further authorities that it knows, with commas.")
    token_seconds: int = setting(1800, "How long a token lasts.", least=2)
    rate_limit: int = setting(0, "Requests a minute for each application. The service allows 120, and 0 is no limit.")
    gateway_error_every: int = setting(0, "Every nth request gets 502, 503 or 504 in turn. 0 is never.")
    max_reply_bytes: int = setting(MAX_REQUEST_BYTES, "A longer reply becomes 502, unless it is compressed.", least=1)
    oversize_status: int = setting(413, "The status for a request that is too large.", least=400, most=599)
    compress_value: str = setting("", "The value of X-Compress that asks for gzip. By default any.")
    refusal_body: str = setting("gateway", "The body of 401 and 403: gateway, message or empty.")
    rule_id_name: str = setting("ruleId", "The member that names a broken rule. Empty for none.")
    serves_history: bool = setting(True, "Whether the two histories are served.")
    serves_ownership: bool = setting(True, "Whether an operator can hand an order to another authority.")
    guards_ownership: bool = setting(False, "Whether only an order's stored owner may update or delete it.")
    event_window: str = setting("", "What since and to select: orders that were created then, or changed then.")
    past_last_page: str = setting("404", "A page past the last event: 404 or empty.")
    geometry_match: str = setting("intersects", "How an order must meet a search's geometry: intersects or within.")
    index_condition_sets: bool = setting(False, "Whether times and vehicle types in condition sets can be searched.")
    rules_as_text: bool = setting(False, "Whether /rules gives its list as text, as the service did.")

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in choices:
                raise InputError(f"The setting {name} must be {' or '.join(filter(None, choices))}, not {value}.")
        if not all(re.fullmatch("[0-9]{1,9}", each) for each in listed(self.other_tra_codes)):
            raise InputError(f"The setting other_tra_codes must be numbers with commas, not {self.other_tra_codes}.")


def listed(text: str) -> list[str]:
    return text.replace(",", " ").split()
