"""Runs a Python program with its requests to 4chan sent to Fiveleaf's API instead.

Usage: python repoint.py API_URL PROGRAM [ARGUMENT...]

Only the scheme and the host of a request change. A request to any other host fails.
"""

import runpy
import sys
from urllib.parse import urlsplit

from requests import PreparedRequest, Response
from requests.adapters import HTTPAdapter

HOSTS = {"a.4cdn.org", "i.4cdn.org", "s.4cdn.org", "boards.4chan.org", "boards.4channel.org"}

if len(sys.argv) < 3:
    sys.exit(__doc__)
api = urlsplit(sys.argv[1])
send = HTTPAdapter.send


def send_to_api(adapter: HTTPAdapter, request: PreparedRequest, **options: object) -> Response:
    url = urlsplit(request.url)
    if url.netloc not in HOSTS:
        raise RuntimeError(f"{url.netloc} is not one of 4chan's hosts.")
    request.url = url._replace(scheme=api.scheme, netloc=api.netloc).geturl()
    return send(adapter, request, **{**options, "proxies": {}})


HTTPAdapter.send = send_to_api
sys.argv = sys.argv[2:]
runpy.run_path(sys.argv[0], run_name="__main__")
