"""A report in a real browser, served from this test's own loopback server."""

import json
import os
import re
import shutil
import subprocess
import threading
from functools import partial
from html import unescape
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tests.samples import EXAMPLE_2

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")

# The last request shows that the probe would see one.
PROBE = """<img src="control.png"><script>
onload = () => document.body.textContent = JSON.stringify({
  text: document.body.innerText,
  widths: [...document.querySelectorAll("svg")].map(svg => svg.getBoundingClientRect().width),
  overflows: document.documentElement.scrollWidth > innerWidth,
  requests: performance.getEntriesByType("resource").map(entry => entry.name),
});
</script>"""


@pytest.fixture
def address(tmp_path):
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def seen_in_browser(url, profile):
    flags = [
        "--headless",
        "--disable-gpu",
        "--disable-background-networking",
        "--disable-component-update",
        "--no-first-run",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        f"--user-data-dir={profile}",
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")  # it does not start as root otherwise
    done = subprocess.run([CHROMIUM, *flags, "--dump-dom", url], capture_output=True, timeout=120)
    return json.loads(unescape(re.search(r"<body>(.*)</body>", done.stdout.decode(), re.S)[1]))


def test_a_report_shows_its_answer_and_requests_nothing(cli, tmp_path, address):
    page = cli("report", EXAMPLE_2).out.decode()
    # Without its security policy, which would block the probe and hide any request.
    page, removed = re.subn(r'<meta http-equiv="Content-Security-Policy"[^>]*>', "", page)
    (tmp_path / "report.html").write_text(page + PROBE, encoding="utf-8")
    seen = seen_in_browser(f"{address}/report.html", tmp_path / "profile")
    assert removed == 1
    assert seen["requests"] == [f"{address}/control.png"]
    load = re.match(r"Example 2\s.*?Answer\s.*?Bolt 1\s+Its load\s+(\S+)", seen["text"], re.S)[1]
    assert float(load) == pytest.approx(0.007670, abs=5e-7)
    assert len(seen["widths"]) == 3 and min(seen["widths"]) > 500
    assert not seen["overflows"]
