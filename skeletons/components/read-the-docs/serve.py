"""Serves a folder on the loopback address. Usage: serve.py PORT FOLDER"""

import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

port, folder = int(sys.argv[1]), sys.argv[2]
handler = partial(SimpleHTTPRequestHandler, directory=folder)

try:
    server = ThreadingHTTPServer(("127.0.0.1", port), handler)
except OSError as error:
    sys.exit(f"Cannot use port {port}: {error.strerror}. Give another: serve-docs PORT")

print(f"Serving on http://127.0.0.1:{server.server_port}/ (Ctrl-C stops it)", flush=True)
try:
    server.serve_forever()
except KeyboardInterrupt:
    sys.exit(130)
