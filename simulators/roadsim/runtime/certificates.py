"""A generated certificate authority, which lives as long as the process."""

import ssl
import threading
from functools import cache
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    import trustme

_ISSUING = threading.Lock()
"""Simulators that start together must not each make an authority."""


@cache
def _authority(name: str = "Roadproof simulator") -> "trustme.CA":
    # Imported late: most simulators start without TLS, and sooner for it.
    import trustme

    # RSA, because some standards name a cipher suite that needs it.
    return trustme.CA(organization_name=name, key_type=trustme.KeyType.RSA)


@cache
def _certificate(host: str) -> "trustme.LeafCert":
    import trustme

    names = dict.fromkeys([host, "localhost", "127.0.0.1", "::1"])
    return _authority().issue_cert(*names, key_type=trustme.KeyType.RSA)


def present(context: ssl.SSLContext, host: str, flaw: Literal["authority", "name"] | None = None) -> None:
    """Gives the context its certificate, or one that a client should refuse."""
    with _ISSUING:
        certificate = _flawed(host, flaw) if flaw else _certificate(host)
    certificate.configure_cert(context)


@cache
def _flawed(host: str, flaw: str) -> "trustme.LeafCert":
    import trustme

    if flaw == "name":
        return _authority().issue_cert("another-service.invalid", key_type=trustme.KeyType.RSA)
    return _authority("Nobody").issue_cert(host, "localhost", key_type=trustme.KeyType.RSA)


def signing_pair(name: str) -> tuple[bytes, bytes]:
    """A private key and its certificate, as PEM, for signing messages under that name."""
    with _ISSUING:
        issued = _certificate(name)
    return issued.private_key_pem.bytes(), issued.cert_chain_pems[0].bytes()


def authority_pem() -> str:
    with _ISSUING:
        return _authority().cert_pem.bytes().decode()


def server_context(host: str) -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    present(context, host)
    return context
