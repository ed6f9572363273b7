"""`cadgen serve`: the socket, and the server's start and end."""

import asyncio
import socket
import sys
from importlib.util import find_spec

from cadgen.core.errors import CadgenError, InputError

_LOOPBACK = "127.0.0.1"


def serve(port: int) -> None:
    """Until Ctrl-C or SIGTERM."""
    if not (find_spec("starlette") and find_spec("uvicorn")):
        raise CadgenError('serve needs Starlette and uvicorn. In the folder of cadgen, run: pip install ".[web]"')
    with _listening(port) as listener:
        asyncio.run(_run(listener))


def _listening(port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"--port must be from 0 to 65535; got {port}.")
    try:
        return socket.create_server((_LOOPBACK, port))
    except OSError as error:
        reason = str(error.strerror).partition(" (while")[0]
        raise InputError(f"cannot use port {port}: {reason}. Choose another --port; 0 takes a free one.") from None


async def _run(listener: socket.socket) -> None:
    import uvicorn

    from cadgen.web.app import Workers, make_app

    workers = Workers()

    class Server(uvicorn.Server):
        """It holds Ctrl-C and SIGTERM from before its start until after its shutdown."""

        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await workers.start()
            await super().startup(sockets)
            print(f"http://{_LOOPBACK}:{listener.getsockname()[1]}/", flush=True)
            if sys.stderr.isatty():
                print("Open this address in a browser. Ctrl-C stops the server.", file=sys.stderr)

        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            await workers.close()  # first, or it would wait for their builds
            await super().shutdown(sockets)

    config = uvicorn.Config(
        make_app(workers),
        http="h11",  # which limits the size of the headers
        ws="none",
        lifespan="off",
        proxy_headers=False,
        log_level="error",
        timeout_graceful_shutdown=2,
    )
    try:
        await Server(config).serve([listener])
    finally:
        await workers.close()
