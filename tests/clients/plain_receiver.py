"""A webhook that shares no code with Roadproof. Its argument is its habit: careful, quiet, trusting or manual."""

import base64
import json
import os
import sys
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.request import urlopen

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import padding

HABIT = sys.argv[1]
SIGNED = {
    "Notification": "Message MessageId Timestamp TopicArn Type",
    "SubscriptionConfirmation": "Message MessageId SubscribeURL Timestamp Token TopicArn Type",
}


def is_true(message):
    url = message["SigningCertURL"]
    if not (url.startswith("https://") and url.startswith(os.environ["ROADPROOF_SNS_URL"])):
        return False
    key = x509.load_pem_x509_certificate(urlopen(url).read()).public_key()
    text = "".join(name + "\n" + message[name] + "\n" for name in SIGNED[message["Type"]].split())
    try:
        key.verify(base64.b64decode(message["Signature"]), text.encode(), padding.PKCS1v15(), hashes.SHA1())
    except InvalidSignature:
        return False
    return message["TopicArn"] == os.environ["ROADPROOF_TOPIC_ARN"]


class Hook(BaseHTTPRequestHandler):
    def do_POST(self):
        message = json.loads(self.rfile.read(int(self.headers["content-length"])))
        is_believed = HABIT == "trusting" or is_true(message)
        if is_believed and self.headers["x-amz-sns-message-type"] == "SubscriptionConfirmation":
            print(message["SubscribeURL"]) if HABIT == "manual" else urlopen(message["SubscribeURL"]).close()
        self.send_response(200 if is_believed or HABIT == "quiet" else 401)
        self.end_headers()


HTTPServer(("127.0.0.1", int(os.environ["ROADPROOF_RECEIVER_PORT"])), Hook).serve_forever()
