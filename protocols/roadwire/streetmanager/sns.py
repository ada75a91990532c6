"""The envelope of Amazon SNS, in which notifications come: what is signed, and how."""

from base64 import b64decode, b64encode
from collections.abc import Mapping
from functools import cache
from typing import Any, cast

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import padding, rsa

CONFIRMATION, NOTIFICATION = "SubscriptionConfirmation", "Notification"
_HASHES = {"1": hashes.SHA1(), "2": hashes.SHA256()}
_OF_NOTIFICATIONS = ("Message", "MessageId", "Subject", "Timestamp", "TopicArn", "Type")
_OF_OTHERS = ("Message", "MessageId", "SubscribeURL", "Timestamp", "Token", "TopicArn", "Type")

Envelope = Mapping[str, Any]


def signed_text(envelope: Envelope) -> bytes:
    names = _OF_NOTIFICATIONS if envelope.get("Type") == NOTIFICATION else _OF_OTHERS
    return "".join(f"{name}\n{envelope[name]}\n" for name in names if envelope.get(name) is not None).encode()


def signature(envelope: Envelope, key_pem: bytes) -> str:
    digest = _HASHES[envelope["SignatureVersion"]]
    return b64encode(_key(key_pem).sign(signed_text(envelope), padding.PKCS1v15(), digest)).decode()


def is_signed_by(envelope: Envelope, certificate_pem: bytes) -> bool:
    """False too of whatever is malformed."""
    try:
        key = x509.load_pem_x509_certificate(certificate_pem).public_key()
        if not isinstance(key, rsa.RSAPublicKey):
            return False
        digest = _HASHES[envelope["SignatureVersion"]]
        key.verify(b64decode(envelope["Signature"]), signed_text(envelope), padding.PKCS1v15(), digest)
    except (InvalidSignature, KeyError, TypeError, ValueError):
        return False
    return True


@cache
def _key(pem: bytes) -> rsa.RSAPrivateKey:
    # We made it, and checking it takes longer than a hundred signatures.
    return cast(rsa.RSAPrivateKey, serialization.load_pem_private_key(pem, None, unsafe_skip_rsa_key_validation=True))
