"""A generated certificate authority, which lives as long as the process."""

import ssl
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import trustme


@cache
def _authority() -> "trustme.CA":
    # Imported late: most simulators start without TLS, and sooner for it.
    import trustme

    # RSA, because some standards name a cipher suite that needs it.
    return trustme.CA(organization_name="Roadproof simulator", key_type=trustme.KeyType.RSA)


@cache
def _certificate(host: str) -> "trustme.LeafCert":
    import trustme

    names = dict.fromkeys([host, "localhost", "127.0.0.1", "::1"])
    return _authority().issue_cert(*names, key_type=trustme.KeyType.RSA)


def authority_pem() -> str:
    return _authority().cert_pem.bytes().decode()


def server_context(host: str) -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    _certificate(host).configure_cert(context)
    return context
