"""The TLS context with which the harness calls a target."""

import ssl
from typing import NoReturn

from roadproof.engine.target import Target
from roadwire.errors import InputError


def client_context(target: Target) -> ssl.SSLContext:
    """Trusts the target's `ca_file` alone, or else what the system trusts."""
    try:
        context = ssl.create_default_context(cafile=target.get("ca_file"))
    except OSError:
        raise InputError(f"ca_file: {target['ca_file']} holds no certificate. Give a PEM file.") from None
    # Python 3.13 turned this on, and it refuses many private authorities that every other client accepts.
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    if certificate := target.get("client_cert"):
        try:
            context.load_cert_chain(certificate, target.get("client_key"), password=_refuse_password)
        except OSError:
            raise InputError(
                f"client_cert: {certificate} is not a PEM certificate with its key. Set client_key if the key is apart."
            ) from None
    return context


def stream_context(target: Target) -> ssl.SSLContext:
    """A stream may have another authority than the API, so the system's count too. It has no client certificate."""
    context = ssl.create_default_context()
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    if ca_file := target.get("ca_file"):
        context.load_verify_locations(ca_file)
    return context


def _refuse_password() -> NoReturn:
    raise InputError("client_cert: the key is encrypted. Give an unencrypted copy as client_key.")
