"""On PYTHONPATH, stops any Python process from binding or connecting beyond loopback."""

import os
import sys


def check(event, arguments):
    if event in ("socket.bind", "socket.connect", "socket.sendto"):
        address = arguments[1]
        if isinstance(address, tuple):
            with open(os.environ["TWOSIDED_SOCKET_LOG"], "a") as log:
                print(repr(address[0]), file=log)
            if address[0] not in ("127.0.0.1", "::1"):
                raise PermissionError(f"{event} beyond loopback: {address}")


sys.addaudithook(check)
