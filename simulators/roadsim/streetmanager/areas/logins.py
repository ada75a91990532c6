"""Passwords and tokens, and the mail that goes with them."""

import hashlib
import hmac
import secrets
from collections.abc import Sequence
from dataclasses import dataclass

import jwt

from roadsim.runtime.messages import Reply
from roadsim.runtime.settings import BaseSettings, setting
from roadsim.runtime.simulator import ControlCall
from roadsim.streetmanager.calls import Call, Refusal, invalid, not_now, restricted, unauthenticated
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import ORGANISATIONS, USERS

MAIL = Table("mail", "number")
MAX_FAILURES, LOCK_SECONDS = 5, 300
HOUR, DAY = 3600, 86_400
_KEY = "token key"
_MAIL_SHOWN = 200


@dataclass(frozen=True)
class LoginSettings(BaseSettings):
    token_seconds: int = setting(HOUR, "How long an ID or access token lasts.", least=1)
    refresh_token_seconds: int = setting(DAY, "How long a refresh token lasts.", least=1)
    shortest_password: int = setting(8, "Open: the fewest characters in a new password.", least=1)
    dormant_days: int = setting(0, "Disable an account after this long with no log-in. The real service: about 183.")


def with_password(user: Record, password: str) -> Record:
    salt = secrets.token_hex(8)
    return user | {"salt": salt, "password_hash": _hashed(password, salt)}


def _hashed(password: str, salt: str) -> str:
    # Few rounds: these are sample accounts, and a load test logs in often.
    return hashlib.pbkdf2_hmac("sha256", password.encode(), salt.encode(), 500).hex()


