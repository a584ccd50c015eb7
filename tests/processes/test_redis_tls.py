"""`rediss://`, against a Redis whose certificate is for `localhost` and from a private CA."""

import shutil
import subprocess

import pytest

from tests.processes.installation import Installation, Running, free_port

pytestmark = [pytest.mark.processes, pytest.mark.hospital]

CONNECT = """
from nsp_web.celery import app
try:
    app.connection_for_write().ensure_connection(max_retries=0).default_channel.client.ping()
    print("connected")
except Exception as error:
    print(error)
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    if not (shutil.which("redis-server") and shutil.which("openssl")):
        pytest.skip("Needs redis-server and openssl on the PATH.")
    folder, port = tmp_path_factory.mktemp("tls"), free_port()
    new = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
    for options in (
        "-subj /CN=Authority -keyout ca.key -out ca.pem -addext keyUsage=keyCertSign",
        "-subj /CN=localhost -keyout redis.key -out redis.pem -CA ca.pem -CAkey ca.key"
        " -addext subjectAltName=DNS:localhost -addext basicConstraints=CA:FALSE",
    ):
        subprocess.run(f"{new} {options}".split(), cwd=folder, check=True, capture_output=True)
    line = (
        f"redis-server --bind 127.0.0.1 --port 0 --tls-port {port} --tls-auth-clients no"
        " --tls-cert-file redis.pem --tls-key-file redis.key"
    )
    with Installation(folder) as made:
        made.started.append(Running(line.split(), folder / "redis.txt", cwd=folder))
        made.started[0].wait_for("Ready to accept connections")
        made.redis_port = port
        yield made


@pytest.mark.parametrize(
    ("host", "options", "outcome"),
    [
        ("localhost", "", "certificate verify failed"),
        ("localhost", "?ssl_ca_certs=ca.pem", "connected"),
        ("127.0.0.1", "?ssl_ca_certs=ca.pem", "mismatch"),
        ("127.0.0.1", "?ssl_ca_certs=ca.pem&ssl_check_hostname=false", "connected"),
        ("127.0.0.1", "?ssl_cert_reqs=CERT_NONE", "connected"),
    ],
)
def test_the_server_is_verified_unless_the_url_says_otherwise(site, host, options, outcome):
    url = f"rediss://{host}:{site.redis_port}/0{options}"
    assert outcome in site.run("shell", "--command", CONNECT, REDIS_URL=url).stdout


@pytest.mark.parametrize(
    ("option", "advice"),
    [("ssl_ca_certs=absent.pem", "PEM file"), ("ssl_cert_reqs=yes", "required or none")],
)
def test_a_wrong_option_gets_advice(site, option, advice):
    url = f"rediss://localhost:{site.redis_port}/0?{option}"
    assert advice in site.refusal("check", REDIS_URL=url)
