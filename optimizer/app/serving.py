"""Listening on this machine alone."""

import errno
import secrets
import socket
from collections.abc import Callable
from pathlib import Path

from optimizer.errors import InputError

HOST = "127.0.0.1"


def _listen(port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"--port: {port} is out of range. Give 1 to 65535, or leave it out.")
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        busy = error.errno == errno.EADDRINUSE
        cause = "is already in use" if busy else f"cannot be used ({error.strerror})"
        raise InputError(
            f"--port: port {port} {cause}. Give another, or leave --port out for a free one."
        ) from None


def serve(home: Path, port: int, announce: Callable[[str], None]) -> None:
    """Serve until interrupted. `announce` gets the page's address once it can be opened."""
    with _listen(port) as listener:
        import uvicorn

        from optimizer.app.server import build_app
        from optimizer.storage import claim_folder

        with claim_folder(home):
            pass  # an unwritable folder is told now, and not after a search
        host, token = f"{HOST}:{listener.getsockname()[1]}", secrets.token_urlsafe(24)
        config = uvicorn.Config(
            build_app(home.resolve(), host, token),
            log_level="warning",
            access_log=False,  # it would print the token
            proxy_headers=False,
            ws="none",
            timeout_graceful_shutdown=2,
        )
        announce(f"http://{host}/?token={token}")
        uvicorn.Server(config).run([listener])