class Logins(Area):
    tables = (MAIL,)
    settings_type = LoginSettings
    seeding_order = 0

    def seed(self, call: Call) -> None:
        self.store.keep_content(_KEY, secrets.token_bytes(32))

    def control_calls(self) -> Sequence[ControlCall]:
        return [ControlCall("GET", "/mail", lambda: self.store.find(MAIL, order="id DESC", limit=_MAIL_SHOWN))]

    @serves("authenticate")
    def authenticate(self, call: Call) -> Record | Reply:
        if isinstance(user := self._admitted(call), Reply):
            return user
        if user.get("has_temporary_password"):
            return Reply(307, headers={"location": f"/{call.version}/work/authenticate/initial"})
        return self.tokens(call, user)

    @serves("authenticateInitial")
    def authenticate_initial(self, call: Call) -> Record | Reply:
        if isinstance(user := self._admitted(call), Reply):
            return user
        if not user.get("has_temporary_password"):
            raise not_now("The account has its own password already. Use /authenticate.")
        return {"sessionToken": self.token(call, user, "session")}

    @serves("setPassword")
    def set_password(self, call: Call) -> Record:
        user = self.bearer(call.body["token"], "session")
        if user["email"] != call.body["email"] or not user.get("has_temporary_password"):
            raise unauthenticated()
        return self.tokens(call, self._change_password(user, call.body["password"]))

    @serves("refresh")
    def refresh(self, call: Call) -> Record:
        user = self.bearer(call.body["refresh_token"], "refresh")
        return {"id_token": self.token(call, user, "id"), "access_token": self.token(call, user, "access")}

    @serves("logout")
    def logout(self, call: Call) -> None:
        user = self.bearer(call.body["access_token"], "access")
        self.store.put(USERS, user | {"generation": user["generation"] + 1})

    @serves("forgotPassword")
    def forgot_password(self, call: Call) -> None:
        """The answer never tells whether the account exists."""
        user = self.store.get(USERS, call.body["email"])
        if user and not user.get("has_temporary_password") and not user.get("is_disabled"):
            code = f"{secrets.randbelow(10**6):06}"
            self.store.put(USERS, user | {"reset_code": code, "reset_until": call.now.timestamp() + HOUR})
            self.send_mail(call, user["email"], "Reset your password", "Your verification code is", code)

    @serves("resetPassword")
    def reset_password(self, call: Call) -> None:
        user = self.store.get(USERS, call.body["email"])
        if user is None or not self.is_reset_code(call, user, call.body["verification_code"]):
            raise invalid("verification_code", "is wrong, used or expired.")
        self._change_password(user, call.body["password"])

    def is_reset_code(self, call: Call, user: Record, code: str) -> bool:
        return bool(code == user.get("reset_code") and call.now.timestamp() < user["reset_until"])

    def send_mail(self, call: Call, address: str, subject: str, words: str, code: str | None = None) -> None:
        """It goes no further than the control API."""
        text = f"{words} {code}" if code else words
        letter = {"number": self.store.next_number("mail"), "time": call.stamp, "to": address, "subject": subject}
        self.store.put(MAIL, letter | {"text": text, "code": code})

    def tokens(self, call: Call, user: Record) -> Record:
        self.store.put(USERS, user | {"last_login": call.now.timestamp(), "failures": []})
        tokens = {f"{use}Token": self.token(call, user, use) for use in ("id", "access", "refresh")}
        return tokens | {"organisationReference": user["organisation_reference"]}

    def token(self, call: Call, user: Record, use: str) -> str:
        issued = int(call.now.timestamp())
        life = self.settings.refresh_token_seconds if use == "refresh" else self.settings.token_seconds
        claims = {"sub": user["email"], "token_use": use, "generation": user["generation"], "jti": secrets.token_hex(8)}
        return jwt.encode(claims | {"iat": issued, "exp": issued + life}, self.store.content(_KEY) or b"", "HS256")

    def claims(self, token: str) -> Record:
        try:
            # The library would go by the machine's clock, and not by ours.
            key = self.store.content(_KEY) or b""
            return jwt.decode(token, key, ["HS256"], options={"verify_exp": False, "verify_iat": False})
        except jwt.InvalidTokenError:
            raise unauthenticated() from None

    def has_expired(self, claims: Record) -> bool:
        return bool(claims["exp"] <= self.service.clock.seconds())

    def bearer(self, token: str, use: str) -> Record:
        claims = self.claims(token)
        user = self.store.get(USERS, claims["sub"])
        if user is None or user.get("is_disabled") or self.has_expired(claims):
            raise unauthenticated()
        if (claims["token_use"], claims["generation"]) != (use, user["generation"]) or not self.is_in_business(user):
            raise unauthenticated()
        return user

    def is_in_business(self, user: Record) -> bool:
        organisation = self.store.existing(ORGANISATIONS, user["organisation_reference"])
        return bool(organisation["organisation_status"] == "active")

    def is_password(self, user: Record, password: str) -> bool:
        return hmac.compare_digest(user["password_hash"], _hashed(password, user["salt"]))

    def is_locked(self, call: Call, user: Record) -> bool:
        return "locked_at" in user and bool(0 <= call.now.timestamp() - user["locked_at"] < LOCK_SECONDS)

    def _admitted(self, call: Call) -> Record | Reply:
        if (user := self.store.get(USERS, call.body["emailAddress"])) is None:
            raise unauthenticated()
        if self.is_locked(call, user):
            raise Refusal(423, f"The account is locked for 5 minutes, after {MAX_FAILURES} failed log-ins.")
        now = call.now.timestamp()
        if not self.is_password(user, call.body["password"]):
            failures = [*(each for each in user["failures"] if 0 <= now - each < LOCK_SECONDS), now]
            is_last = len(failures) >= MAX_FAILURES
            self.store.put(USERS, user | ({"failures": [], "locked_at": now} if is_last else {"failures": failures}))
            # Returned and not raised, or the failure would be forgotten with the transaction.
            return Reply(401, unauthenticated().envelope())
        if user.get("is_disabled") or 0 < self.settings.dormant_days * DAY < now - user.get("last_login", now):
            raise unauthenticated()
        if not self.is_in_business(user):
            raise not_now("The user's organisation is suspended or disabled.")
        if "UI" in user["roles"] and "Admin" not in user["roles"]:
            raise restricted()
        return user

    def _change_password(self, user: Record, password: str) -> Record:
        if len(password) < self.settings.shortest_password:
            raise invalid("password", f"must have at least {self.settings.shortest_password} characters.")
        user = with_password(user, password) | {"has_temporary_password": False, "reset_code": None}
        self.store.put(USERS, user)
        return user
