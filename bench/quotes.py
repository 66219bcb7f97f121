"""Asks a server for quotes, one after another on one connection, as a quotation system would."""
import contextlib
import http.client
import itertools
import json
import subprocess
import time
from urllib.parse import urlsplit

WARM_UP_SECONDS, TIMED_SECONDS = 8, 5


@contextlib.contextmanager
def connection(*command):
    """A connection to the server that a command starts. Its first line is its address."""
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          text=True) as server:
        try:
            yield http.client.HTTPConnection("127.0.0.1", urlsplit(server.stdout.readline()).port, timeout=60)
        finally:
            server.terminate()


def quote(server, product, policy):
    server.request("POST", f"/api/products/{product}/quote", json.dumps(policy).encode())
    response = server.getresponse()
    answer = response.read()
    if response.status != 200:
        raise SystemExit(f"{product} refuses {policy}: {answer.decode()}")
    return answer


def per_second(server, product, policies):
    def rate(seconds):
        start = time.perf_counter()
        for done, policy in enumerate(itertools.cycle(policies), 1):
            quote(server, product, policy)
            taken = time.perf_counter() - start
            if taken >= seconds:
                return done / taken

    rate(WARM_UP_SECONDS)
    return rate(TIMED_SECONDS)
