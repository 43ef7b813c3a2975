#!/usr/bin/env python3
"""Takes control, steps through the H-plane and prints the predicted match. Usage: steer.py [URL]

Needs only the standard library. Set TCDA_TOKEN if the server asks for a token.
"""

import json
import os
import sys
from typing import Optional
from urllib.error import HTTPError, URLError
from urllib.request import ProxyHandler, Request, build_opener

API = (sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8080") + "/api/v1"
HEADERS = {"Content-Type": "application/json", "X-Tcda-Client": "python-example"}
if "TCDA_TOKEN" in os.environ:
    HEADERS["Authorization"] = "Bearer " + os.environ["TCDA_TOKEN"]
DIRECT = build_opener(ProxyHandler({}))


def call(method: str, path: str, body: Optional[dict] = None) -> dict:
    request = Request(API + path, json.dumps(body).encode() if body else None, HEADERS, method=method)
    try:
        with DIRECT.open(request, timeout=60) as response:
            return json.load(response)
    except HTTPError as failure:
        sys.exit("{code}: {message}".format(**json.load(failure)["error"]))
    except URLError as failure:
        sys.exit(f"{API}: {failure.reason}")


call("POST", "/control")
try:
    for theta_deg in (0, 20, 40, 60):
        # The answer comes once the bias has settled: this is the place to take a measurement.
        prediction = call("POST", "/scan", {"thetaDeg": theta_deg, "phiDeg": 90})["prediction"]
        print(f"theta {theta_deg}: VSWR {prediction['worstVswr']:.2f}, efficiency {prediction['minEfficiency']:.2f}")
    call("POST", "/park")
finally:
    call("DELETE", "/control")
