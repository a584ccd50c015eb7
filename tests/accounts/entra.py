"""A provider on this machine that answers as Microsoft documents Entra ID's v2.0 endpoints.

Its UserInfo never has `email_verified`, its ID token has only the optional claims that a test
asks for, and a private authority signs its certificate.
"""

import json
import secrets
import ssl
import threading
import time
from base64 import urlsafe_b64encode
from contextlib import contextmanager
from datetime import UTC, datetime
from hashlib import sha256
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from ipaddress import ip_address
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa

TENANT = "aaaabbbb-0000-cccc-1111-dddd2222eeee"
PERSONAL = "9188040d-6c67-4c5b-b112-36a304b66dad"  # the tenant of personal accounts
CLIENT, SECRET = "00001111-aaaa-2222-bbbb-3333cccc4444", "the secret"
_IN_USERINFO = {"sub", "name", "family_name", "given_name", "picture", "email"}
_STEPS = {"openid-configuration": "discovery", "token": "token", "userinfo": "userinfo"}


class Entra(ThreadingHTTPServer):
    """`instead[step]` is a status and a body to answer with, or None to say nothing."""

    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.authority, ours = _certificates(folder)
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(ours)
        self.socket = context.wrap_socket(self.socket, server_side=True)
        self.address = f"https://127.0.0.1:{self.server_port}"
        self.key = rsa.generate_private_key(65537, 2048)
        self.instead, self.codes, self.tokens, self.closing = {}, {}, {}, threading.Event()

    def issuer(self, tenant=TENANT):
        return f"{self.address}/{tenant}/v2.0"

    def authorise(self, url, claims):
        """Stands for her visit to Microsoft's page. Returns where it sends her next."""
        asked, code = dict(parse_qsl(urlsplit(url).query)), secrets.token_hex(8)
        assert {"openid", "profile", "email"} <= set(asked["scope"].split())
        self.codes[code] = asked["code_challenge"], claims
        answer = claims if "error" in claims else {"code": code}
        return f"{asked['redirect_uri']}?{urlencode(answer | {'state': asked['state']})}"

    def discovery(self, tenant):
        named = {"common": "{tenantid}", "organizations": "{tenantid}", "consumers": PERSONAL}
        return 200, {
            "issuer": self.issuer(named.get(tenant, tenant)),
            "authorization_endpoint": f"{self.address}/{tenant}/oauth2/v2.0/authorize",
            "token_endpoint": f"{self.address}/{tenant}/oauth2/v2.0/token",
            "token_endpoint_auth_methods_supported": ["client_secret_post", "client_secret_basic"],
            "jwks_uri": f"{self.address}/{tenant}/discovery/v2.0/keys",
            "userinfo_endpoint": f"{self.address}/oidc/userinfo",
            "subject_types_supported": ["pairwise"],
            "id_token_signing_alg_values_supported": ["RS256"],
        }

    def token(self, sent):
        if (sent["client_id"], sent["client_secret"]) != (CLIENT, SECRET):
            text = "AADSTS7000215: Invalid client secret provided."
            return 401, {"error": "invalid_client", "error_description": text}
        challenge, claims = self.codes.pop(sent["code"])
        digest = urlsafe_b64encode(sha256(sent["code_verifier"].encode()).digest())
        assert digest.decode().rstrip("=") == challenge
        now, tenant, access = int(time.time()), claims.get("tid", TENANT), secrets.token_hex(8)
        usual = {"ver": "2.0", "iss": self.issuer(tenant), "tid": tenant, "aud": CLIENT}
        claims = usual | {"iat": now, "nbf": now, "exp": now + 3600} | claims
        self.tokens[f"Bearer {access}"] = claims
        signed = jwt.encode(claims, self.key, "RS256", {"kid": "one"})
        lasts = {"token_type": "Bearer", "expires_in": 3599}
        return 200, lasts | {"access_token": access, "id_token": signed}

    def userinfo(self, bearer):
        return 200, {k: v for k, v in self.tokens[bearer].items() if k in _IN_USERINFO}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        entra, parts = self.server, self.path.split("/")
        sent = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        step = _STEPS[parts[-1]]
        if step in entra.instead:
            answer = entra.instead[step]
        elif step == "discovery":
            answer = entra.discovery(parts[1])
        elif step == "token":
            answer = entra.token(dict(parse_qsl(sent)))
        else:
            answer = entra.userinfo(self.headers["Authorization"])
        if answer is None:
            entra.closing.wait()
            return
        status, body = answer
        content = (body if isinstance(body, str) else json.dumps(body)).encode()
        self.send_response(status)
        self.send_header("Content-Type", "application/json; charset=utf-8")
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    def do_POST(self):
        self.do_GET()

    def log_message(self, *_what):
        pass


@contextmanager
def running(folder):
    with Entra(folder) as entra:
        threading.Thread(target=entra.serve_forever, args=[0.02], daemon=True).start()
        yield entra
        entra.closing.set()
        entra.shutdown()


def _certificates(folder):
    """The authority's file, and the server's with its key."""
    root, leaf = (ec.generate_private_key(ec.SECP256R1()) for _ in range(2))

    def signed(name, key, *extensions):
        builder = x509.CertificateBuilder(
            issuer_name=x509.Name.from_rfc4514_string("CN=Hospital CA"),
            subject_name=x509.Name.from_rfc4514_string(f"CN={name}"),
            public_key=key.public_key(),
            serial_number=x509.random_serial_number(),
            not_valid_before=datetime(2000, 1, 1, tzinfo=UTC),
            not_valid_after=datetime(2200, 1, 1, tzinfo=UTC),
        )
        own = x509.SubjectKeyIdentifier.from_public_key(key.public_key())
        signer = x509.AuthorityKeyIdentifier.from_issuer_public_key(root.public_key())
        for extension in (own, signer, *extensions):
            builder = builder.add_extension(extension, critical=extension in extensions)
        return builder.sign(root, hashes.SHA256()).public_bytes(serialization.Encoding.PEM)

    signs = x509.KeyUsage(*[False] * 5, True, True, False, False)
    here = x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))])
    key = leaf.private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    authority, server = folder / "authority.pem", folder / "server.pem"
    authority.write_bytes(signed("Hospital CA", root, x509.BasicConstraints(True, 0), signs))
    server.write_bytes(key + signed("Sign-in", leaf, here))
    return authority, server
